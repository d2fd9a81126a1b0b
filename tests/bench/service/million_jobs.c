/* Status, listing and claiming with a million jobs stored: 400,000 cancelled, then 600,000 queued,
 * of one owner, and last a few of another. */
#include "storage/store.h"
#include "tests/bench/service/figures.h"

static test_daemon d;

static bool count_job(void *count, const hs_stored_job *job)
{
    *(int *)count += job->payload.size > 0;
    return true;
}

static double claim_seconds(void)
{
    enum {
        CLAIMS = 500
    };
    char error[HS_STORE_ERROR_SIZE];
    hs_store *store = hs_store_open(error, daemon_path(&d, "hensel.db"), HS_STORE_WRITE);
    ck_assert_msg(store, "%s", error);
    double times[CLAIMS];
    int claimed = 0;
    for (int i = 0; i < CLAIMS; i++) {
        double start = hs_clock();
        store->ops->begin(store, true);
        store->ops->claim(store, &(hs_claim){.node = "", .now = 1, .most_jobs = 1}, count_job,
                          &claimed);
        hs_store_status status = store->ops->commit(store);
        times[i] = hs_clock() - start;
        ck_assert_int_eq(status, HS_STORE_OK);
    }
    ck_assert_int_eq(claimed, CLAIMS);
    store->ops->close(store);
    return quantile(times, CLAIMS, 0.5);
}

static double slowest_listing(test_id batch)
{
    const char *const tokens[] = {"a", "e", "r"}, *const states[] = {"", "queued", "failed",
                                                                     "cancelled"};
    double slowest = 0;
    for (int n = 0; n < 3 * 4 * 2 * 2; n++) {
        char path[128];
        snprintf(path, sizeof path, "/v1/jobs?state=%s&order=%s&batch=%s", states[n / 3 % 4],
                 n / 12 % 2 ? "newest" : "oldest", n / 24 ? batch.text : "");
        d.token = tokens[n % 3];
        double seconds = get_seconds(&d, path, 21);
        slowest = seconds > slowest ? seconds : slowest;
    }
    return slowest;
}

START_TEST(a_million_jobs_stored)
{
    daemon_write(&d, "tokens", "ada a\nemmy e\nroot r admin\n");
    daemon_start(&d, "--workers 0 --tokens tokens");
    d.token = "a";
    test_id batch;
    double start = hs_clock();
    for (int i = 0; i < 10; i++) {
        batch = submit_batch(&d, numbered_batch(0, 100000));
        if (i < 4)
            ASSERT_STATUS(http_post(&d, "", "/v1/batches/%s/cancel", batch.text), 200);
    }
    show_at_most("storing a million jobs and cancelling 400,000", hs_clock() - start, 0, "s");
    d.token = "e";
    submit_batch(&d, numbered_batch(0, 5));
    d.token = "r";
    ck_assert(status_figure(&d, "jobs.queued") == 600005);

    show_at_most("then `/v1/status`", 1e3 * get_seconds(&d, "/v1/status", 101), 5, "ms");
    show_at_most("then `/metrics`", 1e3 * get_seconds(&d, "/metrics", 101), 5, "ms");
    show_at_most("then a page of 100 jobs, slowest of 48 filters", 1e3 * slowest_listing(batch), 5,
                 "ms");
    daemon_stop(&d);
    show_at_most("then claiming a job, with its commit", 1e3 * claim_seconds(), 5, "ms");
    daemon_remove(&d);
}

SUITE(million, a_million_jobs_stored)
