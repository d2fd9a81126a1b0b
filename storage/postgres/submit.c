#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "storage/postgres/operations.h"
#include "storage/postgres/schema.h"

/* The lock makes a second node with the same key wait for the first one's commit. It needs a
 * statement of its own, since a statement sees only what was committed when it began. */
static hs_store_status check_key(hs_postgres *pg, char earlier[HS_ID_SIZE],
                                 const hs_submission *submission)
{
    const hs_pg_value values[] = {hs_pg_string(submission->key), hs_pg_string(submission->owner),
                                  hs_pg_string(submission->digest)};
    hs_store_status status = hs_pg_run(
        pg, "SELECT pg_advisory_xact_lock(" HS_PG_KEY_LOCK ", hashtext(encode($1::bytea, 'hex')))",
        values, 1);
    if (status == HS_STORE_OK)
        status = hs_pg_run(pg,
                           "SELECT id, digest = $3::bytea FROM jobs"
                           " WHERE key = ANY (ARRAY[$1::bytea]) AND owner = $2::bytea"
                           " ORDER BY key LIMIT 1",
                           values, HS_PG_COUNT(values));
    if (status != HS_STORE_OK || PQntuples(pg->rows) == 0)
        return status;
    if (!hs_pg_get_integer(pg->rows, 0, 1))
        return HS_STORE_KEY_REUSED;
    snprintf(earlier, HS_ID_SIZE, "%.*s", HS_SUBMISSION_ID_LENGTH, PQgetvalue(pg->rows, 0, 0));
    return HS_STORE_REPEATED;
}

/* The turn that the queue has reached at a priority. */
typedef struct {
    int priority;
    int64_t turn;
} queue_head;

typedef struct {
    queue_head *heads; /* by priority */
    size_t count;
} queue_heads;

static int compare_heads(const void *left, const void *right)
{
    int a = ((const queue_head *)left)->priority, b = ((const queue_head *)right)->priority;
    return (a > b) - (a < b);
}

static bool list_priorities(queue_heads *queue, const hs_submission *submission)
{
    queue_head *heads = calloc(submission->count, sizeof *heads);
    if (!heads)
        return false;
    for (size_t i = 0; i < submission->count; i++)
        heads[i].priority = submission->jobs[i].priority;
    qsort(heads, submission->count, sizeof *heads, compare_heads);

    *queue = (queue_heads){heads, 1};
    for (size_t i = 1; i < submission->count; i++)
        if (heads[i].priority != heads[queue->count - 1].priority)
            heads[queue->count++] = heads[i];
    return true;
}

/* Finds the heads' turns, and whether there is room for the submission. */
static hs_store_status look_at_queue(hs_postgres *pg, queue_heads *queue,
                                     const hs_submission *submission)
{
    static const hs_pg_type types[] = {HS_PG_BIGINT};
    hs_pg_table table;
    hs_pg_table_init(&table, types, 1);
    for (size_t i = 0; i < queue->count; i++) {
        hs_pg_value priority = hs_pg_bigint(queue->heads[i].priority);
        hs_pg_table_add(&table, &priority);
    }
    hs_pg_value priorities;
    hs_pg_table_values(&priorities, &table);
    hs_store_status status = hs_pg_run(
        pg,
        "SELECT coalesce("
        "  (SELECT turn FROM jobs WHERE state = 0 AND priority = wanted ORDER BY turn LIMIT 1),"
        "  (SELECT max(turn) FROM jobs WHERE state = 1 AND priority = wanted)),"
        " (SELECT sum(jobs)::bigint FROM tallies WHERE batch = '' AND state = 0)"
        " FROM unnest($1::bigint[]) WITH ORDINALITY AS given (wanted, place) ORDER BY place",
        &priorities, 1);
    hs_pg_table_clear(&table);
    if (status != HS_STORE_OK)
        return status;

    for (size_t i = 0; i < queue->count; i++)
        queue->heads[i].turn = hs_pg_get_integer(pg->rows, (int)i, 0);
    int64_t queued = hs_pg_get_integer(pg->rows, 0, 1) + (int64_t)submission->count;
    return queued > submission->max_queue ? HS_STORE_QUEUE_FULL : HS_STORE_OK;
}

static void add_job(hs_pg_table *table, const hs_submission *submission, size_t position,
                    const queue_heads *queue)
{
    const hs_new_job *job = &submission->jobs[position];
    const queue_head wanted = {.priority = job->priority};
    const queue_head *head =
        bsearch(&wanted, queue->heads, queue->count, sizeof wanted, compare_heads);
    char id[HS_ID_SIZE];
    hs_job_id(id, submission->id, position);
    const hs_pg_value row[] = {
        hs_pg_string(id),
        hs_pg_string(job->kind),
        hs_pg_string(job->label),
        hs_pg_bigint(job->priority),
        hs_pg_bigint(head->turn + (int64_t)position + 1),
        hs_pg_float8(job->time_limit),
        hs_pg_bytes(job->payload),
    };
    hs_pg_table_add(table, row);
}

/* Inserts one statement's worth of jobs from `*position` on, and advances it. */
static hs_store_status insert_some(hs_postgres *pg, size_t *position,
                                   const hs_submission *submission, const queue_heads *queue)
{
    static const hs_pg_type types[] = {HS_PG_TEXT,   HS_PG_TEXT,   HS_PG_BYTEA, HS_PG_BIGINT,
                                       HS_PG_BIGINT, HS_PG_FLOAT8, HS_PG_BYTEA};
    hs_pg_table table;
    hs_pg_table_init(&table, types, HS_PG_COUNT(types));
    while (*position < submission->count && !hs_pg_table_is_full(&table))
        add_job(&table, submission, (*position)++, queue);

    hs_pg_value values[5 + HS_PG_COUNT(types)] = {
        hs_pg_string(submission->is_batch ? submission->id : NULL),
        hs_pg_string(submission->owner),
        hs_pg_string(submission->key),
        hs_pg_string(submission->digest),
        hs_pg_bigint(submission->created_at),
    };
    hs_pg_table_values(values + 5, &table);
    hs_store_status status =
        hs_pg_run(pg,
                  "INSERT INTO jobs (batch, owner, key, digest, created_at,"
                  " id, kind, label, priority, turn, time_limit, payload)"
                  " SELECT $1::text, $2::bytea, $3::bytea, $4::bytea, $5::bigint, *"
                  " FROM unnest($6::text[], $7::text[], $8::bytea[], $9::bigint[], $10::bigint[],"
                  " $11::float8[], $12::bytea[])",
                  values, HS_PG_COUNT(values));
    hs_pg_table_clear(&table);
    return status;
}

hs_store_status hs_pg_submit(hs_store *store, char earlier[HS_ID_SIZE],
                             const hs_submission *submission)
{
    hs_postgres *pg = (hs_postgres *)store;
    hs_store_status status = submission->key ? check_key(pg, earlier, submission) : HS_STORE_OK;
    if (status != HS_STORE_OK)
        return status;

    queue_heads queue;
    if (!list_priorities(&queue, submission))
        return hs_pg_fail(pg, "out of memory");
    status = look_at_queue(pg, &queue, submission);
    for (size_t position = 0; status == HS_STORE_OK && position < submission->count;)
        status = insert_some(pg, &position, submission, &queue);
    free(queue.heads);
    return status;
}

hs_store_status hs_pg_restore(hs_store *store, const hs_stored_job *job)
{
    hs_postgres *pg = (hs_postgres *)store;
    const hs_pg_value values[] = {
        hs_pg_string(job->id),          hs_pg_string(job->batch),
        hs_pg_string(job->owner),       hs_pg_string(job->kind),
        hs_pg_string(job->label),       hs_pg_string(job->key),
        hs_pg_string(job->digest),      hs_pg_bigint(job->priority),
        hs_pg_bigint(job->turn),        hs_pg_float8(job->time_limit),
        hs_pg_bigint(job->state),       hs_pg_bigint(job->attempts),
        hs_pg_bigint(job->crashes),     hs_pg_float8(job->progress),
        hs_pg_bigint(job->created_at),  hs_pg_bigint(job->started_at),
        hs_pg_bigint(job->finished_at), hs_pg_string(job->cost),
        hs_pg_string(job->error),       hs_pg_bytes(job->payload),
        hs_pg_bytes(job->result),
    };
    hs_store_status status = hs_pg_run(
        pg,
        "INSERT INTO jobs (" HS_PG_JOB_COLUMNS ", payload, result) VALUES ($1::text, $2::text,"
        " $3::bytea, $4::text, $5::bytea, $6::bytea, $7::bytea, $8::bigint, $9::bigint,"
        " $10::float8, $11::bigint, $12::bigint, $13::bigint, $14::float8, $15::bigint,"
        " $16::bigint, $17::bigint, $18::bytea, $19::bytea, $20::bytea, $21::bytea)"
        " ON CONFLICT (id) DO NOTHING RETURNING true",
        values, HS_PG_COUNT(values));
    return status == HS_STORE_OK && PQntuples(pg->rows) == 0 ? HS_STORE_REPEATED : status;
}
