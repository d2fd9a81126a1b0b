#include "api/library/hensel.h"

#include <stdlib.h>
#include <string.h>

#include "api/api.h"

struct hensel_answer {
    hs_job_outcome outcome;
};

hensel_answer *hensel_solve(const char *job)
{
    hensel_answer *answer = calloc(1, sizeof *answer);
    if (!answer)
        return NULL;
    if (!job)
        job = "";

    const hs_limits limits = HS_DEFAULT_LIMITS;
    const hs_job_host no_host = {0};
    hs_job_outcome *outcome = &answer->outcome;
    hs_request request;
    if (hs_request_read(&request, &outcome->problem, job, strlen(job), HS_REQUEST_JOB, &limits)) {
        hs_job_run(outcome, request.jobs->payload, request.jobs->payload_size, &limits, &no_host);
        hs_request_clear(&request);
    }
    return answer;
}

const char *hensel_result(const hensel_answer *answer)
{
    return answer->outcome.succeeded ? answer->outcome.result : NULL;
}

const char *hensel_counters(const hensel_answer *answer)
{
    return answer->outcome.succeeded ? answer->outcome.counters : NULL;
}

const char *hensel_error_code(const hensel_answer *answer)
{
    return answer->outcome.succeeded ? NULL : answer->outcome.problem.code;
}

const char *hensel_error_detail(const hensel_answer *answer)
{
    return answer->outcome.succeeded ? NULL : answer->outcome.problem.detail;
}

void hensel_free(hensel_answer *answer)
{
    if (answer)
        hs_job_outcome_clear(&answer->outcome);
    free(answer);
}

const char *hensel_version(void)
{
    return HENSEL_VERSION;
}
