/* A fresh store for each test: a SQLite file, or a PostgreSQL database when run in a cluster. */
#ifndef HENSEL_TESTS_STORAGE_FIXTURE_H
#define HENSEL_TESTS_STORAGE_FIXTURE_H

#include "storage/store.h"

extern hs_store *writer, *reader;
extern char store_location[256];

void choose_location(void);
void open_stores(void); /* at a new location, unless one is chosen */
void close_stores(void);
void remove_stores(void);

void begin(void);
void commit(void);

/* Runs a change in a transaction of its own, and checks its answer. */
#define CHANGE(answer, operation, ...)                                          \
    do {                                                                        \
        begin();                                                                \
        hs_store_status answered = writer->ops->operation(writer, __VA_ARGS__); \
        ck_assert_msg(answered == (answer), "%d: %s", answered, writer->error); \
        commit();                                                               \
    } while (0)

typedef struct {
    char text[HS_ID_SIZE];
} stored_id;

/* Each letter is a job, with that letter as its label and payload; a digit before it is its
 * priority. More than one job make a batch. Returns the batch's id or the job's. */
stored_id add_jobs(const char *owner, const char *letters);

/* The labels of the jobs visited, and their leases. */
typedef struct {
    char labels[64];
    hs_lease leases[64];
    int count;
} visited;

visited list_jobs(hs_job_query query); /* a limit of 0 is none */
visited claim_jobs(int most);

/* Returns whether the lease was still held. An attempt that ends does so at `time`. */
bool settle(hs_lease lease, hs_attempt_end end, int64_t time);

/* Valid until the next call. */
const hs_stored_job *fetch_job(const char *id);

/* As five digits, from queued to cancelled. Valid until the next call. */
const char *counts_of(const char *owner, const char *batch);

#endif
