#ifndef HENSEL_STORAGE_POSTGRES_SCHEMA_H
#define HENSEL_STORAGE_POSTGRES_SCHEMA_H

#include "storage/postgres/connection.h"

/* Checks the schema's version on a new link. A writer creates or migrates it, safely even when
 * several start at once. After a failure the link must be closed. */
hs_store_status hs_pg_settle_schema(hs_postgres *pg);

/* The first halves of advisory locks: "hsl" and a digit. */
#define HS_PG_SCHEMA_LOCK "1752394800"
#define HS_PG_TALLY_LOCK "1752394801"
#define HS_PG_KEY_LOCK "1752394802"

#endif
