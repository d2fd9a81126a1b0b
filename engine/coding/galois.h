/* What the algorithms over a Galois ring share. The ring is a p-adic one at a fixed precision. */
#ifndef HENSEL_CODING_GALOIS_H
#define HENSEL_CODING_GALOIS_H

#include "engine/roots/roots.h"

/* The polynomial over `ring` with these coefficients, converted coordinate by coordinate. */
void hs_poly_from_scalars(hs_poly *out, const hs_ring *ring, slong precision, const void *vec,
                          slong length, const hs_scalars *from);

/* The two ways of hs_galois_polynomial_roots. Both append, in any order. */
void hs_galois_roots_digits(hs_root_set *set, const hs_poly *q, const hs_ring *padic,
                            slong exponent, slong bound, hs_context *ctx);
void hs_galois_roots_blq(hs_root_set *set, const hs_poly *q, const hs_ring *padic, slong exponent,
                         slong bound, hs_roots_algorithm solver, hs_context *ctx);

/* Lifts `root`, a simple root modulo p of the sum of coefficients[j] y^j, to the precision. False
 * if the lift is no polynomial of degree at most `bound`. */
bool hs_galois_lift_root(hs_poly *root, const hs_poly *coefficients, slong length, slong bound,
                         slong precision, hs_context *ctx);

#endif
