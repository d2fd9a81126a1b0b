/* The job store in one SQLite file. */
#ifndef HENSEL_STORAGE_SQLITE_H
#define HENSEL_STORAGE_SQLITE_H

#include "storage/store.h"

hs_store *hs_sqlite_open(char error[HS_STORE_ERROR_SIZE], const char *path, hs_store_mode mode);

/* Copies one moment of a database, which may be in use, to a file that does not exist yet. The
 * file appears only once it is whole and on disk. */
bool hs_sqlite_backup(char error[HS_STORE_ERROR_SIZE], const char *path, const char *copy);

#endif
