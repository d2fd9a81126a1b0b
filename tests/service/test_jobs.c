/* The routes of single jobs. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tests/service/jobs.h"
#include "tests/support/suite.h"

static test_daemon d;

START_TEST(solves_while_the_client_waits)
{
    daemon_start(&d, "");
    const char *job =
        "{\"ring\": \"QQ[[x]]\", \"polynomial\": \"y^3 - (1+x)*y^2 + x^3\", \"precision\": 4}";
    const test_reply *reply = ASSERT_STATUS(http_post(&d, job, "/v1/jobs?wait=120"), 200);
    ck_assert_str_eq(text_at(reply, "state"), "succeeded");
    ck_assert_str_eq(text_at(reply, "kind"), "roots");
    ck_assert_str_eq(text_at(reply, "result.roots.0.text"), "1 + x - x^3 + O(x^4)");
    ck_assert(number_at(reply, "attempts") == 1);
    ck_assert_str_le(text_at(reply, "created_at"), text_at(reply, "started_at"));
    ck_assert_str_le(text_at(reply, "started_at"), text_at(reply, "finished_at"));
    ck_assert(number_at(reply, "cost.queue_seconds") > 0);
    ck_assert(number_at(reply, "cost.cpu_seconds") > 0);
    ck_assert(number_at(reply, "cost.wall_seconds") >= number_at(reply, "cost.solve_seconds"));
    ck_assert(number_at(reply, "cost.peak_memory_bytes") > 1e6);
    ck_assert(number_at(reply, "cost.counters.residue_root_findings") > 0);

    const char *id = text_at(reply, "id");
    ck_assert_str_eq(http_get(&d, "/v1/jobs/%s", id)->body.data, reply->body.data);
    ck_assert_str_eq(text_at(http_get(&d, "/v1/jobs/%s/input", id), "ring"), "QQ[[x]]");
    const test_reply *brief = http_get(&d, "/v1/jobs/%s?result=false", id);
    ck_assert(!json_at(brief->json, "result") && number_at(brief, "result_bytes") > 50);
    daemon_remove(&d);
}

START_TEST(acknowledges_with_a_location)
{
    daemon_start(&d, "--workers 0");
    const char *const paths[] = {"/v1/jobs?wait=", "/v1/jobs?wait=0", "/v1/jobs?wait=0.02"};
    for (int i = 0; i < 3; i++) {
        const test_reply *reply =
            ASSERT_STATUS(http_post(&d, numbered_job(i), "%s", paths[i]), 202);
        char location[128];
        snprintf(location, sizeof location, "Location: /v1/jobs/%s\r\n", text_at(reply, "id"));
        ck_assert_ptr_nonnull(strstr(reply->headers.data, location));
        ck_assert_str_eq(text_at(reply, "state"), "queued");
        const test_reply *later = http_get(&d, "/v1/jobs/%s?wait=0.01", text_at(reply, "id"));
        ck_assert_str_eq(ASSERT_STATUS(later, 200)->body.data, reply->body.data);
    }
    ck_assert(status_figure(&d, "jobs.queued") == 3);
    daemon_remove(&d);
}

START_TEST(refuses_bad_requests_and_stores_nothing)
{
    daemon_start(&d, "");
    ASSERT_PROBLEM(http_post(&d, "", "/v1/jobs"), 400, "invalid_json", "");
    ASSERT_PROBLEM(http_post(&d, "{\"ring\":", "/v1/jobs"), 400, "invalid_json", "");
    ASSERT_PROBLEM(http_post(&d, numbered_job_with(1, ", \"priorty\": 1"), "/v1/jobs"), 400,
                   "invalid_job", "priority");
    ASSERT_PROBLEM(http_post(&d, numbered_job(1), "/v1/jobs?wait=soon"), 400, "invalid_request",
                   "soon");
    ASSERT_PROBLEM(http_post(&d, numbered_job(1), "/v1/jobs?wait=-1"), 400, "invalid_request",
                   "-1");
    ASSERT_PROBLEM(http_post(&d, numbered_job(1), "/v1/jobs?wiat=1"), 400, "invalid_request",
                   "wait");
    ASSERT_PROBLEM(http_get(&d, "/v1/jobs?state=done"), 400, "invalid_request", "succeeded");
    ASSERT_PROBLEM(http_get(&d, "/v1/jobs?limit=0"), 400, "invalid_request", "limit");
    ASSERT_PROBLEM(http_get(&d, "/v1/jobs?after=%%27"), 400, "invalid_request", "after");
    ASSERT_PROBLEM(http_get(&d, "/v1/jobs/nonesuch"), 404, "not_found", "job");
    ASSERT_PROBLEM(http_get(&d, "/v1/jobs/%026d?wait=100", 0), 404, "not_found", "job");
    ASSERT_PROBLEM(http_post(&d, "", "/v1/jobs/%026d/cancel", 0), 404, "not_found", "job");
    ASSERT_PROBLEM(http_get(&d, "/v1/%%ff%%22%%0a"), 404, "not_found", "route");
    const test_reply *reply = http_request(&d, "PUT", "/v1/jobs", "{}", NULL);
    ASSERT_PROBLEM(reply, 405, "method_not_allowed", "POST");
    ck_assert_ptr_nonnull(strstr(reply->headers.data, "Allow: POST, GET, HEAD"));
    ASSERT_STATUS(http_request(&d, "HEAD", "/v1/status", NULL, NULL), 200);
    ck_assert_uint_eq(json_array_size(json_at(http_get(&d, "/v1/jobs")->json, "jobs")), 0);
    daemon_remove(&d);
}

START_TEST(a_costly_check_fails_the_job)
{
    daemon_start(&d, "");
    test_id id = submit_job(
        &d, "{\"ring\": \"Zp(1000000016000000063)\", \"polynomial\": \"y\", \"precision\": 3}");
    const test_reply *reply = await_job(&d, id, "failed");
    ck_assert_str_eq(text_at(reply, "error.code"), "invalid_ring");
    ck_assert_ptr_nonnull(strstr(text_at(reply, "error.detail"), "prime"));
    ck_assert_ptr_null(json_at(reply->json, "result"));
    daemon_remove(&d);
}

static void assert_pages(const char *query, const char *labels)
{
    char seen[64] = "", after[32] = "";
    do {
        const test_reply *page = http_get(&d, "/v1/jobs?limit=2&after=%s&%s", after, query);
        const json_t *jobs = json_at(ASSERT_STATUS(page, 200)->json, "jobs");
        ck_assert(json_array_size(jobs) == 1 || json_array_size(jobs) == 2);
        for (size_t i = 0; i < json_array_size(jobs); i++) {
            ck_assert_ptr_null(json_at(json_array_get(jobs, i), "result"));
            seen[strlen(seen)] = json_string_value(json_at(json_array_get(jobs, i), "label"))[0];
        }
        snprintf(after, sizeof after, "%s", text_at(page, "next"));
    } while (after[0]);
    ck_assert_str_eq(seen, labels);
}

START_TEST(lists_in_pages)
{
    daemon_start(&d, "");
    await_job(&d, submit_job(&d, numbered_job(1)), "succeeded");
    test_id batch = submit_batch(&d, numbered_batch(2, 3));
    await_batch(&d, batch);
    test_id endless = submit_job(&d, ENDLESS_JOB_WITH(", \"label\": \"5\""));
    EVENTUALLY(strcmp(state_of(&d, endless), "running") == 0);
    submit_job(&d, numbered_job(6));

    assert_pages("state=&batch=", "123456");
    assert_pages("order=newest", "654321");
    assert_pages("state=succeeded", "1234");
    assert_pages("state=running", "5");
    assert_pages("state=queued", "6");
    char query[64];
    snprintf(query, sizeof query, "batch=%s&state=succeeded", batch.text);
    assert_pages(query, "234");
    daemon_remove(&d);
}

START_TEST(cancels_and_deletes)
{
    daemon_start(&d, "");
    test_id running = submit_job(&d, ENDLESS_JOB);
    pid_t worker = await_running(&d, running);
    test_id queued = submit_job(&d, numbered_job(1)), next = submit_job(&d, numbered_job(2));
    ASSERT_PROBLEM(http_delete_job(&d, running.text), 409, "conflict", "cancel");
    cancel_job(&d, queued);
    cancel_job(&d, running);
    cancel_job(&d, running);

    assert_solved(await_job(&d, next, "succeeded")->json);
    ck_assert(!process_is_alive(worker));
    ck_assert(number_at(await_job(&d, queued, "cancelled"), "attempts") == 0);
    assert_solved(http_post(&d, "", "/v1/jobs/%s/cancel", next.text)->json);
    ASSERT_STATUS(http_delete_job(&d, next.text), 204);
    ASSERT_PROBLEM(http_delete_job(&d, next.text), 404, "not_found", "job");
    ck_assert(status_figure(&d, "jobs.cancelled") == 2 && status_figure(&d, "jobs.succeeded") == 0);
    daemon_remove(&d);
}

START_TEST(shows_progress)
{
    daemon_start(&d, "");
    test_id id = submit_job(&d, ENDLESS_JOB);
    await_running(&d, id);
    double first = number_at(http_get(&d, "/v1/jobs/%s", id.text), "progress");
    ck_assert(first > 0 && first < 1);
    EVENTUALLY(number_at(http_get(&d, "/v1/jobs?state=running"), "jobs.0.progress") > first);
    daemon_remove(&d);
}

START_TEST(an_idempotency_key_survives_a_restart)
{
    daemon_start(&d, "");
    const char *key = "Idempotency-Key: '); DROP TABLE jobs; --";
    const test_reply *first = http_request(&d, "POST", "/v1/jobs", numbered_job(1), key);
    const test_reply *batch =
        http_request(&d, "POST", "/v1/batches", numbered_batch(2, 2), "Idempotency-Key: b");
    ASSERT_STATUS(first, 202);
    ASSERT_STATUS(batch, 202);
    daemon_kill(&d);
    daemon_start(&d, "");

    const test_reply *again = http_request(&d, "POST", "/v1/jobs?wait=120", numbered_job(1), key);
    ck_assert_str_eq(text_at(ASSERT_STATUS(again, 200), "id"), text_at(first, "id"));
    assert_solved(again->json);
    again = http_request(&d, "POST", "/v1/batches", numbered_batch(2, 2), "Idempotency-Key: b");
    ck_assert_str_eq(text_at(ASSERT_STATUS(again, 202), "id"), text_at(batch, "id"));
    ASSERT_PROBLEM(http_request(&d, "POST", "/v1/jobs", numbered_job(2), key), 422,
                   "idempotency_mismatch", "another request");
    ASSERT_PROBLEM(http_request(&d, "POST", "/v1/batches", numbered_job(1), key), 422,
                   "idempotency_mismatch", "another request");
    ck_assert_uint_eq(json_array_size(json_at(http_get(&d, "/v1/jobs")->json, "jobs")), 3);
    daemon_remove(&d);
}

SUITE(jobs, solves_while_the_client_waits, acknowledges_with_a_location,
      refuses_bad_requests_and_stores_nothing, a_costly_check_fails_the_job, lists_in_pages,
      cancels_and_deletes, shows_progress, an_idempotency_key_survives_a_restart)
