/* What the service costs when the mathematics costs nothing. */
#include <sys/resource.h>
#include <unistd.h>

#include "server/base/machine.h"
#include "tests/bench/service/figures.h"

static test_daemon d;

static void start_with_all_cores(void)
{
    char flags[32];
    snprintf(flags, sizeof flags, "--workers %d", hs_machine_cores());
    daemon_start(&d, flags);
}

START_TEST(a_batch_of_tiny_jobs)
{
    enum {
        JOBS = 20000,
        RUNS = 5
    };
    start_with_all_cores();
    double commit = commit_seconds(&d), times[RUNS];
    for (int run = 0; run < RUNS; run++) {
        const test_reply *batch = http_post(&d, numbered_batch(0, JOBS), "/v1/batches?wait=200");
        times[run] = ASSERT_STATUS(batch, 200)->seconds;
        const json_t *results = http_get(&d, "/v1/batches/%s/results", text_at(batch, "id"))->json;
        for (int n = 0; n < JOBS; n++)
            ck_assert_int_eq(assert_solved(json_array_get(results, (size_t)n)), n);
    }
    show_at_least("single SQLite commits", 1 / commit, 0, "/s");
    show_at_least("batch of 20,000 tiny jobs, to the last stored result",
                  JOBS / quantile(times, RUNS, 0.5), 2 / commit, "/s");
    daemon_remove(&d);
}

START_TEST(one_tiny_job)
{
    enum {
        RUNS = 2000
    };
    start_with_all_cores();
    double commit = commit_seconds(&d), times[RUNS];
    for (int n = 0; n < RUNS; n++) {
        const test_reply *reply = http_post(&d, numbered_job(n), "/v1/jobs?wait=10");
        times[n] = reply->seconds;
        ck_assert_int_eq(assert_solved(reply->json), n);
    }
    show_at_most("`POST ?wait` of a tiny job, median", 1e3 * quantile(times, RUNS, 0.5),
                 4e3 * commit + 1, "ms");
    show_at_most("the same, 99th percentile", 1e3 * quantile(times, RUNS, 0.99), 0, "ms");
    daemon_remove(&d);
}

START_TEST(a_crowd_and_a_cancellation)
{
    enum {
        CROWD = 1000
    };
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    daemon_start(&d, "");
    test_id id = occupy_worker(&d);
    show_at_most("`/v1/status`", 1e3 * get_seconds(&d, "/v1/status", 500), 0, "ms");

    char waiting[128];
    snprintf(waiting, sizeof waiting, "GET /v1/jobs/%s?wait=100 HTTP/1.0\r\n\r\n", id.text);
    int clients[2 * CROWD];
    for (int i = 0; i < 2 * CROWD; i++)
        clients[i] = raw_connect(
            &d, i % 2 ? waiting : "POST /v1/jobs HTTP/1.0\r\nContent-Length: 9\r\n\r\n{");
    EVENTUALLY(status_figure(&d, "waiting_clients") == CROWD);
    show_at_most("the same with 1,000 clients waiting and 1,000 stalled",
                 1e3 * get_seconds(&d, "/v1/status", 500), 5, "ms");
    for (int i = 0; i < 2 * CROWD; i++)
        close(clients[i]);
    EVENTUALLY(status_figure(&d, "waiting_clients") == 0);

    test_id next = submit_job(&d, numbered_job(1));
    double start = hs_clock();
    cancel_job(&d, id);
    assert_solved(await_job(&d, next, "succeeded")->json);
    show_at_most("from cancelling a job to its worker's next result", 1e3 * (hs_clock() - start),
                 1e3, "ms");
    daemon_remove(&d);
}

SUITE(small, a_batch_of_tiny_jobs, one_tiny_job, a_crowd_and_a_cancellation)
