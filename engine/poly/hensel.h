/* Hensel lifting of monic factors. */
#ifndef HENSEL_POLY_HENSEL_H
#define HENSEL_POLY_HENSEL_H

#include "engine/poly/residue.h"

/* Lifts monic polynomials of positive degree, in place, from precision 1 to factors of q. Modulo pi
 * their product must divide q, and they must be coprime to each other and to the quotient, whose
 * degree may drop modulo pi. With one factor y^m this is Weierstrass preparation. False, over
 * scalars that are no field, if an inverse modulo pi was not found. */
bool hs_hensel_lift(hs_poly *factors, slong count, const hs_poly *q, slong precision,
                    hs_context *ctx);

/* Splits q into one monic factor per residue root, of that root's multiplicity as degree. The part
 * of q without residue roots is a unit at every point of the ring, so it is not returned. */
bool hs_split_by_roots(hs_poly *factors, const hs_poly *q, const hs_factors *roots, slong precision,
                       hs_context *ctx);

/* Newton's iteration for an inverse modulo a monic polynomial, or for a plain inverse if that is
 * NULL: takes `inverse` from its own precision, at least 1, to the one given. */
void hs_refine_inverse(hs_poly *inverse, const hs_poly *a, const hs_poly *modulus, slong precision,
                       hs_context *ctx);

#endif
