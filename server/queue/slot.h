/* The inside of the pool: a slot is the place of one worker, and the thread that looks after it. */
#ifndef HENSEL_SERVER_QUEUE_SLOT_H
#define HENSEL_SERVER_QUEUE_SLOT_H

#include "server/queue/pool.h"
#include "server/worker/attempt.h"

enum {
    HS_LARGEST_HANDOVER = 128
};

/* Other threads read a task and mark its lease lost, under the slot's mutex. */
typedef struct {
    hs_lease lease;
    bool committed; /* its claim is */
    bool finished;  /* its report has come */
    char *kind, *owner, *label;
    hs_attempt attempt; /* for the slot's thread alone */
} hs_task_held;

typedef struct {
    hs_pool *pool;
    int index, bell;
    pthread_t thread;
    hs_worker worker;
    hs_buffer handover;
    int appetite; /* how many jobs to claim next */
    bool busy;

    pthread_mutex_t mutex;
    pid_t pid;
    /* A hand-over in its order, and behind it the next while the two share a transaction. */
    hs_task_held tasks[2 * HS_LARGEST_HANDOVER];
    int count;
    int current; /* the task that the worker is on, or -1 */

    bool idle; /* under the pool's mutex */
} hs_slot;

struct hs_pool {
    hs_node *node;
    hs_workshop workshop;
    hs_slot *slots;
    int size, drained_bell;
    _Atomic double deadline; /* INFINITY until it drains */

    pthread_mutex_t mutex;
    pthread_cond_t changed;
    uint64_t wakes;
    int starting, start_error, running_threads;
};

bool hs_pool_is_draining(const hs_pool *pool);

/* slot.c: the thread's work, from its first claim until the pool has drained. */
bool hs_slot_start_worker(hs_slot *slot);
void hs_slot_run(hs_slot *slot);

/* ledger.c: stores every attempt that is over and claims up to `wanted` jobs, in one transaction.
 * If that fails, nothing has changed. */
bool hs_slot_settle_and_claim(hs_slot *slot, int wanted);
void hs_slot_forget_tasks(hs_slot *slot, int from);

#endif
