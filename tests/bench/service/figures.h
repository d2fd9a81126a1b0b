/* The service's benchmarks drive the real daemon as its tests do, and check every answer. */
#ifndef HENSEL_TESTS_BENCH_SERVICE_FIGURES_H
#define HENSEL_TESTS_BENCH_SERVICE_FIGURES_H

#include "server/base/system.h"
#include "tests/service/jobs.h"
#include "tests/support/suite.h"

/* Sorts the values. */
double quantile(double *values, int count, double fraction);

/* The median time of one SQLite commit of one row, with WAL and synchronous=FULL, on the daemon's
 * disk. */
double commit_seconds(test_daemon *daemon);

/* The median of this many GETs. */
double get_seconds(const test_daemon *daemon, const char *path, int count);

/* Prints a row. A target of 0 is none. */
void show_at_most(const char *what, double value, double target, const char *unit);
void show_at_least(const char *what, double value, double target, const char *unit);

#endif
