/* The true roots of an exact polynomial in K[[x]] or Zq. */
#ifndef HENSEL_LIFT_H
#define HENSEL_LIFT_H

#include "engine/poly/residue.h"

typedef enum {
    HS_LIFT_AUTO,
    HS_LIFT_NEWTON,
    HS_LIFT_RELAXED,
} hs_lift_algorithm;

typedef struct {
    /* A constant. Its precision is at least the one asked for, and enough to tell the root from
     * the others of its factor. */
    hs_poly value;
    slong multiplicity;
    slong factor; /* the index of the factor f of which it is a simple root */
    slong slope;  /* the valuation of f' at the root */
} hs_true_root;

/* All zeros is ready to be an output. Refers to itself, so it is never copied. */
typedef struct {
    hs_true_root *roots;
    slong count, allocated;
    const char *method; /* the last of "newton", "relaxed", "trees", "recurrence" that ran */
    /* Exact polynomials over `exact`, whose product is q up to a factor free of y. */
    hs_factors factors;
    hs_ring exact; /* the series over the ring's storage */
} hs_true_roots;

void hs_true_roots_clear(hs_true_roots *roots);

/* Finds the roots of q in the ring, modulo pi^precision, sorted by that value and then by
 * multiplicity. q is exact (see exact.h) and not zero: in K[x][y] for K[[x]], and in Z[a][y] or
 * Q(a)[y] for Zq. If `start`, a constant over the ring, is not NULL, only the roots with its
 * residue are found. Every algorithm gives the same roots. */
void hs_lift(hs_true_roots *out, const hs_poly *q, const hs_ring *ring, const hs_poly *start,
             slong precision, hs_lift_algorithm algorithm, hs_context *ctx);

/* Checks on FLINT's own products that the factors multiply to q, and by Hensel's lemma that each
 * value agrees with a root of its factor, no two with the same one. It cannot see a missing root.
 */
bool hs_lift_verify(const hs_true_roots *roots, const hs_poly *q, slong precision);

#endif
