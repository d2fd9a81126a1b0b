/* Between the blown-up form and terms in the ring's own variables. These are x, t_1, ..., t_v over
 * A = K[[x]], and t_1, ..., t_v over Zp and Zq. */
#ifndef HENSEL_MULTIVARIATE_TERMS_H
#define HENSEL_MULTIVARIATE_TERMS_H

#include "engine/multivariate/poly.h"

/* sum += a y^degree times the variables to these exponents, at the ring's precision, which the
 * sum must have, and over Zp and Zq a too. It costs the size of a alone, so that a long sum stays
 * linear: for that, `sum` is left with spare rows of zeros, and must be normalised after its last
 * term. */
void hs_multi_add_term(hs_poly *sum, const hs_poly *a, slong degree, const ulong *exponents,
                       const hs_multi_ring *ring);

/* Calls `visit` for each term of an element of R, by rising degree and then as in s^2, s t, t^2,
 * until it returns false. The coefficient is a scalar of the base's storage. Over Zp and Zq, that
 * of a monomial of degree k is reduced modulo p^(a's precision - k). */
typedef bool (*hs_term_visitor)(void *data, const void *coefficient, const ulong *exponents);
void hs_multi_for_each_term(hs_term_visitor visit, void *data, const hs_poly *a,
                            const hs_multi_ring *ring);

#endif
