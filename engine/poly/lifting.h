/* The two ways of Hensel lifting behind hs_hensel_lift, which return false as it does. */
#ifndef HENSEL_POLY_LIFTING_H
#define HENSEL_POLY_LIFTING_H

#include "engine/poly/internal.h"

/* Lifts monic factors of q, all at once, from the precision that they share. */
bool hs_lift_by_newton(hs_poly *factors, slong count, const hs_poly *q, slong precision,
                       hs_context *ctx);

/* Lifts q = a b, with a monic, from at least `width` digits and that many at a time. It is for
 * series whose scalars have banks, and q's degree exceeds a's. */
bool hs_lift_by_blocks(hs_poly *a, hs_poly *b, const hs_poly *q, slong width, slong precision,
                       hs_context *ctx);

#endif
