/* Residue roots in several variables. At depth w, a digit of a root is a form of degree w in pi and
 * t, which is a polynomial of degree at most w in u over the residue field. */
#ifndef HENSEL_MULTIVARIATE_RESIDUE_H
#define HENSEL_MULTIVARIATE_RESIDUE_H

#include "engine/multivariate/poly.h"
#include "engine/poly/residue.h"

/* Replaces the list with the roots of degree at most `depth` of h, in a fixed order. The polynomial
 * h has precision 1, is not zero, and comes from R[y] at that depth: its coefficient of y^j has a
 * degree less than the ring's precision - j depth. */
void hs_multi_residue_roots(hs_factors *roots, const hs_poly *h, slong depth,
                            const hs_multi_ring *ring, hs_context *ctx);

/* The two general methods behind it. They append, and need h(0) not zero. */

/* By FLINT's multivariate factoring. False, with nothing appended, if that gives up or lacks the
 * field: number fields, and extensions of a prime field past one word. */
bool hs_multi_roots_by_factoring(hs_factors *roots, const hs_poly *h, slong depth,
                                 const hs_multi_ring *ring);
/* Over any field, from the power series roots of h's Kronecker substitution. */
void hs_multi_roots_by_series(hs_factors *roots, const hs_poly *h, slong depth,
                              const hs_multi_ring *ring, hs_context *ctx);

#endif
