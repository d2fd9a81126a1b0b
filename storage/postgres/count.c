/* Counts come from the tallies that the schema's triggers keep, never from the jobs. */
#include "storage/postgres/operations.h"

#define SUM_OF_STATE(state) "(sum(jobs) FILTER (WHERE state = " #state "))::bigint"
#define SUMS_BY_STATE \
    SUM_OF_STATE(0) "," SUM_OF_STATE(1) "," SUM_OF_STATE(2) "," SUM_OF_STATE(3) "," SUM_OF_STATE(4)

static hs_counts counts_in(const PGresult *rows, int row)
{
    hs_counts counts = {0};
    for (int state = 0; row < PQntuples(rows) && state < HS_STATE_COUNT; state++)
        counts.jobs[state] = hs_pg_get_integer(rows, row, state);
    return counts;
}

hs_store_status hs_pg_count(hs_store *store, hs_counts *counts, const char *owner,
                            const char *batch)
{
    hs_postgres *pg = (hs_postgres *)store;
    *counts = (hs_counts){0};
    if (batch && !*batch)
        return HS_STORE_NOT_FOUND;
    const hs_pg_value values[] = {hs_pg_id(batch ? batch : ""), hs_pg_string(owner)};
    hs_store_status status =
        hs_pg_run(pg,
                  "SELECT " SUMS_BY_STATE " FROM tallies"
                  " WHERE batch = $1::text AND ($2::bytea IS NULL OR owner = $2)"
                  " HAVING sum(jobs) > 0",
                  values, HS_PG_COUNT(values));
    if (status != HS_STORE_OK)
        return status;
    *counts = counts_in(pg->rows, 0);
    return batch && PQntuples(pg->rows) == 0 ? HS_STORE_NOT_FOUND : HS_STORE_OK;
}

hs_store_status hs_pg_batches(hs_store *store, const char *owner, const char *before, int limit,
                              hs_batch_visitor visit, void *data)
{
    static const char of_all[] =
        "SELECT " SUMS_BY_STATE ", batch FROM tallies WHERE batch > '' AND batch < $1::text"
        " GROUP BY batch HAVING sum(jobs) > 0 ORDER BY batch DESC LIMIT $2::bigint";
    static const char of_owner[] =
        "SELECT " SUMS_BY_STATE ", batch FROM tallies"
        " WHERE owner = ANY (ARRAY[$3::bytea]) AND batch <> '' AND batch < $1::text"
        " GROUP BY owner, batch HAVING sum(jobs) > 0 ORDER BY owner DESC, batch DESC"
        " LIMIT $2::bigint";
    hs_postgres *pg = (hs_postgres *)store;
    const hs_pg_value values[] = {hs_pg_id(before ? before : "~"), hs_pg_bigint(limit),
                                  hs_pg_string(owner)};
    hs_store_status status = hs_pg_run(pg, owner ? of_owner : of_all, values, owner ? 3 : 2);
    for (int row = 0; status == HS_STORE_OK && row < PQntuples(pg->rows); row++) {
        hs_counts counts = counts_in(pg->rows, row);
        visit(data, PQgetvalue(pg->rows, row, HS_STATE_COUNT), &counts);
    }
    return status;
}
