#include <stdio.h>

#include "storage/sqlite/connection.h"

/* Payloads and outcomes lie apart from the jobs, so that changing a state rewrites a short row.
 * Triggers keep the tallies, so that counting reads one row for each owner or batch. */
static const char schema_1[] =
    "CREATE TABLE jobs ("
    "  id TEXT PRIMARY KEY, batch TEXT, owner TEXT NOT NULL, kind TEXT NOT NULL, label TEXT,"
    "  key TEXT, digest TEXT, priority INTEGER NOT NULL, turn INTEGER NOT NULL,"
    "  time_limit REAL NOT NULL, state INTEGER NOT NULL, attempts INTEGER NOT NULL,"
    "  crashes INTEGER NOT NULL, created_at INTEGER NOT NULL, started_at INTEGER NOT NULL,"
    "  finished_at INTEGER NOT NULL, slot INTEGER NOT NULL) WITHOUT ROWID;"
    "CREATE TABLE payloads (slot INTEGER PRIMARY KEY, payload BLOB NOT NULL);"
    "CREATE TABLE outcomes (slot INTEGER PRIMARY KEY, cost TEXT, error TEXT, result BLOB);"
    "CREATE TABLE owners (owner TEXT PRIMARY KEY,"
    "  queued INTEGER DEFAULT 0, running INTEGER DEFAULT 0, succeeded INTEGER DEFAULT 0,"
    "  failed INTEGER DEFAULT 0, cancelled INTEGER DEFAULT 0) WITHOUT ROWID;"
    "CREATE TABLE batches (id TEXT PRIMARY KEY, owner TEXT NOT NULL,"
    "  queued INTEGER DEFAULT 0, running INTEGER DEFAULT 0, succeeded INTEGER DEFAULT 0,"
    "  failed INTEGER DEFAULT 0, cancelled INTEGER DEFAULT 0) WITHOUT ROWID;"

    "CREATE INDEX queue ON jobs (priority DESC, turn, id) WHERE state = 0;"
    "CREATE INDEX by_state ON jobs (state, id);"
    "CREATE INDEX by_owner ON jobs (owner, id) WHERE owner != '';"
    "CREATE INDEX by_owner_and_state ON jobs (owner, state, id) WHERE owner != '';"
    "CREATE INDEX by_key ON jobs (owner, key) WHERE key IS NOT NULL;"
    "CREATE INDEX by_end ON jobs (finished_at) WHERE finished_at > 0;"
    "CREATE INDEX batches_by_owner ON batches (owner, id);"

    "CREATE TRIGGER job_changed AFTER UPDATE OF state ON jobs BEGIN"
    "  UPDATE owners SET queued = queued + (new.state = 0) - (old.state = 0),"
    "    running = running + (new.state = 1) - (old.state = 1),"
    "    succeeded = succeeded + (new.state = 2), failed = failed + (new.state = 3),"
    "    cancelled = cancelled + (new.state = 4) WHERE owner = new.owner;"
    "  UPDATE batches SET queued = queued + (new.state = 0) - (old.state = 0),"
    "    running = running + (new.state = 1) - (old.state = 1),"
    "    succeeded = succeeded + (new.state = 2), failed = failed + (new.state = 3),"
    "    cancelled = cancelled + (new.state = 4) WHERE id = new.batch;"
    "END;"
    "CREATE TRIGGER job_removed AFTER DELETE ON jobs BEGIN"
    "  DELETE FROM payloads WHERE slot = old.slot;"
    "  DELETE FROM outcomes WHERE slot = old.slot;"
    "  UPDATE owners SET succeeded = succeeded - (old.state = 2),"
    "    failed = failed - (old.state = 3), cancelled = cancelled - (old.state = 4)"
    "    WHERE owner = old.owner;"
    "  UPDATE batches SET succeeded = succeeded - (old.state = 2),"
    "    failed = failed - (old.state = 3), cancelled = cancelled - (old.state = 4)"
    "    WHERE id = old.batch;"
    "  DELETE FROM batches"
    "    WHERE id = old.batch AND queued + running + succeeded + failed + cancelled = 0;"
    "END;";

/* Entry n takes a file from version n to n + 1. A released entry never changes. */
static const char *const migrations[] = {schema_1};

int hs_sqlite_schema_version(void)
{
    return sizeof migrations / sizeof *migrations;
}

hs_store_status hs_sqlite_migrate(hs_store *store, int from_version)
{
    int version = hs_sqlite_schema_version();
    if (from_version == version)
        return HS_STORE_OK;

    char stamp[100];
    snprintf(stamp, sizeof stamp, "PRAGMA application_id = %d; PRAGMA user_version = %d; COMMIT",
             HS_SQLITE_APPLICATION_ID, version);
    hs_store_status status = hs_sql_script(store, "BEGIN IMMEDIATE");
    for (int step = from_version; status == HS_STORE_OK && step < version; step++)
        status = hs_sql_script(store, migrations[step]);
    return status == HS_STORE_OK ? hs_sql_script(store, stamp) : status;
}
