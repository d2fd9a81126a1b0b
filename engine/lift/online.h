/* On-line multiplication of series, in O(M(n) log n) for n digits. */
#ifndef HENSEL_LIFT_ONLINE_H
#define HENSEL_LIFT_ONLINE_H

#include "engine/scalar/scalar.h"

/* Digits from `length` on are zeros. */
typedef struct {
    const void *digits;
    slong length;
} hs_online_factor;

/* What the products to one precision share. */
typedef struct {
    const hs_scalars *scalars;
    slong precision;
    slong block; /* the shortest block that is worth a fast product; a power of 2 */
    void *buffer;
} hs_online;

void hs_online_init(hs_online *online, const hs_scalars *scalars, slong precision);
void hs_online_clear(hs_online *online);

/* To be called for n = 1, 2, ... as soon as digit n of both factors is known. Reads no later digit,
 * and adds only to sums past n, so the sums may lie in a factor. After it, sum n + 1 holds all the
 * terms a_i b_j of digit n + 1 with i, j >= 1. */
void hs_online_advance(void *sums, hs_online_factor a, hs_online_factor b, slong n,
                       const hs_online *online, hs_context *ctx);

#endif
