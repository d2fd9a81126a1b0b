#include "tests/bench/service/figures.h"

#include <math.h>
#include <sqlite3.h>
#include <stdlib.h>

static int by_value(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double quantile(double *values, int count, double fraction)
{
    qsort(values, (size_t)count, sizeof *values, by_value);
    return values[(int)(fraction * (count - 1))];
}

double commit_seconds(test_daemon *daemon)
{
    enum {
        COMMITS = 2000
    };
    sqlite3 *db;
    sqlite3_stmt *insert;
    ck_assert_int_eq(sqlite3_open(daemon_path(daemon, "baseline.db"), &db), SQLITE_OK);
    sqlite3_exec(
        db,
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE IF NOT EXISTS t (a)",
        NULL, NULL, NULL);
    sqlite3_prepare_v2(db, "INSERT INTO t VALUES (zeroblob(100))", -1, &insert, NULL);
    double times[COMMITS];
    for (int i = 0; i < COMMITS; i++) {
        double start = hs_clock();
        int code = sqlite3_step(insert);
        times[i] = hs_clock() - start;
        ck_assert_int_eq(code, SQLITE_DONE);
        sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    sqlite3_close(db);
    return quantile(times, COMMITS, 0.5);
}

double get_seconds(const test_daemon *daemon, const char *path, int count)
{
    double *times = hs_allocate_zeros((size_t)count, sizeof *times);
    for (int i = 0; i < count; i++)
        times[i] = ASSERT_STATUS(http_get(daemon, "%s", path), 200)->seconds;
    double median = quantile(times, count, 0.5);
    free(times);
    return median;
}

static void show(const char *what, double value, const char *unit, const char *relation,
                 double target, bool met)
{
    printf("| %s | %.*f %s |", what, value < 100 ? 2 : 0, value, unit);
    if (target > 0)
        printf(" %s %.*g%s", relation, target < 100 ? 3 : 6, target < 100 ? target : round(target),
               met ? "" : ", missed");
    printf(" |\n");
    fflush(stdout);
}

void show_at_most(const char *what, double value, double target, const char *unit)
{
    show(what, value, unit, "≤", target, value <= target);
}

void show_at_least(const char *what, double value, double target, const char *unit)
{
    show(what, value, unit, "≥", target, value >= target);
}
