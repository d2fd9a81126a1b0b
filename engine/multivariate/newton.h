/* Many digits at once, for a residue root that is simple or whose cluster stays together. */
#ifndef HENSEL_MULTIVARIATE_NEWTON_H
#define HENSEL_MULTIVARIATE_NEWTON_H

#include "engine/multivariate/poly.h"

/* Lifts a simple residue root of q at this depth, in place, to `precision` digits or until the next
 * digit would leave R. Returns the number of digits, which is the root's new precision. */
slong hs_multi_newton(hs_poly *root, const hs_poly *q, slong depth, slong precision,
                      const hs_multi_ring *ring, hs_context *ctx);

/* Extends a residue root of q of this multiplicity by a guess that is right for as long as all
 * those roots agree. Leaves it as it is if the characteristic divides the multiplicity. */
void hs_multi_guess_cluster(hs_poly *root, const hs_poly *q, slong multiplicity, slong depth,
                            const hs_multi_ring *ring, hs_context *ctx);

/* For q = p(root + pi y), the number of further depths at which the residue polynomial is not zero
 * and has only the root 0, still of this multiplicity. */
slong hs_multi_idle_depths(const hs_poly *q, slong multiplicity, const hs_multi_ring *ring);

#endif
