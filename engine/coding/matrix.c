#include "engine/coding/matrix.h"

void hs_poly_matrix_init(hs_poly_matrix *matrix, const hs_ring *ring, slong rows, slong columns)
{
    *matrix = (hs_poly_matrix){ring, hs_poly_array_new(rows * columns), rows, columns};
    for (slong i = 0; i < rows * columns; i++)
        hs_poly_zeros(matrix->entries + i, ring, 0, 1);
}

void hs_poly_matrix_clear(hs_poly_matrix *matrix)
{
    hs_poly_array_free(matrix->entries, matrix->rows * matrix->columns);
}

void hs_poly_matrix_mul(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly_matrix *b,
                        slong first, slong count, hs_context *ctx)
{
    hs_poly product = {0};
    hs_poly_matrix_init(out, a->ring, a->rows, b->columns);
    for (slong i = 0; i < a->rows; i++) {
        for (slong j = 0; j < b->columns; j++) {
            hs_poly *sum = hs_poly_matrix_entry(out, i, j);
            for (slong t = 0; t < a->columns; t++) {
                hs_poly_mul_range(&product, hs_poly_matrix_entry(a, i, t),
                                  hs_poly_matrix_entry(b, t, j), first, count, 1, ctx);
                hs_poly_add(sum, sum, &product, 1);
            }
        }
    }
    hs_poly_clear(&product);
}
