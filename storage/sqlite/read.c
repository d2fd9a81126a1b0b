#include <stdio.h>
#include <string.h>

#include "storage/sqlite/connection.h"

#define LISTING(index, condition, order)                                                      \
    "SELECT id, batch, owner, kind, label, key, digest, priority, turn, time_limit, state,"   \
    "  attempts, crashes, created_at, started_at, finished_at, cost, error,"                  \
    "  CASE WHEN ?6 THEN (SELECT payload FROM payloads WHERE payloads.slot = jobs.slot) END," \
    "  CASE WHEN ?7 THEN result END"                                                          \
    "  FROM jobs " index                                                                      \
    " LEFT JOIN outcomes USING (slot) WHERE id > ?1 AND id < ?2 AND " condition               \
    "  ORDER BY id " order " LIMIT ?5"
#define BOTH_ORDERS(index, condition)                                    \
    {                                                                    \
        LISTING(index, condition, ""), LISTING(index, condition, "DESC") \
    }

/* By whether an owner's index serves, whether a state is given, and the order. */
static const char *const listings[2][2][2] = {
    {BOTH_ORDERS("", "(?3 IS NULL OR owner = ?3)"),
     BOTH_ORDERS("INDEXED BY by_state", "(?3 IS NULL OR owner = ?3) AND state = ?4")},
    {BOTH_ORDERS("INDEXED BY by_owner", "owner = ?3 AND owner != ''"),
     BOTH_ORDERS("INDEXED BY by_owner_and_state", "owner = ?3 AND owner != '' AND state = ?4")},
};

static hs_stored_job job_in(const hs_sql_rows *rows)
{
    return (hs_stored_job){
        .id = hs_sql_text(rows, 0),
        .batch = hs_sql_text(rows, 1),
        .owner = hs_sql_text(rows, 2),
        .kind = hs_sql_text(rows, 3),
        .label = hs_sql_text(rows, 4),
        .key = hs_sql_text(rows, 5),
        .digest = hs_sql_text(rows, 6),
        .priority = (int)hs_sql_integer(rows, 7),
        .turn = hs_sql_integer(rows, 8),
        .time_limit = sqlite3_column_double(rows->row, 9),
        .state = (hs_state)hs_sql_integer(rows, 10),
        .attempts = (int)hs_sql_integer(rows, 11),
        .crashes = (int)hs_sql_integer(rows, 12),
        .created_at = hs_sql_integer(rows, 13),
        .started_at = hs_sql_integer(rows, 14),
        .finished_at = hs_sql_integer(rows, 15),
        .cost = hs_sql_text(rows, 16),
        .error = hs_sql_text(rows, 17),
        .payload = hs_sql_bytes(rows, 18),
        .result = hs_sql_bytes(rows, 19),
    };
}

static hs_id_range range_of_query(const hs_job_query *query)
{
    hs_id_range range = {"", "~"};
    if (query->id || query->batch)
        range = hs_id_range_of(query->id ? query->id : query->batch);
    if (query->after && query->newest_first && strcmp(query->after, range.high) < 0)
        snprintf(range.high, sizeof range.high, "%s", query->after);
    if (query->after && !query->newest_first && strcmp(query->after, range.low) > 0)
        snprintf(range.low, sizeof range.low, "%s", query->after);
    return range;
}

hs_store_status hs_sqlite_list(hs_store *store, const hs_job_query *query, hs_job_visitor visit,
                               void *data)
{
    if (query->id && strlen(query->id) != HS_JOB_ID_LENGTH)
        return HS_STORE_OK;
    if (query->batch) {
        hs_counts counts;
        hs_store_status status = hs_sqlite_count(store, &counts, query->owner, query->batch);
        if (status != HS_STORE_OK)
            return status == HS_STORE_NOT_FOUND ? HS_STORE_OK : status;
    }
    hs_id_range range = range_of_query(query);
    bool by_owner = query->owner && query->owner[0];
    const char *sql = listings[by_owner][query->state != HS_ANY_STATE][query->newest_first];
    hs_sql_rows rows =
        hs_sql_query(store, sql, "tttiiii", range.low, range.high, query->owner, query->state,
                     query->limit, query->with_payload, query->with_result);
    while (hs_sql_next(&rows)) {
        hs_stored_job job = job_in(&rows);
        if (!visit(data, &job))
            break;
    }
    return hs_sql_end(&rows);
}

static hs_counts counts_in(const hs_sql_rows *rows)
{
    hs_counts counts;
    for (int state = 0; state < HS_STATE_COUNT; state++)
        counts.jobs[state] = hs_sql_integer(rows, state);
    return counts;
}

hs_store_status hs_sqlite_count(hs_store *store, hs_counts *counts, const char *owner,
                                const char *batch)
{
    static const char of_batch[] = "SELECT queued, running, succeeded, failed, cancelled"
                                   "  FROM batches WHERE id = ?2 AND (?1 IS NULL OR owner = ?1)";
    static const char of_owner[] =
        "SELECT sum(queued), sum(running), sum(succeeded), sum(failed), sum(cancelled)"
        "  FROM owners WHERE ?1 IS NULL OR owner = ?1";
    hs_sql_rows rows = batch ? hs_sql_query(store, of_batch, "tt", owner, batch)
                             : hs_sql_query(store, of_owner, "t", owner);
    bool found = hs_sql_next(&rows);
    *counts = found ? counts_in(&rows) : (hs_counts){0};
    hs_store_status status = hs_sql_end(&rows);
    return status == HS_STORE_OK && !found ? HS_STORE_NOT_FOUND : status;
}

hs_store_status hs_sqlite_batches(hs_store *store, const char *owner, const char *before, int limit,
                                  hs_batch_visitor visit, void *data)
{
    static const char of_all[] = "SELECT queued, running, succeeded, failed, cancelled, id"
                                 "  FROM batches WHERE id < ?2 ORDER BY id DESC LIMIT ?3";
    static const char of_owner[] =
        "SELECT queued, running, succeeded, failed, cancelled, id"
        "  FROM batches WHERE owner = ?1 AND id < ?2 ORDER BY id DESC LIMIT ?3";
    hs_sql_rows rows =
        hs_sql_query(store, owner ? of_owner : of_all, "tti", owner, before ? before : "~", limit);
    while (hs_sql_next(&rows)) {
        hs_counts counts = counts_in(&rows);
        visit(data, hs_sql_text(&rows, HS_STATE_COUNT), &counts);
    }
    return hs_sql_end(&rows);
}

hs_store_status hs_sqlite_oldest_queued(hs_store *store, int64_t *created_at)
{
    hs_sql_rows rows = hs_sql_query(
        store,
        "SELECT created_at FROM jobs INDEXED BY by_state WHERE state = 0 ORDER BY id LIMIT 1", "");
    *created_at = hs_sql_next(&rows) ? hs_sql_integer(&rows, 0) : 0;
    return hs_sql_end(&rows);
}
