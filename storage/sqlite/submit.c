/* Adding jobs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage/sqlite/connection.h"

static hs_store_status insert_job(int64_t *slot, hs_store *store, const hs_stored_job *job)
{
    hs_store_status status =
        hs_sql_run(store, "INSERT INTO payloads (payload) VALUES (?)", "b", job->payload);
    if (status != HS_STORE_OK)
        return status;
    *slot = sqlite3_last_insert_rowid(hs_sql_database(store));
    return hs_sql_run(store, "INSERT INTO jobs VALUES (?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?,?)",
                      "tttttttildiiillll", job->id, job->batch, job->owner, job->kind, job->label,
                      job->key, job->digest, job->priority, job->turn, job->time_limit, job->state,
                      job->attempts, job->crashes, job->created_at, job->started_at,
                      job->finished_at, *slot);
}

#define ADD_TO_TALLY                                                                     \
    " ?3 * (?2 = 0), ?3 * (?2 = 1), ?3 * (?2 = 2), ?3 * (?2 = 3), ?3 * (?2 = 4))"        \
    " ON CONFLICT DO UPDATE SET queued = queued + excluded.queued,"                      \
    " running = running + excluded.running, succeeded = succeeded + excluded.succeeded," \
    " failed = failed + excluded.failed, cancelled = cancelled + excluded.cancelled"

/* Counts new jobs, all at once; triggers count what happens to them later. */
static hs_store_status tally(hs_store *store, const hs_stored_job *like, int64_t count)
{
    hs_store_status status = hs_sql_run(store, "INSERT INTO owners VALUES (?1," ADD_TO_TALLY, "til",
                                        like->owner, like->state, count);
    if (status != HS_STORE_OK || !like->batch)
        return status;
    return hs_sql_run(store, "INSERT INTO batches VALUES (?4, ?1," ADD_TO_TALLY, "tilt",
                      like->owner, like->state, count, like->batch);
}

static hs_store_status check_key(char earlier[HS_ID_SIZE], hs_store *store,
                                 const hs_submission *submission)
{
    hs_sql_rows rows = hs_sql_query(
        store, "SELECT id, digest FROM jobs INDEXED BY by_key WHERE owner = ? AND key = ? LIMIT 1",
        "tt", submission->owner, submission->key);
    if (hs_sql_next(&rows)) {
        snprintf(earlier, HS_ID_SIZE, "%.*s", HS_SUBMISSION_ID_LENGTH, hs_sql_text(&rows, 0));
        bool same = strcmp(hs_sql_text(&rows, 1), submission->digest) == 0;
        rows.status = same ? HS_STORE_REPEATED : HS_STORE_KEY_REUSED;
    }
    return hs_sql_end(&rows);
}

static hs_store_status check_room(hs_store *store, const hs_submission *submission)
{
    hs_counts counts;
    hs_store_status status = hs_sqlite_count(store, &counts, NULL, NULL);
    bool fits = counts.jobs[HS_QUEUED] + (int64_t)submission->count <= submission->max_queue;
    return status == HS_STORE_OK && !fits ? HS_STORE_QUEUE_FULL : status;
}

static hs_store_status present_turn(int64_t *turn, hs_store *store, int priority)
{
    hs_sql_rows rows = hs_sql_query(
        store,
        "SELECT coalesce((SELECT turn FROM jobs INDEXED BY queue"
        "    WHERE state = 0 AND priority = ?1 ORDER BY turn LIMIT 1),"
        "  (SELECT max(turn) FROM jobs INDEXED BY by_state WHERE state = 1 AND priority = ?1))",
        "i", priority);
    *turn = hs_sql_next(&rows) ? hs_sql_integer(&rows, 0) : 0;
    return hs_sql_end(&rows);
}

/* All are found before any job is added, which would change them. */
static hs_store_status find_turns(int64_t *turns, hs_store *store, const hs_submission *submission)
{
    hs_store_status status = HS_STORE_OK;
    int64_t present = 0;
    for (size_t i = 0; status == HS_STORE_OK && i < submission->count; i++) {
        if (i == 0 || submission->jobs[i].priority != submission->jobs[i - 1].priority)
            status = present_turn(&present, store, submission->jobs[i].priority);
        turns[i] = present + 1 + (int64_t)i;
    }
    return status;
}

static hs_store_status insert_jobs(hs_store *store, const hs_submission *submission,
                                   const int64_t *turns)
{
    char id[HS_ID_SIZE];
    hs_stored_job job = {.id = id,
                         .batch = submission->is_batch ? submission->id : NULL,
                         .owner = submission->owner,
                         .key = submission->key,
                         .digest = submission->key ? submission->digest : NULL,
                         .state = HS_QUEUED,
                         .created_at = submission->created_at};
    hs_store_status status = tally(store, &job, (int64_t)submission->count);
    for (size_t i = 0; status == HS_STORE_OK && i < submission->count; i++) {
        const hs_new_job *given = &submission->jobs[i];
        hs_job_id(id, submission->id, i);
        job.kind = given->kind;
        job.label = given->label;
        job.priority = given->priority;
        job.time_limit = given->time_limit;
        job.payload = given->payload;
        job.turn = turns[i];
        int64_t slot;
        status = insert_job(&slot, store, &job);
    }
    return status;
}

hs_store_status hs_sqlite_submit(hs_store *store, char earlier[HS_ID_SIZE],
                                 const hs_submission *submission)
{
    hs_store_status status = submission->key ? check_key(earlier, store, submission) : HS_STORE_OK;
    if (status == HS_STORE_OK)
        status = check_room(store, submission);
    if (status != HS_STORE_OK)
        return status;

    int64_t *turns = calloc(submission->count, sizeof *turns);
    if (!turns) {
        snprintf(store->error, sizeof store->error, "out of memory");
        return HS_STORE_UNAVAILABLE;
    }
    status = find_turns(turns, store, submission);
    if (status == HS_STORE_OK)
        status = insert_jobs(store, submission, turns);
    free(turns);
    return status;
}

hs_store_status hs_sqlite_restore(hs_store *store, const hs_stored_job *job)
{
    hs_sql_rows rows = hs_sql_query(store, "SELECT 1 FROM jobs WHERE id = ?", "t", job->id);
    if (hs_sql_next(&rows))
        rows.status = HS_STORE_REPEATED;
    hs_store_status status = hs_sql_end(&rows);
    int64_t slot = 0;
    if (status == HS_STORE_OK)
        status = insert_job(&slot, store, job);
    if (status == HS_STORE_OK && (job->cost || job->error || job->result.data))
        status = hs_sql_run(store, "INSERT INTO outcomes VALUES (?, ?, ?, ?)", "lttb", slot,
                            job->cost, job->error, job->result);
    return status == HS_STORE_OK ? tally(store, job, 1) : status;
}
