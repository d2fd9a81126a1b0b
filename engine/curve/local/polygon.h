/* Newton polygons of polynomials that may be truncated (Poteaux and Weimann, Definition 8). */
#ifndef HENSEL_CURVE_POLYGON_H
#define HENSEL_CURVE_POLYGON_H

#include "engine/poly/poly.h"

/* What is `known` of a polynomial whose missing digits are truly zeros. */
#define HS_KNOWN_EXACTLY (WORD_MAX / 4)

/* The terms x^i y^j with m j + q i = l and left <= j <= right. Their roots have valuation m / q. */
typedef struct {
    slong left, right, m, q, l;
} hs_edge;

typedef struct {
    hs_edge *edges; /* those that are certain, from right to left */
    slong count;
    slong size;         /* the right end, at height 0 */
    slong left, height; /* the left end of what is certain */
    slong known;
} hs_polygon;

/* The indices of the vertices of the lower convex hull of the points (j, heights[j]), from left to
 * right, and their number. A negative height stands for no point. */
slong hs_lower_hull(slong *vertices, const slong *heights, slong length);

/* The polygon of the roots of positive valuation, and with `units` also of valuation 0, of a
 * polynomial that is known modulo x^known and is not 0 modulo x. */
void hs_polygon_init(hs_polygon *polygon, const hs_poly *a, slong known, bool units);
void hs_polygon_clear(hs_polygon *polygon);
/* Its `size` alone. */
slong hs_polygon_size(const hs_poly *a, bool units);

/* The greatest valuation, rounded up, of the roots on the edges to the right of column 1. */
slong hs_polygon_last_contact(const hs_polygon *polygon);
/* Whether exactly one root is left of the certain edges, and is 0 as far as the others matter. */
bool hs_polygon_has_zero_root(const hs_polygon *polygon);
/* Whether it accounts for every root. */
bool hs_polygon_is_complete(const hs_polygon *polygon);

/* The characteristic polynomial of an edge (Definition 7), at precision 1. */
void hs_edge_polynomial(hs_poly *out, const hs_poly *a, const hs_edge *edge);

#endif
