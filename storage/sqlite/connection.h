/* What the files of the SQLite back end share. */
#ifndef HENSEL_STORAGE_SQLITE_CONNECTION_H
#define HENSEL_STORAGE_SQLITE_CONNECTION_H

#include <sqlite3.h>

#include "storage/store.h"

enum {
    HS_SQLITE_APPLICATION_ID = 0x48656e73, /* "Hens" */
    HS_SQLITE_STATEMENTS = 48,
};

typedef struct {
    hs_store store;
    sqlite3 *db;
    int lock;     /* the writer's descriptor that keeps other daemons out, or -1 */
    bool durable; /* whether commits now wait for the disk */
    struct {
        const char *sql;
        sqlite3_stmt *statement;
    } prepared[HS_SQLITE_STATEMENTS];
} hs_sqlite;

/* A statement being stepped through. Once a step fails, `status` says how. */
typedef struct {
    hs_store *store;
    sqlite3_stmt *row;
    hs_store_status status;
} hs_sql_rows;

/* Starts `sql`, which has static storage and is prepared only once. `types` has a letter for each
 * parameter: t for text or NULL, i for int, l for int64_t, d for double, b for hs_bytes. */
hs_sql_rows hs_sql_query(hs_store *store, const char *sql, const char *types, ...);
bool hs_sql_next(hs_sql_rows *rows);
hs_store_status hs_sql_end(hs_sql_rows *rows);

/* The same for a statement without rows. */
hs_store_status hs_sql_run(hs_store *store, const char *sql, const char *types, ...);

/* Runs statements that are not worth keeping. */
hs_store_status hs_sql_script(hs_store *store, const char *sql);

const char *hs_sql_text(const hs_sql_rows *rows, int column);
int64_t hs_sql_integer(const hs_sql_rows *rows, int column);
hs_bytes hs_sql_bytes(const hs_sql_rows *rows, int column);
sqlite3 *hs_sql_database(hs_store *store);

/* The ids of a job or a batch's jobs are those above `low` and below `high`. */
typedef struct {
    char low[HS_ID_SIZE + 1], high[HS_ID_SIZE + 1];
} hs_id_range;

hs_id_range hs_id_range_of(const char *id);

/* schema.c */
int hs_sqlite_schema_version(void);
hs_store_status hs_sqlite_migrate(hs_store *store, int from_version);

/* read.c */
hs_store_status hs_sqlite_list(hs_store *store, const hs_job_query *query, hs_job_visitor visit,
                               void *data);
hs_store_status hs_sqlite_count(hs_store *store, hs_counts *counts, const char *owner,
                                const char *batch);
hs_store_status hs_sqlite_batches(hs_store *store, const char *owner, const char *before, int limit,
                                  hs_batch_visitor visit, void *data);
hs_store_status hs_sqlite_oldest_queued(hs_store *store, int64_t *created_at);

/* submit.c */
hs_store_status hs_sqlite_submit(hs_store *store, char earlier[HS_ID_SIZE],
                                 const hs_submission *submission);
hs_store_status hs_sqlite_restore(hs_store *store, const hs_stored_job *job);

/* change.c */
hs_store_status hs_sqlite_claim(hs_store *store, const hs_claim *claim, hs_job_visitor visit,
                                void *data);
hs_store_status hs_sqlite_settle(hs_store *store, const char *node, hs_settlement *settlements,
                                 size_t count);
hs_store_status hs_sqlite_cancel(hs_store *store, int64_t *cancelled, const char *owner,
                                 const char *id, int64_t now);
hs_store_status hs_sqlite_remove(hs_store *store, const char *owner, const char *id);
hs_store_status hs_sqlite_expire(hs_store *store, int64_t *removed, int64_t before, int most);

#endif
