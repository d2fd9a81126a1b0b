/* Elements of a ring in several variables, into job->out. */
#ifndef HENSEL_API_SEVERAL_PRINT_H
#define HENSEL_API_SEVERAL_PRINT_H

#include "api/job.h"
#include "engine/multivariate/poly.h"

/* In full, lowest degree first: "1 + 2*s + s*t". */
void hs_write_multi_element(hs_job *job, const char *key, const hs_poly *a,
                            const hs_multi_ring *ring);
/* For people, a class by its first terms: "1 + 2*s + ... + O(s, t)^40". The center's precision is
 * the order. */
void hs_write_multi_class(hs_job *job, const char *key, const hs_poly *center,
                          const hs_multi_ring *ring);

#endif
