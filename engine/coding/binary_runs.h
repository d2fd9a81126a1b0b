/* What the products over a packed binary field share: runs of elements in 16 bits each. */
#ifndef HENSEL_CODING_BINARY_RUNS_H
#define HENSEL_CODING_BINARY_RUNS_H

#include "engine/coding/binary.h"

enum {
    LANES = 8
};

/* A few elements side by side, at any address. */
typedef uint16_t lanes __attribute__((vector_size(2 * LANES), aligned(2), may_alias));

static inline lanes *lanes_at(const uint16_t *run)
{
    return (lanes *)run;
}

static inline void add_run(uint16_t *out, const uint16_t *a, slong length)
{
    slong i = 0;
    for (; i + LANES <= length; i += LANES)
        *lanes_at(out + i) ^= *lanes_at(a + i);
    for (; i < length; i++)
        out[i] ^= a[i];
}

/* These two are for the field of degree HS_CANTOR_DEGREE. */

void hs_binary_find_cantor_basis(hs_binary_field *field);

/* out += a b, where a is the shorter. */
void hs_binary_addmul_cantor(uint16_t *out, const uint16_t *a, slong a_length, const uint16_t *b,
                             slong b_length, const hs_binary_field *field);

#endif
