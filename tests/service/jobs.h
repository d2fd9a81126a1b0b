/* Jobs whose answers are known, and the steps that most tests take with them. */
#ifndef HENSEL_TESTS_JOBS_H
#define HENSEL_TESTS_JOBS_H

#include "tests/service/client.h"

/* Runs for much longer than any test, in little memory. Takes further fields, each after a comma.
 */
#define ENDLESS_JOB_WITH(fields)                                                                \
    "{\"ring\": \"GF(1000003)[[x]]\", \"polynomial\": \"y^2 - y + x\", \"precision\": 1000000," \
    " \"algorithm\": \"roth-ruckenstein\"" fields "}"
#define ENDLESS_JOB ENDLESS_JOB_WITH("")

/* Takes a moment, and has a result of about 18 bytes for each unit of precision. */
#define LARGE_JOB(precision)                                                                      \
    "{\"ring\": \"GF(1000003)[[x]]\", \"polynomial\": \"y^2 - y + x\", \"precision\": " precision \
    "}"

typedef struct {
    char text[32];
} test_id;

/* A tiny job with the label n and the one root n. These are valid until the next call. */
const char *numbered_job(int n);
const char *numbered_job_with(int n, const char *fields);
const char *numbered_batch(int first, int count); /* JSON Lines */

/* The document must be that of a numbered job that succeeded with the right root. Returns n. */
int assert_solved(const json_t *document);

/* These must be answered with 202. */
test_id submit_job(const test_daemon *daemon, const char *job);
test_id submit_batch(const test_daemon *daemon, const char *jobs);

/* Waits for the job to end in this state, and returns its document. */
const test_reply *await_job(const test_daemon *daemon, test_id id, const char *state);
const test_reply *await_batch(const test_daemon *daemon, test_id id);

/* Waits until a worker of the daemon is computing the job, and returns its process. */
pid_t await_running(const test_daemon *daemon, test_id id);

/* Submits an endless job and waits until it runs. */
test_id occupy_worker(const test_daemon *daemon);

void cancel_job(const test_daemon *daemon, test_id id);
const char *state_of(const test_daemon *daemon, test_id id);

/* A number in /v1/status, or a sample in /metrics (0 if it has none). */
double status_figure(const test_daemon *daemon, const char *path);
double metric(const test_daemon *daemon, const char *sample);

#endif
