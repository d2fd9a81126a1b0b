/* Local rings in several variables, R = A[[t_1, ..., t_v]] modulo m^precision, where A is K[[x]],
 * Zp or Zq with its uniformiser pi, and m = (pi, t_1, ..., t_v).
 *
 * R is held blown up: t_i = pi u_i. Then m^k becomes pi^k, and R is the subring of A[u] whose digit
 * of pi^k has degree at most k in u. So valuations, truncations and sums are those of A, whatever
 * its characteristic. Nothing of degree `precision` in u can matter, and it is dropped. */
#ifndef HENSEL_MULTIVARIATE_RING_H
#define HENSEL_MULTIVARIATE_RING_H

#include "engine/poly/poly.h"

enum {
    HS_MULTI_MAX_VARIABLES = 16
};

/* The monomials in u are numbered by degree, then as in u_1^2, u_1 u_2, u_2^2. That is the
 * lexicographic order of their tail degrees, where tail degree i is that in u_(i+1) ... u_v. */
typedef struct {
    const hs_ring *base;
    slong variables; /* v */
    slong precision;
    slong monomials; /* of degree less than the precision */
    int *tails;      /* `variables` for each monomial */
    slong *below;    /* monomials in the last v - i variables of degree less than k, by i, then k */
} hs_multi_ring;

/* The digits that an element takes, so that a size can be refused before it is allocated. */
double hs_multi_element_size(slong variables, slong precision);

/* For 1 <= variables <= HS_MULTI_MAX_VARIABLES and precision >= 1. Borrows `base`. */
void hs_multi_ring_init(hs_multi_ring *ring, const hs_ring *base, slong variables, slong precision);
void hs_multi_ring_clear(hs_multi_ring *ring);

static inline const int *hs_monomial_tails(slong monomial, const hs_multi_ring *ring)
{
    return ring->tails + monomial * ring->variables;
}

static inline slong hs_monomial_degree(slong monomial, const hs_multi_ring *ring)
{
    return hs_monomial_tails(monomial, ring)[0];
}

/* How many monomials have a degree less than this one, which may be any integer. */
static inline slong hs_monomials_below(slong degree, const hs_multi_ring *ring)
{
    return ring->below[FLINT_MAX(0, FLINT_MIN(degree, ring->precision))];
}

void hs_monomial_exponents(ulong *exponents, slong monomial, const hs_multi_ring *ring);

/* The next three return -1 if the ring has no such monomial. */
slong hs_monomial_from_exponents(const ulong *exponents, const hs_multi_ring *ring);
slong hs_monomial_product(slong a, slong b, const hs_multi_ring *ring);
slong hs_monomial_quotient(slong a, slong b, const hs_multi_ring *ring);

#endif
