/* Relations of low degree between fractions with a split denominator: the linear algebra behind
 * the interpolation of a list decoder.
 *
 * Let M be the product of x - nodes[c] over `count` nodes, which may repeat. A fraction T/M modulo
 * polynomials is held as the first `count` terms of its expansion in 1/x, that is as the quotient
 * of x^count T by M, modulo x^count. To multiply it by a polynomial is then a middle product, and
 * nothing is ever divided.
 *
 * A relation of a matrix F of such fractions is a row of polynomials P such that P F has no poles.
 * Its degree is the largest deg P[i] + degrees[i]. */
#ifndef HENSEL_CODING_RELATIONS_H
#define HENSEL_CODING_RELATIONS_H

#include "engine/coding/matrix.h"
#include "engine/poly/tree.h"

typedef struct {
    const void *nodes;
    slong count;
    slong *degrees;  /* of the rows of F; replaced by those of the relations */
    slong bound;     /* relations of this degree or more are dropped */
    bool only_least; /* so are all but one of least degree */
} hs_relation_problem;

/* Initialises `basis` with the wanted rows of a reduced basis of the relations, by Koetter's
 * algorithm: quadratic in the number of nodes. */
void hs_relations_koetter(hs_poly_matrix *basis, const hs_poly_matrix *fractions,
                          const hs_relation_problem *problem, hs_context *ctx);

/* The number of nodes in a leaf that suits fractions of this shape. */
slong hs_relations_block(slong rows, slong columns);

/* The same basis by divide and conquer, with Koetter's algorithm at the leaves of `tree`, which is
 * that of M. */
void hs_relations_basis(hs_poly_matrix *basis, const hs_poly_matrix *fractions,
                        const hs_relation_problem *problem, const hs_tree *tree, hs_context *ctx);

#endif
