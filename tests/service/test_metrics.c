/* What /metrics counts, and that Prometheus accepts it. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/service/jobs.h"
#include "tests/support/suite.h"

static test_daemon d;

START_TEST(counts_what_happened)
{
    daemon_start(&d, "");
    await_batch(&d, submit_batch(&d, numbered_batch(0, 5)));
    await_job(&d, submit_job(&d, ENDLESS_JOB_WITH(", \"time_limit\": 0.11")), "failed");
    occupy_worker(&d);
    cancel_job(&d, submit_job(&d, numbered_job(1)));
    ck_assert(metric(&d, "hensel_queue_age_seconds") == 0);
    submit_batch(&d, numbered_batch(0, 2));

    const struct {
        const char *sample;
        double value;
    } expected[] = {
        {"hensel_queue_depth", 2},
        {"hensel_jobs{state=\"running\"}", 1},
        {"hensel_jobs_finished_total{kind=\"roots\",outcome=\"succeeded\",code=\"\"}", 5},
        {"hensel_jobs_finished_total{kind=\"roots\",outcome=\"failed\",code=\"time_limit\"}", 1},
        {"hensel_jobs_cancelled_total", 1},
        {"hensel_job_run_seconds_count{kind=\"roots\"}", 6},
        {"hensel_job_queue_seconds_bucket{kind=\"roots\",le=\"3600\"}", 6},
        {"hensel_worker_restarts_total{reason=\"time_limit\"}", 1},
        {"hensel_http_responses_total{status=\"202\"}", 5},
        {"hensel_store_up", 1},
    };
    for (size_t i = 0; i < sizeof expected / sizeof *expected; i++)
        ck_assert_msg(metric(&d, expected[i].sample) == expected[i].value, "%s is %g",
                      expected[i].sample, metric(&d, expected[i].sample));
    ck_assert(metric(&d, "hensel_queue_age_seconds") > 0);
    ck_assert(metric(&d, "hensel_job_run_seconds_bucket{kind=\"roots\",le=\"0.1\"}") <= 5);
    ck_assert(metric(&d, "hensel_job_run_seconds_sum{kind=\"roots\"}") >= 0.11);

    /* `make check-metrics` hands this to promtool. */
    const char *path = getenv("HENSEL_TEST_METRICS");
    FILE *sample = path ? fopen(path, "we") : NULL;
    if (sample) {
        fputs(http_get(&d, "/metrics")->body.data, sample);
        fclose(sample);
    }
    daemon_remove(&d);
}

SUITE(metrics, counts_what_happened)
