/* Small rings whose elements can be listed, for the tests of engine/coding. */
#ifndef HENSEL_TESTS_CODING_SMALL_RINGS_H
#define HENSEL_TESTS_CODING_SMALL_RINGS_H

#include "engine/poly/poly.h"

/* GR(p^exponent, degree), or the field for exponent 1. It must not be copied. */
typedef struct {
    ulong p;
    slong exponent, degree;
    hs_scalars integers, order, residues, extension;
    const hs_scalars *scalars;
    hs_ring series, padic;
} test_galois_ring;

/* The minimal polynomial is the first irreducible one, in the order of test_galois_element. */
void test_galois_ring_init(test_galois_ring *ring, ulong p, slong exponent, slong degree);
void test_galois_ring_clear(test_galois_ring *ring);

/* The vector whose ground coordinates are the digits of `index` in that base. */
void test_galois_element(void *out, slong length, ulong index, ulong base, const hs_scalars *s);

/* Horner's rule, scalar by scalar. */
void test_horner(void *out, const void *coefficients, slong length, const void *point,
                 const hs_scalars *s);

#endif
