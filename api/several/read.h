#ifndef HENSEL_API_SEVERAL_READ_H
#define HENSEL_API_SEVERAL_READ_H

#include "api/job.h"
#include "engine/multivariate/poly.h"

/* The field "polynomial", text or dense, at the ring's precision. On failure it has refused the
 * job, and `out` must still be cleared. */
bool hs_read_polynomial_in_several_variables(hs_poly *out, hs_job *job, const hs_multi_ring *ring);

#endif
