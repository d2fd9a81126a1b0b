/* Evaluation and interpolation at points that differ modulo pi, in a ring whose elements are single
 * scalars: a field as a series ring at precision 1, or a p-adic ring. */
#ifndef HENSEL_CODING_POINTS_H
#define HENSEL_CODING_POINTS_H

#include "engine/poly/tree.h"

/* The product of y - points[i], for count >= 1. These points may repeat. */
void hs_points_product(hs_poly *out, const void *points, slong count, const hs_ring *ring,
                       slong precision, hs_context *ctx);

/* The tree of y - points[i], for count >= 1. */
void hs_points_tree(hs_tree *tree, const void *points, slong count, const hs_ring *ring,
                    slong precision, hs_context *ctx);

void hs_points_evaluate(void *values, const hs_poly *f, const hs_tree *tree, hs_context *ctx);

/* weights[i] = 1 / the product of points[i] - points[j] over the other j. */
void hs_points_weights(void *weights, const hs_tree *tree, hs_context *ctx);

/* The polynomial of degree below the number of points that takes these values. */
void hs_points_interpolate(hs_poly *out, const void *values, const hs_tree *tree, hs_context *ctx);

/* Replaces count >= 1 units by their inverses, with one inversion. */
void hs_invert_units(void *units, slong count, const hs_ring *ring, slong precision,
                     hs_context *ctx);

/* A new vector of the entries at these positions. */
void *hs_gather(const void *vec, const slong *positions, slong count, const hs_scalars *s);

#endif
