/* Matrices of polynomials in one variable over a field: hs_poly at precision 1. */
#ifndef HENSEL_CODING_MATRIX_H
#define HENSEL_CODING_MATRIX_H

#include "engine/poly/poly.h"

typedef struct {
    const hs_ring *ring;
    hs_poly *entries; /* row by row */
    slong rows, columns;
} hs_poly_matrix;

/* A matrix of zeros. */
void hs_poly_matrix_init(hs_poly_matrix *matrix, const hs_ring *ring, slong rows, slong columns);
void hs_poly_matrix_clear(hs_poly_matrix *matrix);

static inline hs_poly *hs_poly_matrix_entry(const hs_poly_matrix *matrix, slong row, slong column)
{
    return matrix->entries + row * matrix->columns + column;
}

/* Initialises `out` with the coefficients first ... first + count - 1 of a b. */
void hs_poly_matrix_mul(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly_matrix *b,
                        slong first, slong count, hs_context *ctx);
/* The same for a polynomial times a. */
void hs_poly_matrix_scale(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly *factor,
                          slong first, slong count, hs_context *ctx);

#endif
