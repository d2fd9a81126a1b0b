#include "storage/store.h"

#include <stdio.h>
#include <string.h>

#include "storage/postgres/postgres.h"
#include "storage/sqlite/sqlite.h"

bool hs_store_is_url(const char *location)
{
    return strncmp(location, "postgres://", 11) == 0 || strncmp(location, "postgresql://", 13) == 0;
}

bool hs_store_failed(hs_store_status status)
{
    return status >= HS_STORE_DEADLOCK;
}

hs_store *hs_store_open(char error[HS_STORE_ERROR_SIZE], const char *location, hs_store_mode mode)
{
    if (hs_store_is_url(location))
        return hs_postgres_open(error, location, mode);
    if (strstr(location, "://")) {
        snprintf(error, HS_STORE_ERROR_SIZE, "no back end takes this kind of URL");
        return NULL;
    }
    return hs_sqlite_open(error, location, mode);
}
