/* Three real daemons on one database. */
#include <signal.h>
#include <stdio.h>
#include <string.h>

#include "tests/service/jobs.h"
#include "tests/support/database.h"
#include "tests/support/suite.h"

enum {
    NODES = 3,
    BATCH = 300,
};

static test_daemon nodes[NODES];
static pid_t workers[NODES];
static const char *url;

/* Records every write to a job that has ended or that ends it. */
static const char audit[] =
    "CREATE TABLE public.endings (id text);"
    "CREATE FUNCTION note_ending() RETURNS trigger LANGUAGE plpgsql AS"
    " 'BEGIN INSERT INTO public.endings VALUES (new.id); RETURN NULL; END';"
    "CREATE TRIGGER audit AFTER UPDATE ON hensel.jobs FOR EACH ROW"
    " WHEN (old.state >= 2 OR new.state >= 2) EXECUTE FUNCTION note_ending()";

/* All at once, on an empty database. */
static void start_nodes(const int worker_counts[NODES])
{
    url = test_new_database();
    for (int i = 0; i < NODES; i++) {
        char flags[400];
        snprintf(flags, sizeof flags, "--db %s --workers %d", url, worker_counts[i]);
        daemon_launch(&nodes[i], flags);
    }
    for (int i = 0; i < NODES; i++)
        daemon_await(&nodes[i]);
    test_sql(url, audit);
}

static void remove_nodes(void)
{
    for (int i = 0; i < NODES; i++)
        daemon_remove(&nodes[i]);
}

static void signal_workers(int signal, int first)
{
    for (int i = first; i < NODES; i++)
        ck_assert_int_eq(kill(workers[i], signal), 0);
}

/* Leaves each node in the middle of a batch, with a job that its stopped worker has not done. */
static test_id start_batch_and_hold_it(void)
{
    start_nodes((const int[]){1, 1, 1});
    for (int i = 0; i < NODES; i++)
        workers[i] = (pid_t)status_figure(&nodes[i], "workers.0.pid");
    signal_workers(SIGSTOP, 0);
    test_id batch = submit_batch(&nodes[0], numbered_batch(0, BATCH));
    EVENTUALLY(test_sql(url, "SELECT count(DISTINCT node) FROM hensel.jobs") == NODES);
    return batch;
}

/* Returns how many jobs needed more than one attempt. */
static int assert_each_ended_once(const test_daemon *node, test_id batch)
{
    await_batch(node, batch);
    const json_t *documents = http_get(node, "/v1/batches/%s/results", batch.text)->json;
    ck_assert_int_eq(json_array_size(documents), BATCH);
    int repeated = 0;
    for (int n = 0; n < BATCH; n++) {
        ck_assert_int_eq(assert_solved(json_array_get(documents, n)), n);
        repeated += json_integer_value(json_at(json_array_get(documents, n), "attempts")) > 1;
    }
    ck_assert_int_eq(test_sql(url, "SELECT count(*) FROM endings"), BATCH);
    ck_assert(status_figure(node, "jobs.succeeded") == BATCH);
    return repeated;
}

static size_t nodes_listed(const test_daemon *node)
{
    return json_array_size(json_at(http_get(node, "/v1/status")->json, "nodes"));
}

START_TEST(nodes_that_start_together_share_a_batch)
{
    test_id batch = start_batch_and_hold_it();
    signal_workers(SIGCONT, 0);
    assert_each_ended_once(&nodes[2], batch);
    for (int i = 0; i < NODES; i++)
        EVENTUALLY(nodes_listed(&nodes[i]) == NODES);
    daemon_stop(&nodes[0]);
    ck_assert_int_eq(nodes_listed(&nodes[1]), NODES - 1);
    remove_nodes();
}
END_TEST

START_TEST(any_node_answers_for_any_job)
{
    start_nodes((const int[]){0, 0, 1});
    const test_daemon *front = &nodes[0], *other = &nodes[1], *solver = &nodes[2];
    test_id endless = submit_job(front, ENDLESS_JOB);
    await_running(solver, endless);
    EVENTUALLY(number_at(http_get(other, "/v1/jobs/%s", endless.text), "progress") > 0);

    const char *key = "Idempotency-Key: once";
    const test_reply *first = http_request(front, "POST", "/v1/jobs", numbered_job(7), key);
    const test_reply *again = http_request(other, "POST", "/v1/jobs", numbered_job(7), key);
    ck_assert_str_eq(text_at(ASSERT_STATUS(first, 202), "id"), text_at(again, "id"));
    ASSERT_STATUS(http_request(solver, "POST", "/v1/jobs", numbered_job(8), key), 422);

    /* The wait is far longer than the test may take, so only a wake-up can end it. */
    char request[200];
    test_id next;
    snprintf(next.text, sizeof next.text, "%s", text_at(first, "id"));
    snprintf(request, sizeof request,
             "GET /v1/jobs/%s?wait=3000 HTTP/1.1\r\nHost: localhost\r\n\r\n", next.text);
    int waiting = raw_connect(front, request);
    EVENTUALLY(status_figure(front, "waiting_clients") == 1);
    cancel_job(other, endless);
    ck_assert_int_eq(raw_status(waiting), 200);
    ck_assert_int_eq(assert_solved(await_job(other, next, "succeeded")->json), 7);

    ck_assert_int_lt(http_delete_job(other, next.text)->status, 300);
    ASSERT_STATUS(http_get(front, "/v1/jobs/%s", next.text), 404);
    remove_nodes();
}
END_TEST

START_TEST(a_killed_nodes_jobs_move)
{
    test_id batch = start_batch_and_hold_it();
    daemon_kill(&nodes[0]);
    /* With a heartbeat a second from the others, this bounds the move by 15 seconds. */
    ck_assert_int_lt(test_sql(url, "SELECT extract(epoch FROM max(lease_until) - clock_timestamp())"
                                   " FROM hensel.jobs"),
                     13);
    signal_workers(SIGCONT, 1);
    ck_assert_int_ge(assert_each_ended_once(&nodes[1], batch), 1);
    EVENTUALLY(nodes_listed(&nodes[2]) == NODES - 1);
    remove_nodes();
}
END_TEST

START_TEST(a_thawed_nodes_late_result_is_dropped)
{
    test_id batch = start_batch_and_hold_it();
    /* Its worker goes on, so the node wakes up with a result in hand. */
    kill(nodes[0].pid, SIGSTOP);
    signal_workers(SIGCONT, 0);
    ck_assert_int_ge(assert_each_ended_once(&nodes[1], batch), 1);

    kill(nodes[0].pid, SIGCONT);
    EVENTUALLY(nodes_listed(&nodes[1]) == NODES);
    daemon_stop(&nodes[1]);
    daemon_stop(&nodes[2]);
    EVENTUALLY(http_get(&nodes[0], "/readyz")->status == 200);
    assert_solved(await_job(&nodes[0], submit_job(&nodes[0], numbered_job(1)), "succeeded")->json);
    ck_assert_int_eq(test_sql(url, "SELECT count(*) FROM endings"), BATCH + 1);
    remove_nodes();
}
END_TEST

START_TEST(nodes_outlive_a_restart_of_the_database)
{
    test_id batch = start_batch_and_hold_it();
    test_stop_cluster();
    signal_workers(SIGCONT, 0);
    int statuses[NODES][5];
    for (int i = 0; i < NODES; i++) {
        statuses[i][0] = http_post(&nodes[i], numbered_job(1), "/v1/jobs")->status;
        statuses[i][1] = http_post(&nodes[i], "", "/v1/batches/%s/cancel", batch.text)->status;
        statuses[i][2] = http_get(&nodes[i], "/v1/batches/%s/results", batch.text)->status;
        statuses[i][3] = http_get(&nodes[i], "/v1/status")->status;
        statuses[i][4] = http_get(&nodes[i], "/healthz")->status;
    }
    /* Before any assertion, since later tests need the server. */
    test_start_cluster();
    for (int i = 0; i < NODES; i++) {
        for (int route = 0; route < 5; route++)
            ck_assert_int_eq(statuses[i][route], route < 4 ? 503 : 200);
        EVENTUALLY(http_get(&nodes[i], "/readyz")->status == 200);
    }
    assert_each_ended_once(&nodes[1], batch);
    remove_nodes();
}
END_TEST

SUITE(nodes, nodes_that_start_together_share_a_batch, any_node_answers_for_any_job,
      a_killed_nodes_jobs_move, a_thawed_nodes_late_result_is_dropped,
      nodes_outlive_a_restart_of_the_database)
