/* A job spreads over idle cores, and over no others. */
#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/service/jobs.h"
#include "tests/support/suite.h"

static test_daemon d;

#define SPREADING_JOB                                                          \
    "{\"ring\": \"GF(2147483647)[[x]]\", \"precision\": 4096, \"polynomial\":" \
    " \"(y - 1)*(y - 2)*(y - 3)*(y - 4)*(y - 5)*(y - 6)*(y - 7)*(y - 8) + x*y/(1 - x - x^2)\"}"

/* How often the worker's further threads have gone to sleep, which they do after each task. */
static long naps_of_helpers(pid_t worker)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/%d/task", (int)worker);
    DIR *threads = opendir(path);
    ck_assert_ptr_nonnull(threads);
    long naps = 0;
    for (const struct dirent *entry; (entry = readdir(threads));) {
        pid_t thread = (pid_t)strtol(entry->d_name, NULL, 10);
        if (thread > 0 && thread != worker) {
            EVENTUALLY(process_is_asleep(thread));
            naps += process_figure(thread, "voluntary_ctxt_switches");
        }
    }
    closedir(threads);
    return naps;
}

/* A sanitizer has threads of its own, and keeps so much memory that workers retire. */
static long naps_in_workers(pid_t except)
{
    if (SANITIZED)
        return 0;
    pid_t first = (pid_t)status_figure(&d, "workers.0.pid");
    pid_t second = (pid_t)status_figure(&d, "workers.1.pid");
    return (first == except ? 0 : naps_of_helpers(first)) +
           (second == except ? 0 : naps_of_helpers(second));
}

static json_t *solve_and_watch(bool *spread, pid_t busy_worker)
{
    long before = naps_in_workers(busy_worker);
    json_t *document = json_incref(await_job(&d, submit_job(&d, SPREADING_JOB), "succeeded")->json);
    *spread = naps_in_workers(busy_worker) > before;
    return document;
}

START_TEST(a_job_takes_idle_cores_only_and_gives_the_same_answer)
{
    daemon_start(&d, "--workers 2 --cores 2");
    bool spread_alone, spread_beside_another;
    json_t *alone = solve_and_watch(&spread_alone, 0);
    pid_t other = await_running(&d, submit_job(&d, ENDLESS_JOB));
    json_t *beside_another = solve_and_watch(&spread_beside_another, other);

    ck_assert(spread_alone || SANITIZED || sysconf(_SC_NPROCESSORS_ONLN) == 1);
    ck_assert(!spread_beside_another);
    ck_assert_uint_eq(json_array_size(json_at(alone, "result.roots")), 8);
    ck_assert(json_equal(json_at(alone, "result"), json_at(beside_another, "result")));
    ck_assert(
        json_equal(json_at(alone, "cost.counters"), json_at(beside_another, "cost.counters")));
    json_decref(alone);
    json_decref(beside_another);
    daemon_remove(&d);
}

SUITE(cores, a_job_takes_idle_cores_only_and_gives_the_same_answer)
