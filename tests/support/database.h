/* Databases in the throw-away PostgreSQL cluster that tests/postgres/cluster runs a test in. */
#ifndef HENSEL_TESTS_DATABASE_H
#define HENSEL_TESTS_DATABASE_H

#include <stdbool.h>
#include <stdint.h>

bool test_has_cluster(void);

/* Creates an empty database and returns its URL, which is valid until the next call. */
const char *test_new_database(void);

/* Runs statements, and returns the number in the last one's first field, or 0. */
int64_t test_sql(const char *url, const char *sql);

/* Stops the server as a crash would, and starts it again. */
void test_stop_cluster(void);
void test_start_cluster(void);

#endif
