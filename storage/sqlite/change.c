/* What happens to a stored job. A file has one node, so an attempt's number is lease enough.
 *
 * Any failure rolls the whole transaction back. OR FAIL says so, which spares SQLite a copy of each
 * page that a statement touches. */
#include <stdio.h>
#include <string.h>

#include "storage/sqlite/connection.h"

static hs_store_status first_in_queue(char id[HS_ID_SIZE], size_t *bytes, hs_store *store)
{
    hs_sql_rows rows =
        hs_sql_query(store,
                     "SELECT id, length(payload) FROM jobs INDEXED BY queue CROSS JOIN payloads"
                     "  USING (slot) WHERE state = 0 ORDER BY priority DESC, turn, id LIMIT 1",
                     "");
    if (hs_sql_next(&rows)) {
        snprintf(id, HS_ID_SIZE, "%s", hs_sql_text(&rows, 0));
        *bytes += (size_t)hs_sql_integer(&rows, 1);
    } else if (rows.status == HS_STORE_OK) {
        rows.status = HS_STORE_NOT_FOUND;
    }
    return hs_sql_end(&rows);
}

hs_store_status hs_sqlite_claim(hs_store *store, const hs_claim *claim, hs_job_visitor visit,
                                void *data)
{
    hs_store_status status = HS_STORE_OK;
    size_t bytes = 0;
    for (int claimed = 0; status == HS_STORE_OK && claimed < claim->most_jobs; claimed++) {
        char id[HS_ID_SIZE];
        status = first_in_queue(id, &bytes, store);
        if (status != HS_STORE_OK || (claimed > 0 && bytes > claim->most_bytes))
            break;
        status = hs_sql_run(store,
                            "UPDATE OR FAIL jobs SET state = 1, attempts = attempts + 1, "
                            "started_at = ? WHERE id = ?",
                            "lt", claim->now, id);
        hs_job_query query = {.id = id, .state = HS_ANY_STATE, .limit = 1, .with_payload = true};
        if (status == HS_STORE_OK)
            status = hs_sqlite_list(store, &query, visit, data);
    }
    return status == HS_STORE_NOT_FOUND ? HS_STORE_OK : status;
}

static hs_store_status queue_again(hs_store *store, hs_settlement *settlement)
{
    hs_store_status status = hs_sql_run(store,
                                        "UPDATE OR FAIL jobs SET state = 0, started_at = 0, "
                                        "crashes = crashes + ?, attempts = attempts - ?"
                                        "  WHERE id = ? AND state = 1 AND attempts = ?",
                                        "iiti", settlement->end == HS_ATTEMPT_CRASHED,
                                        settlement->end == HS_ATTEMPT_UNSTARTED,
                                        settlement->lease.id, settlement->lease.attempt);
    settlement->lease.lost = sqlite3_changes(hs_sql_database(store)) == 0;
    return status;
}

static hs_store_status finish(hs_store *store, hs_settlement *settlement)
{
    hs_store_status status =
        hs_sql_run(store,
                   "UPDATE OR FAIL jobs SET state = ?, started_at = ?, finished_at = ?"
                   "  WHERE id = ? AND state = 1 AND attempts = ?",
                   "illti", settlement->end == HS_ATTEMPT_SUCCEEDED ? HS_SUCCEEDED : HS_FAILED,
                   settlement->started_at, settlement->finished_at, settlement->lease.id,
                   settlement->lease.attempt);
    settlement->lease.lost = sqlite3_changes(hs_sql_database(store)) == 0;
    if (status != HS_STORE_OK || settlement->lease.lost)
        return status;
    return hs_sql_run(
        store,
        "INSERT OR FAIL INTO outcomes VALUES ((SELECT slot FROM jobs WHERE id = ?), ?, ?, ?)",
        "tttb", settlement->lease.id, settlement->cost, settlement->error, settlement->result);
}

hs_store_status hs_sqlite_settle(hs_store *store, const char *node, hs_settlement *settlements,
                                 size_t count)
{
    (void)node;
    hs_store_status status = HS_STORE_OK;
    for (size_t i = 0; status == HS_STORE_OK && i < count; i++) {
        hs_attempt_end end = settlements[i].end;
        bool ended = end == HS_ATTEMPT_SUCCEEDED || end == HS_ATTEMPT_FAILED;
        status = ended ? finish(store, &settlements[i]) : queue_again(store, &settlements[i]);
    }
    return status;
}

static hs_store_status find_job(hs_state *state, hs_store *store, const char *owner, const char *id)
{
    hs_sql_rows rows =
        hs_sql_query(store, "SELECT state FROM jobs WHERE id = ?1 AND (?2 IS NULL OR owner = ?2)",
                     "tt", id, owner);
    bool found = hs_sql_next(&rows);
    *state = found ? (hs_state)hs_sql_integer(&rows, 0) : HS_QUEUED;
    hs_store_status status = hs_sql_end(&rows);
    return status == HS_STORE_OK && !found ? HS_STORE_NOT_FOUND : status;
}

hs_store_status hs_sqlite_cancel(hs_store *store, int64_t *cancelled, const char *owner,
                                 const char *id, int64_t now)
{
    hs_counts counts;
    hs_state state;
    hs_store_status status = strlen(id) == HS_SUBMISSION_ID_LENGTH
                                 ? hs_sqlite_count(store, &counts, owner, id)
                                 : find_job(&state, store, owner, id);
    if (status != HS_STORE_OK)
        return status;
    hs_id_range range = hs_id_range_of(id);
    status = hs_sql_run(store,
                        "UPDATE OR FAIL jobs INDEXED BY by_state SET state = 4, finished_at = ?"
                        "  WHERE state IN (0, 1) AND id > ? AND id < ?",
                        "ltt", now, range.low, range.high);
    *cancelled += sqlite3_changes(hs_sql_database(store));
    return status;
}

hs_store_status hs_sqlite_remove(hs_store *store, const char *owner, const char *id)
{
    hs_state state;
    hs_store_status status = find_job(&state, store, owner, id);
    if (status != HS_STORE_OK)
        return status;
    if (!hs_state_has_ended(state))
        return HS_STORE_NOT_ENDED;
    return hs_sql_run(store, "DELETE FROM jobs WHERE id = ?", "t", id);
}

hs_store_status hs_sqlite_expire(hs_store *store, int64_t *removed, int64_t before, int most)
{
    hs_store_status status =
        hs_sql_run(store,
                   "DELETE FROM jobs WHERE id IN (SELECT id FROM jobs INDEXED BY by_end"
                   "  WHERE finished_at > 0 AND finished_at < ? LIMIT ?)",
                   "li", before, most);
    *removed = sqlite3_changes(hs_sql_database(store));
    return status;
}
