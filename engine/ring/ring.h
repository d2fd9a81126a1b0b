/* Complete discrete valuation rings with a uniformiser pi: K[[x]], and Zp with its unramified
 * extensions. An element modulo pi^n is hs_ring_width(n) scalars of hs_ring_scalars(n): the n
 * coefficients of a series, or one residue modulo p^n. */
#ifndef HENSEL_RING_H
#define HENSEL_RING_H

#include "engine/scalar/scalar.h"

typedef struct hs_ring hs_ring;

typedef struct {
    const hs_scalars *(*scalars)(const hs_ring *ring, slong precision);
    /* out = pi^shift a for `count` elements, dropping the digits that fall below pi^0. The output
     * holds zeros on entry. */
    void (*mul_pi)(void *out, slong out_precision, const void *a, slong precision, slong count,
                   slong shift, const hs_ring *ring);
    /* The lesser of `bound` and the valuation of one element, with bound <= its precision. */
    slong (*valuation)(const void *a, slong bound, const hs_ring *ring);
} hs_ring_ops;

struct hs_ring {
    const hs_ring_ops *ops;
    bool is_series;
    const hs_scalars *storage; /* K for a series ring; Z or the tower over Z for a p-adic one */
    fmpz_t prime;              /* the characteristic of the residue field */
    ulong serial;              /* tells p-adic rings apart in the cache of their quotients */
};

/* K[[x]]. Any coefficient ring will do for arithmetic; roots need a field. Borrows `field`. */
void hs_ring_init_series(hs_ring *ring, const hs_scalars *field);
/* The p-adic completion of `order`, which is Z (for Zp) or extensions over Z, as Z[a]/(minpoly)
 * with minpoly irreducible modulo p (for Zq). Borrows `order`. */
void hs_ring_init_padic(hs_ring *ring, const fmpz_t p, const hs_scalars *order);
void hs_ring_clear(hs_ring *ring);

static inline slong hs_ring_width(const hs_ring *ring, slong precision)
{
    return ring->is_series ? precision : FLINT_MIN(precision, 1);
}

/* The scalars of elements modulo pi^precision, precision >= 1; at precision 1, the residue field.
 * For a p-adic ring they come from a small cache of the calling thread, so ask again rather than
 * keep the pointer across work at other precisions. */
static inline const hs_scalars *hs_ring_scalars(const hs_ring *ring, slong precision)
{
    return ring->ops->scalars(ring, precision);
}

#endif
