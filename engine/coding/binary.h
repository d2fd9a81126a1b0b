/* GF(2^k) for small k, with an element in one word and products from tables of logarithms. The
 * usual form has k words for an element, and takes about k^2 steps to multiply two.
 *
 * It is a ground ring, good for vectors and for arithmetic on polynomials. Nothing that looks at
 * coordinates or at the size of a field (conversion, root finding) may be given it. */
#ifndef HENSEL_CODING_BINARY_H
#define HENSEL_CODING_BINARY_H

#include <stdint.h>

#include "engine/poly/poly.h"

enum {
    HS_CANTOR_DEGREE = 16
};

/* Refers to itself and to the usual form, so it must not be copied or outlive that. */
typedef struct {
    hs_scalars scalars; /* first, so that its operations can find the tables */
    hs_ground_ops ops;
    hs_ring series;
    const hs_scalars *usual;
    const hs_ring *usual_series;
    ulong minpoly; /* as a pattern of k + 1 bits */
    /* power[log[a] + log[b]] = a b. The logarithm of zero is so large that this holds for it too.
     */
    uint32_t *log;
    uint16_t *power;
    uint16_t cantor_basis[HS_CANTOR_DEGREE]; /* in the field of that degree alone */
} hs_binary_field;

/* Whether a field of that size has this form: GF(2^k) for k from 2 to 16. */
bool hs_binary_field_exists(const fmpz_t p, slong degree);

/* False, with nothing to clear, if the field of this series ring does not. */
bool hs_binary_field_init(hs_binary_field *field, const hs_ring *usual_series);
void hs_binary_field_clear(hs_binary_field *field);

/* The field whose `series` this ring is, or NULL. */
const hs_binary_field *hs_binary_field_of(const hs_ring *ring);

void hs_binary_pack(ulong *out, const void *usual, slong length, const hs_binary_field *field);
void hs_binary_unpack(void *usual, const ulong *a, slong length, const hs_binary_field *field);
/* Replace a polynomial by the same one in the other form. */
void hs_binary_pack_poly(hs_poly *a, const hs_binary_field *field);
void hs_binary_unpack_poly(hs_poly *a, const hs_binary_field *field);

/* The `mul` of its operations. */
void hs_binary_mul(const hs_window *out, const hs_grid *a, const hs_grid *b, const hs_scalars *s,
                   hs_context *ctx);

#endif
