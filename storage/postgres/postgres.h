/* The job store on a PostgreSQL server, which any number of nodes may share. */
#ifndef HENSEL_STORAGE_POSTGRES_H
#define HENSEL_STORAGE_POSTGRES_H

#include "storage/store.h"

/* As hs_store_open, for a libpq URL. Everything is kept in the database's schema `hensel`. */
hs_store *hs_postgres_open(char error[HS_STORE_ERROR_SIZE], const char *url, hs_store_mode mode);

#endif
