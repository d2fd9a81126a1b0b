#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "storage/sqlite/connection.h"
#include "storage/sqlite/sqlite.h"

/* One step is one read transaction, which holds up no writer. */
static int copy_pages(const char *path, sqlite3 *source)
{
    sqlite3 *copy;
    int code = sqlite3_open_v2(path, &copy, SQLITE_OPEN_READWRITE, NULL);
    if (code == SQLITE_OK) {
        sqlite3_backup *backup = sqlite3_backup_init(copy, "main", source, "main");
        code = backup ? sqlite3_backup_step(backup, -1) : sqlite3_errcode(copy);
        sqlite3_backup_finish(backup);
    }
    sqlite3_close(copy);
    return code;
}

/* Returns the reason for a failure, or NULL. */
static const char *write_copy(const char *copy, sqlite3 *source)
{
    char partial[PATH_MAX];
    if (access(copy, F_OK) == 0)
        return strerror(EEXIST);
    if (snprintf(partial, sizeof partial, "%s%s.XXXXXX", copy[0] == '/' ? "" : "./", copy) >=
        PATH_MAX)
        return strerror(ENAMETOOLONG);
    int file = mkostemp(partial, O_CLOEXEC);
    if (file < 0)
        return strerror(errno);

    const char *reason = NULL;
    int code = copy_pages(partial, source);
    if (code != SQLITE_DONE)
        reason = sqlite3_errstr(code);
    else if (rename(partial, copy) != 0 || fsync(file) != 0)
        reason = strerror(errno);
    close(file);
    if (reason)
        unlink(partial);
    return reason;
}

bool hs_sqlite_backup(char error[HS_STORE_ERROR_SIZE], const char *path, const char *copy)
{
    hs_store *store = hs_sqlite_open(error, path, HS_STORE_READ);
    if (!store)
        return false;
    const char *reason = write_copy(copy, hs_sql_database(store));
    if (reason)
        snprintf(error, HS_STORE_ERROR_SIZE, "cannot write %.200s: %s", copy, reason);
    store->ops->close(store);
    return !reason;
}
