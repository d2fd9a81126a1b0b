/* The cheap checks on a job: linear in its size, and without FLINT. */
#ifndef HENSEL_API_CHECK_H
#define HENSEL_API_CHECK_H

#include "api/job.h"

/* Makes all the checks but that of the polynomial, and fills in the job up to the members for
 * `run`. On entry the job is zeros but for `limits` and `problem`. Clear job->spec afterwards. */
bool hs_job_prepare(hs_job *job, hs_json object);
/* What reading would refuse in the polynomial, as far as that shows without arithmetic. */
bool hs_check_polynomial(hs_job *job);

/* The parts of hs_job_prepare: sets the kind, then the fields, each known, of its type, and once.
 */
bool hs_collect_fields(hs_job *job, hs_json object);

/* Whether the value is this name, in any letter case, with any spaces around it. */
bool hs_names_choice(hs_json value, const char *name);

/* The candidate closest to a misspelt word. Start from all zeros. */
typedef struct {
    const char *name;
    int distance;
} hs_nearest;

void hs_nearest_consider(hs_nearest *nearest, const char *word, const char *candidate);

#endif
