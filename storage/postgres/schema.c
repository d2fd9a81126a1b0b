#include "storage/postgres/schema.h"

#include <stdio.h>
#include <stdlib.h>

/* States are the numbers of hs_state, and times are microseconds since 1970 or 0. What users write
 * is bytea, so that no text can be invalid in the database's encoding.
 *
 * Triggers keep the counts of jobs by owner (batch '') and by batch. A count is a sum over slots.
 * A transaction writes to a slot that no other holds, so nodes never wait for each other here.
 *
 * They also announce changes on the channel `hensel`: Q when jobs are queued, and E or C with the
 * id of a job or its batch when it has ended or is cancelled. */
static const char version_1[] =
    "CREATE TABLE schema_version (version integer NOT NULL);"
    "INSERT INTO schema_version VALUES (0);"

    "CREATE TABLE jobs ("
    " id text COLLATE \"C\" PRIMARY KEY, batch text COLLATE \"C\", owner bytea NOT NULL,"
    " kind text NOT NULL, label bytea, key bytea, digest bytea,"
    " priority integer NOT NULL, turn bigint NOT NULL, time_limit float8 NOT NULL,"
    " state integer NOT NULL DEFAULT 0, attempts integer NOT NULL DEFAULT 0,"
    " crashes integer NOT NULL DEFAULT 0, progress float8 NOT NULL DEFAULT 0,"
    " created_at bigint NOT NULL, started_at bigint NOT NULL DEFAULT 0,"
    " finished_at bigint NOT NULL DEFAULT 0, node bytea, lease_until timestamptz,"
    " cost bytea, error bytea, payload bytea, result bytea"
    ") WITH (autovacuum_vacuum_scale_factor = 0.02);"
    "ALTER TABLE jobs ALTER payload SET STORAGE EXTERNAL, ALTER result SET STORAGE EXTERNAL;"
    "CREATE INDEX jobs_queue ON jobs (priority DESC, turn, id) WHERE state = 0;"
    "CREATE INDEX jobs_by_state ON jobs (state, id);"
    "CREATE INDEX jobs_by_owner ON jobs (owner, state, id);"
    "CREATE INDEX jobs_by_key ON jobs (key, owner) WHERE key IS NOT NULL;"
    "CREATE INDEX jobs_by_end ON jobs (finished_at) WHERE state >= 2;"

    "CREATE TABLE nodes ("
    " name bytea PRIMARY KEY, report bytea NOT NULL, lease_until timestamptz NOT NULL);"

    "CREATE TABLE tallies ("
    " batch text COLLATE \"C\", owner bytea, state integer, slot integer, jobs bigint NOT NULL,"
    " PRIMARY KEY (batch, owner, state, slot)) WITH (fillfactor = 50);"
    "CREATE INDEX tallies_by_owner ON tallies (owner, batch) WHERE batch <> '';"

    "CREATE FUNCTION tally(of_batch text, of_owner bytea, in_state integer, change bigint)"
    " RETURNS void LANGUAGE plpgsql AS $$"
    " DECLARE free_slot integer := 0;"
    " BEGIN"
    "  WHILE NOT pg_try_advisory_xact_lock(" HS_PG_TALLY_LOCK ", free_slot) LOOP"
    "   free_slot := free_slot + 1;"
    "  END LOOP;"
    "  INSERT INTO hensel.tallies AS t SELECT scope, of_owner, in_state, free_slot, change"
    "   FROM (VALUES (''), (of_batch)) AS scopes (scope) WHERE scope IS NOT NULL"
    "   ON CONFLICT (batch, owner, state, slot) DO UPDATE SET jobs = t.jobs + change;"
    " END $$;"

    "CREATE FUNCTION jobs_added() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
    " PERFORM hensel.tally(batch, owner, state, count(*)) FROM added GROUP BY batch, owner, state;"
    " PERFORM pg_notify('hensel', 'Q') FROM added WHERE state = 0 LIMIT 1;"
    " RETURN NULL; END $$;"
    "CREATE TRIGGER added AFTER INSERT ON jobs REFERENCING NEW TABLE AS added"
    " EXECUTE FUNCTION jobs_added();"

    "CREATE FUNCTION jobs_changed() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
    " PERFORM hensel.tally(batch, owner, state, sum(change)) FROM ("
    "  SELECT batch, owner, state, 1 AS change FROM added UNION ALL"
    "  SELECT batch, owner, state, -1 FROM removed) AS changes"
    "  GROUP BY batch, owner, state HAVING sum(change) <> 0;"
    " PERFORM pg_notify('hensel', CASE state WHEN 0 THEN 'Q' WHEN 4 THEN 'C' || coalesce(batch, id)"
    "  ELSE 'E' || coalesce(batch, id) END) FROM added WHERE state <> 1;"
    " RETURN NULL; END $$;"
    "CREATE TRIGGER changed AFTER UPDATE ON jobs"
    " REFERENCING OLD TABLE AS removed NEW TABLE AS added EXECUTE FUNCTION jobs_changed();"

    "CREATE FUNCTION jobs_removed() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN"
    " PERFORM hensel.tally(batch, owner, state, -count(*)) FROM removed"
    "  GROUP BY batch, owner, state;"
    " DELETE FROM hensel.tallies WHERE batch = ANY (ARRAY("
    "  SELECT batch FROM removed GROUP BY batch HAVING"
    "  (SELECT sum(jobs) FROM hensel.tallies WHERE tallies.batch = removed.batch) = 0));"
    " RETURN NULL; END $$;"
    "CREATE TRIGGER removed AFTER DELETE ON jobs REFERENCING OLD TABLE AS removed"
    " EXECUTE FUNCTION jobs_removed();";

/* Entry i takes version i to i + 1. A released entry never changes. */
static const char *const migrations[] = {version_1};

enum {
    LATEST = HS_PG_COUNT(migrations),
    NO_SCHEMA = -1,
};

static int number_in(const PGresult *rows, int column)
{
    return PQntuples(rows) == 1 ? (int)strtol(PQgetvalue(rows, 0, column), NULL, 10) : 0;
}

/* An empty schema, as an administrator may prepare one, has version 0. */
static hs_store_status read_version(hs_postgres *pg, int *version)
{
    hs_store_status status = hs_pg_run_script(
        pg, "SELECT count(n.oid), count(c.oid),"
            " count(*) FILTER (WHERE relname IN ('schema_version', 'jobs', 'tallies'))"
            " FROM pg_namespace n LEFT JOIN pg_class c ON relnamespace = n.oid"
            " WHERE nspname = 'hensel'");
    if (status != HS_STORE_OK)
        return status;
    *version = number_in(pg->rows, 0) ? 0 : NO_SCHEMA;
    if (number_in(pg->rows, 1) == 0)
        return HS_STORE_OK;

    if (number_in(pg->rows, 2) == 3) {
        status = hs_pg_run_script(pg, "SELECT version FROM hensel.schema_version");
        if (status != HS_STORE_OK)
            return status;
        *version = number_in(pg->rows, 0);
    }
    if (*version < 1)
        return hs_pg_fail(pg,
                          "the database's schema \"hensel\" holds tables that are not Hensel's");
    if (*version > LATEST)
        return hs_pg_fail(pg, "the database has schema %d, from a newer Hensel; this one knows %d",
                          *version, LATEST);
    return HS_STORE_OK;
}

static hs_store_status migrate(hs_postgres *pg)
{
    int version = NO_SCHEMA;
    hs_store_status status =
        hs_pg_run_script(pg, "BEGIN; SET LOCAL lock_timeout = 0;"
                             "SELECT pg_advisory_xact_lock(" HS_PG_SCHEMA_LOCK ", 0)");
    if (status == HS_STORE_OK)
        status = read_version(pg, &version);
    if (status == HS_STORE_OK && version == NO_SCHEMA) {
        status = hs_pg_run_script(pg, "CREATE SCHEMA hensel");
        version = 0;
    }
    for (; status == HS_STORE_OK && version < LATEST; version++)
        status = hs_pg_run_script(pg, migrations[version]);
    if (status != HS_STORE_OK)
        return status;

    char finish[80];
    snprintf(finish, sizeof finish, "UPDATE schema_version SET version = %d; COMMIT", LATEST);
    return hs_pg_run_script(pg, finish);
}

hs_store_status hs_pg_settle_schema(hs_postgres *pg)
{
    int version = NO_SCHEMA;
    hs_store_status status = read_version(pg, &version);
    if (status != HS_STORE_OK || version == LATEST)
        return status;
    if (pg->mode == HS_STORE_WRITE)
        return migrate(pg);
    return hs_pg_fail(pg, "the database has not been set up by this version's `hensel serve`");
}
