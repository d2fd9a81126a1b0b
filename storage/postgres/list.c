#include <stdio.h>
#include <string.h>

#include "storage/postgres/operations.h"

enum {
    PAGE_ROWS = 1000,
    PAGE_BYTES = 4 << 20, /* of payloads and results; the last row of a page may pass it */
};

/* The ids from `from` up to but without `to`. */
typedef struct {
    hs_pg_value from, to;
} id_range;

static hs_pg_value id_followed_by(const char *id, char last)
{
    hs_pg_value value = hs_pg_id(id);
    value.held[value.size++] = last;
    return value;
}

static void narrow(id_range *range, hs_pg_value from, hs_pg_value to)
{
    if (strcmp(from.held, range->from.held) > 0)
        range->from = from;
    if (strcmp(to.held, range->to.held) < 0)
        range->to = to;
}

static void go_past(id_range *range, const char *id, bool newest_first)
{
    if (newest_first)
        narrow(range, range->from, hs_pg_id(id));
    else
        narrow(range, id_followed_by(id, ' '), range->to);
}

static id_range range_of(const hs_job_query *query)
{
    id_range range = {hs_pg_id(""), hs_pg_id("~")};
    if (query->id)
        narrow(&range, hs_pg_id(query->id), id_followed_by(query->id, ' '));
    if (query->batch)
        narrow(&range, hs_pg_id(query->batch), id_followed_by(query->batch, '~'));
    if (query->after)
        go_past(&range, query->after, query->newest_first);
    return range;
}

/* Selects a page of ids from the one index that holds them side by side. `= ANY` in place of `=`
 * keeps a column in the ORDER BY, which then no other index can serve. */
static void write_id_selection(char *sql, size_t size, const hs_job_query *query)
{
    const char *order = query->newest_first ? "DESC" : "ASC";
    const char *in_range = "id >= $1::text AND id < $2::text";
    if (query->id || (!query->owner && query->state == HS_ANY_STATE))
        snprintf(sql, size, "SELECT id FROM jobs WHERE %s ORDER BY id %s LIMIT $3::bigint",
                 in_range, order);
    else if (!query->owner)
        snprintf(sql, size,
                 "SELECT id FROM jobs WHERE state = ANY (ARRAY[$4::bigint]) AND %s"
                 " ORDER BY state %s, id %s LIMIT $3::bigint",
                 in_range, order, order);
    else
        snprintf(sql, size,
                 "SELECT id FROM generate_series($4::bigint, $5::bigint) AS wanted, LATERAL ("
                 " SELECT id FROM jobs WHERE owner = ANY (ARRAY[$6::bytea]) AND state = wanted"
                 " AND %s ORDER BY owner %s, id %s LIMIT $3::bigint) AS of_state"
                 " ORDER BY id %s LIMIT $3",
                 in_range, order, order, order);
}

static hs_store_status read_page(hs_postgres *pg, const hs_job_query *query, const id_range *range,
                                 int rows)
{
    char ids[512], sql[2048];
    const char *order = query->newest_first ? "DESC" : "ASC";
    write_id_selection(ids, sizeof ids, query);
    /* octet_length does not fetch a value, so those past the page's end are never read. */
    snprintf(sql, sizeof sql,
             "SELECT " HS_PG_JOB_COLUMNS ", CASE WHEN $8::bigint = 1 THEN payload END,"
             " CASE WHEN $9::bigint = 1 THEN result END FROM ("
             " SELECT *, sum($8::bigint * coalesce(octet_length(payload), 0)"
             "  + $9::bigint * coalesce(octet_length(result), 0)) OVER ("
             "  ORDER BY id %s ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS bytes_before"
             " FROM jobs WHERE id = ANY (ARRAY(%s))"
             "  AND (state BETWEEN $4::bigint AND $5::bigint) IS TRUE"
             "  AND ($6::bytea IS NULL OR owner = $6) AND ($7::text IS NULL OR batch = $7)"
             ") AS page WHERE coalesce(bytes_before, 0) < %d ORDER BY id %s",
             order, ids, PAGE_BYTES, order);

    bool any_state = query->state == HS_ANY_STATE;
    const hs_pg_value values[] = {
        range->from,
        range->to,
        hs_pg_bigint(rows),
        hs_pg_bigint(any_state ? 0 : query->state),
        hs_pg_bigint(any_state ? HS_STATE_COUNT - 1 : query->state),
        hs_pg_string(query->owner),
        hs_pg_id(query->batch),
        hs_pg_bigint(query->with_payload),
        hs_pg_bigint(query->with_result),
    };
    return hs_pg_run(pg, sql, values, HS_PG_COUNT(values));
}

hs_store_status hs_pg_list(hs_store *store, const hs_job_query *query, hs_job_visitor visit,
                           void *data)
{
    hs_postgres *pg = (hs_postgres *)store;
    id_range range = range_of(query);
    int left = query->limit;
    for (bool more = true; more && left > 0;) {
        int wanted = left < PAGE_ROWS ? left : PAGE_ROWS;
        hs_store_status status = read_page(pg, query, &range, wanted);
        if (status != HS_STORE_OK)
            return status;

        int rows = PQntuples(pg->rows);
        size_t bytes = 0;
        for (int row = 0; more && row < rows; row++) {
            hs_stored_job job = hs_pg_get_job(pg->rows, row);
            bytes += job.payload.size + job.result.size;
            go_past(&range, job.id, query->newest_first);
            more = visit(data, &job);
        }
        hs_pg_drop_rows(pg);
        left -= rows;
        more = more && (rows == wanted || bytes >= PAGE_BYTES);
    }
    return HS_STORE_OK;
}

static bool take_creation_time(void *data, const hs_stored_job *job)
{
    *(int64_t *)data = job->created_at;
    return false;
}

hs_store_status hs_pg_oldest_queued(hs_store *store, int64_t *created_at)
{
    const hs_job_query first = {.state = HS_QUEUED, .limit = 1};
    *created_at = 0;
    return hs_pg_list(store, &first, take_creation_time, created_at);
}
