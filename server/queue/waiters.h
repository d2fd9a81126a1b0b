/* Clients that wait for a job or a batch to end. A waiter is added before it looks at the store,
 * and parked if it must wait on, so that no news is missed in between. */
#ifndef HENSEL_SERVER_QUEUE_WAITERS_H
#define HENSEL_SERVER_QUEUE_WAITERS_H

#include <stdatomic.h>
#include <stdbool.h>

typedef struct hs_waiter {
    const char *id;
    double deadline;
    int socket;               /* watched for the client going away */
    void (*wake)(void *data); /* must not block */
    void *data;

    _Atomic bool over; /* its time is up, its client has gone, or the daemon is stopping */
    bool parked, has_news;
    struct hs_waiter *next, **link;
} hs_waiter;

typedef struct hs_waiters hs_waiters;

hs_waiters *hs_waiters_start(void);
void hs_waiters_free(hs_waiters *waiters);

void hs_waiters_add(hs_waiters *waiters, hs_waiter *waiter);
void hs_waiters_remove(hs_waiters *waiters, hs_waiter *waiter); /* if it was added */

/* Has it woken once, when there is news since it last was or when it is over. */
void hs_waiters_park(hs_waiters *waiters, hs_waiter *waiter);

/* Something ended: a job, any job of a batch, or for "" any job at all. */
void hs_waiters_notify(hs_waiters *waiters, const char *id);

/* Ends every wait, now and from now on. */
void hs_waiters_dismiss(hs_waiters *waiters);

int hs_waiters_count(hs_waiters *waiters);

#endif
