/* Cancelling and removing jobs. */
#include <string.h>

#include "storage/postgres/operations.h"

enum {
    CANCEL_ROWS = 2000 /* a statement, so that none is long enough to look like a lost server */
};

hs_store_status hs_pg_cancel(hs_store *store, int64_t *cancelled, const char *owner, const char *id,
                             int64_t now)
{
    hs_postgres *pg = (hs_postgres *)store;
    size_t length = strlen(id);
    if (length != HS_JOB_ID_LENGTH && length != HS_SUBMISSION_ID_LENGTH)
        return HS_STORE_NOT_FOUND;

    hs_pg_value after = hs_pg_id("");
    for (bool first = true;; first = false) {
        const hs_pg_value values[] = {hs_pg_id(id), after, hs_pg_string(owner), hs_pg_bigint(now),
                                      hs_pg_bigint(CANCEL_ROWS)};
        hs_store_status status = hs_pg_run(
            pg,
            "WITH named AS ("
            " SELECT id FROM ("
            "  SELECT id, batch, owner FROM jobs"
            "  WHERE id >= $1::text AND id > $2::text AND id < $1 || '~' ORDER BY id"
            "  LIMIT $5::bigint) AS part"
            " WHERE $1 IN (id, batch) AND ($3::bytea IS NULL OR owner = $3)"
            "), stopped AS ("
            " UPDATE jobs SET state = 4, finished_at = $4::bigint, progress = 0, node = NULL,"
            " lease_until = NULL WHERE id = ANY (ARRAY(TABLE named)) AND (state < 2) IS TRUE"
            " RETURNING true"
            ") SELECT count(*), max(id), (SELECT count(*) FROM stopped) FROM named",
            values, HS_PG_COUNT(values));
        if (status != HS_STORE_OK)
            return status;

        int64_t named = hs_pg_get_integer(pg->rows, 0, 0);
        *cancelled += hs_pg_get_integer(pg->rows, 0, 2);
        if (named < CANCEL_ROWS)
            return first && named == 0 ? HS_STORE_NOT_FOUND : HS_STORE_OK;
        after = hs_pg_id(PQgetvalue(pg->rows, 0, 1));
    }
}

hs_store_status hs_pg_remove(hs_store *store, const char *owner, const char *id)
{
    hs_postgres *pg = (hs_postgres *)store;
    const hs_pg_value values[] = {hs_pg_id(id), hs_pg_string(owner)};
    hs_store_status status =
        hs_pg_run(pg,
                  "WITH named AS ("
                  " SELECT id, state >= 2 AS ended FROM jobs"
                  " WHERE id = $1::text AND ($2::bytea IS NULL OR owner = $2) FOR UPDATE"
                  "), removed AS (DELETE FROM jobs WHERE id = (SELECT id FROM named WHERE ended))"
                  " SELECT ended FROM named",
                  values, HS_PG_COUNT(values));
    if (status != HS_STORE_OK)
        return status;
    if (PQntuples(pg->rows) == 0)
        return HS_STORE_NOT_FOUND;
    return hs_pg_get_integer(pg->rows, 0, 0) ? HS_STORE_OK : HS_STORE_NOT_ENDED;
}

hs_store_status hs_pg_expire(hs_store *store, int64_t *removed, int64_t before, int most)
{
    hs_postgres *pg = (hs_postgres *)store;
    const hs_pg_value values[] = {hs_pg_bigint(before), hs_pg_bigint(most)};
    hs_store_status status =
        hs_pg_run(pg,
                  "DELETE FROM jobs WHERE id = ANY (ARRAY("
                  " SELECT id FROM jobs WHERE state >= 2 AND finished_at < $1::bigint"
                  " ORDER BY finished_at LIMIT $2::bigint FOR UPDATE SKIP LOCKED)) RETURNING true",
                  values, HS_PG_COUNT(values));
    *removed = status == HS_STORE_OK ? PQntuples(pg->rows) : 0;
    return status;
}
