/* Curves through the symbols of a word: the first step of a list decoder over a field. */
#ifndef HENSEL_CODING_INTERPOLATE_H
#define HENSEL_CODING_INTERPOLATE_H

#include "engine/coding/matrix.h"
#include "engine/coding/points.h"

/* A word less the codeword that agrees with it at the first `dimension` points. The conditions at
 * those points then hold by construction, which is most of them in a code of high rate. The word's
 * own interpolant is message + head * quotient. */
typedef struct {
    hs_poly message, quotient;
    hs_poly head, tail; /* they vanish at those points, and at the others */
    const void *tail_points;
} hs_reencoded_word;

/* The dimension may be 0. The values of the points are borrowed. */
void hs_reencode(hs_reencoded_word *out, const void *symbols, hs_points *points, slong dimension,
                 hs_context *ctx);
void hs_reencoded_word_clear(hs_reencoded_word *word);

/* What is asked of q(x, y). Its weighted degree bounds that of A^degree q(x, B / A). */
typedef struct {
    slong multiplicity;           /* at each point and symbol */
    slong degree;                 /* in y */
    slong numerator, denominator; /* bounds on the degrees of B and A */
    slong bound;                  /* above the weighted degree */
    bool one_by_one;              /* Koetter's algorithm alone, with no divide and conquer */
} hs_interpolation;

/* Both of these need a word with a tail of positive degree. */

/* An exact q of least weighted degree, for a shape that has one other than zero. */
void hs_interpolate(hs_poly *q, const hs_reencoded_word *word, const hs_interpolation *shape,
                    hs_context *ctx);

/* Initialises `basis` with the rows of a reduced basis that are within the bound, or with the least
 * alone. Entry i is the coefficient of y^i, over head^max(multiplicity - i, 0). `degrees` has room
 * for shape->degree + 1 rows, and gets their weighted degrees. */
void hs_interpolation_basis(hs_poly_matrix *basis, slong *degrees, const hs_reencoded_word *word,
                            const hs_interpolation *shape, bool only_least, hs_context *ctx);

#endif
