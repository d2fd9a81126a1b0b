/* Opening and closing a file, and its transactions. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/sqlite/connection.h"
#include "storage/sqlite/sqlite.h"

/* Before SQLite starts. Its memory statistics put every allocation under one lock. */
__attribute__((constructor)) static void configure_sqlite(void)
{
    sqlite3_config(SQLITE_CONFIG_MEMSTATUS, 0);
}

static const char foreign[] = "it is not a Hensel database";

static bool refuse(hs_store *store, const char *reason)
{
    snprintf(store->error, sizeof store->error, "%s", reason);
    return false;
}

static void close_store(hs_store *store)
{
    hs_sqlite *connection = (hs_sqlite *)store;
    for (int i = 0; i < HS_SQLITE_STATEMENTS; i++)
        sqlite3_finalize(connection->prepared[i].statement);
    sqlite3_close(connection->db);
    /* Last, since closing any descriptor of the file drops SQLite's own locks on it. */
    if (connection->lock >= 0)
        close(connection->lock);
    free(connection);
}

static hs_store_status begin(hs_store *store, bool durable)
{
    hs_sqlite *connection = (hs_sqlite *)store;
    if (durable != connection->durable) {
        hs_store_status status = hs_sql_script(store, durable ? "PRAGMA synchronous = FULL"
                                                              : "PRAGMA synchronous = NORMAL");
        if (status != HS_STORE_OK)
            return status;
        connection->durable = durable;
    }
    return hs_sql_run(store, "BEGIN IMMEDIATE", "");
}

static hs_store_status commit(hs_store *store)
{
    return hs_sql_run(store, "COMMIT", "");
}

static void rollback(hs_store *store)
{
    sqlite3 *db = hs_sql_database(store);
    if (!sqlite3_get_autocommit(db))
        sqlite3_exec(db, "ROLLBACK", NULL, NULL, NULL);
    /* On a full disk the log cannot grow, but once it is copied out its room serves again. */
    sqlite3_wal_checkpoint(db, NULL);
}

static const hs_store_ops operations = {
    .close = close_store,
    .list = hs_sqlite_list,
    .count = hs_sqlite_count,
    .batches = hs_sqlite_batches,
    .oldest_queued = hs_sqlite_oldest_queued,
    .begin = begin,
    .commit = commit,
    .rollback = rollback,
    .submit = hs_sqlite_submit,
    .claim = hs_sqlite_claim,
    .settle = hs_sqlite_settle,
    .cancel = hs_sqlite_cancel,
    .remove = hs_sqlite_remove,
    .expire = hs_sqlite_expire,
    .restore = hs_sqlite_restore,
};

/* A daemon that was killed a moment ago may not have let go yet. */
static bool lock_file(hs_sqlite *connection, const char *path)
{
    connection->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (connection->lock < 0)
        return refuse(&connection->store, strerror(errno));
    for (int tries = 0; flock(connection->lock, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK)
            return refuse(&connection->store, strerror(errno));
        if (tries == 50)
            return refuse(&connection->store, "it is in use by another Hensel daemon");
        usleep(10000);
    }
    return true;
}

/* Reads the header without SQLite, which would recover or checkpoint another program's file. */
static bool check_header(hs_sqlite *connection)
{
    struct stat facts;
    if (fstat(connection->lock, &facts) != 0 || !S_ISREG(facts.st_mode))
        return refuse(&connection->store, foreign);
    char header[72];
    bool ours = pread(connection->lock, header, sizeof header, 0) == sizeof header &&
                memcmp(header, "SQLite format 3", 16) == 0 && memcmp(header + 68, "Hens", 4) == 0;
    return ours || facts.st_size == 0 || refuse(&connection->store, foreign);
}

static bool connect_to_file(hs_sqlite *connection, const char *path)
{
    /* SQLite gives names such as ":memory:" and "file:..." meanings that a path must not have. */
    char *plain = sqlite3_mprintf("%s%s", path[0] == '/' ? "" : "./", path);
    if (!plain)
        return refuse(&connection->store, strerror(ENOMEM));
    int code =
        sqlite3_open_v2(plain, &connection->db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    sqlite3_free(plain);
    if (code != SQLITE_OK) {
        int cause = sqlite3_system_errno(connection->db);
        return refuse(&connection->store, cause ? strerror(cause) : sqlite3_errstr(code));
    }
    /* Or else a statement near a partial index is planned anew for each value bound to it. */
    sqlite3_db_config(connection->db, SQLITE_DBCONFIG_ENABLE_QPSG, 1, NULL);
    sqlite3_busy_timeout(connection->db, 2000);
    sqlite3_db_config(connection->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    return true;
}

static bool read_version(int *version, hs_store *store, hs_store_mode mode)
{
    hs_sql_rows rows = hs_sql_query(
        store,
        "SELECT application_id, user_version FROM pragma_application_id, pragma_user_version", "");
    bool found = hs_sql_next(&rows);
    bool ours = found && hs_sql_integer(&rows, 0) == HS_SQLITE_APPLICATION_ID;
    *version = found ? (int)hs_sql_integer(&rows, 1) : 0;
    if (hs_sql_end(&rows) != HS_STORE_OK)
        return false;
    if (*version < 0 || (!ours && (mode == HS_STORE_READ || *version != 0)))
        return refuse(store, foreign);
    if (*version > hs_sqlite_schema_version()) {
        snprintf(store->error, sizeof store->error,
                 "its schema (%d) is newer than this version of Hensel knows (%d)", *version,
                 hs_sqlite_schema_version());
        return false;
    }
    return true;
}

/* The schema comes before WAL mode, so that a new file's own header names the application. */
static bool prepare_to_write(hs_store *store, int version)
{
    return hs_sqlite_migrate(store, version) == HS_STORE_OK &&
           hs_sql_script(store, "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;"
                                "PRAGMA journal_size_limit = 67108864; PRAGMA temp_store = MEMORY;"
                                "PRAGMA cache_size = -8192; PRAGMA secure_delete = FAST;"
                                "UPDATE jobs SET state = 0, started_at = 0 WHERE state = 1") ==
               HS_STORE_OK;
}

static bool open_file(hs_sqlite *connection, const char *path, hs_store_mode mode)
{
    hs_store *store = &connection->store;
    if (mode == HS_STORE_WRITE && !(lock_file(connection, path) && check_header(connection)))
        return false;
    int version;
    if (!connect_to_file(connection, path) || !read_version(&version, store, mode))
        return false;
    if (mode == HS_STORE_WRITE && !prepare_to_write(store, version))
        return false;
    sqlite3_db_config(connection->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    return mode == HS_STORE_WRITE ||
           hs_sql_script(store, "PRAGMA cache_size = -512") == HS_STORE_OK;
}

hs_store *hs_sqlite_open(char error[HS_STORE_ERROR_SIZE], const char *path, hs_store_mode mode)
{
    hs_sqlite *connection = malloc(sizeof *connection);
    if (!connection) {
        snprintf(error, HS_STORE_ERROR_SIZE, "%s", strerror(ENOMEM));
        return NULL;
    }
    *connection = (hs_sqlite){.store.ops = &operations, .lock = -1, .durable = true};
    if (open_file(connection, path, mode))
        return &connection->store;
    snprintf(error, HS_STORE_ERROR_SIZE, "cannot use %.200s: %.180s", path,
             connection->store.error);
    close_store(&connection->store);
    return NULL;
}
