#include "tests/fuzz/fuzz.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/json/output.h"

static const hs_limits limits = {.max_batch = 4,
                                 .max_nesting = 32,
                                 .max_coefficients = 300,
                                 .max_prime_bits = 80,
                                 .max_result_bytes = 4000};

static void require(json_t *valid, const char *text)
{
    if (!valid) {
        fprintf(stderr, "unacceptable answer: %s\n", text);
        abort();
    }
    json_decref(valid);
}

static void check_problem(const hs_problem *problem)
{
    bool sound = strcmp(problem->code, "internal") != 0 && problem->detail[0];
    require(sound ? json_pack("[s, s]", problem->detail, problem->field) : NULL, problem->detail);
}

/* Over QQ, a short "at" can ask for minutes of work in a number field. It is still read over GF. */
static bool may_take_minutes(const hs_job_summary *job)
{
    size_t size = job->payload_size;
    return strcmp(job->kind, "puiseux") == 0 && memmem(job->payload, size, "\"at\"", 4) &&
           !memmem(job->payload, size, "\"GF(", 4);
}

void fuzz_body(const char *body, size_t size, hs_request_form form)
{
    hs_request request;
    hs_problem problem;
    if (!hs_request_read(&request, &problem, body, size, form, &limits)) {
        check_problem(&problem);
        return;
    }
    for (const hs_job_summary *job = request.jobs; job < request.jobs + request.count; job++) {
        if (may_take_minutes(job))
            continue;
        /* A copy of the exact size shows any reading past the payload. */
        char *payload = malloc(job->payload_size);
        hs_job_outcome outcome;
        memcpy(payload, job->payload, job->payload_size);
        hs_job_run(&outcome, payload, job->payload_size, &limits, NULL);
        if (outcome.succeeded)
            require(json_loadb(outcome.result, outcome.result_size, JSON_REJECT_DUPLICATES, NULL),
                    outcome.result);
        else
            check_problem(&outcome.problem);
        hs_job_outcome_clear(&outcome);
        free(payload);
    }
    hs_request_clear(&request);
}

void fuzz_field(const char *job, const char *field, const uint8_t *data, size_t size)
{
    char *text = strndup((const char *)data, size);
    hs_output body = {0};
    hs_put(&body, job);
    hs_write_string(&body, field, text);
    hs_write_object_end(&body);
    /* This form sends a job to the worker's readers even if the cheap checks would refuse it. */
    fuzz_body(body.data, body.size, size % 2 ? HS_REQUEST_JOB : HS_REQUEST_EACH);
    hs_output_clear(&body);
    free(text);
}
