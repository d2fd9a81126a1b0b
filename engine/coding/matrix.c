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

static hs_span *spans_of(const hs_poly_matrix *a)
{
    hs_span *spans = flint_malloc(a->rows * a->columns * sizeof *spans);
    for (slong i = 0; i < a->rows * a->columns; i++)
        spans[i] = (hs_span){a->entries[i].coeffs, a->entries[i].length};
    return spans;
}

static slong product_length(const hs_poly_matrix *a, const hs_poly_matrix *b, slong i, slong j)
{
    slong length = 0;
    for (slong t = 0; t < a->columns; t++) {
        slong left = hs_poly_matrix_entry(a, i, t)->length;
        slong right = hs_poly_matrix_entry(b, t, j)->length;
        if (left > 0 && right > 0)
            length = FLINT_MAX(length, left + right - 1);
    }
    return length;
}

static void mul_directly(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly_matrix *b,
                         slong first, slong count, hs_context *ctx)
{
    hs_poly_matrix_init(out, a->ring, a->rows, b->columns);
    for (slong i = 0; i < a->rows; i++) {
        for (slong j = 0; j < b->columns; j++) {
            slong length = FLINT_MIN(product_length(a, b, i, j) - first, count);
            hs_poly_zeros(hs_poly_matrix_entry(out, i, j), a->ring, FLINT_MAX(length, 0), 1);
        }
    }
    hs_span *product = spans_of(out), *left = spans_of(a), *right = spans_of(b);
    hs_matrix_mul(product, first, left, right, a->rows, a->columns, b->columns, a->ring->storage,
                  ctx);
    for (slong i = 0; i < out->rows * out->columns; i++)
        hs_poly_normalise(out->entries + i);
    flint_free(product);
    flint_free(left);
    flint_free(right);
}

/* Kronecker's substitution: each coefficient becomes `slot` of them over the prime field. */
static void spread(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_ring *prime, slong slot)
{
    const hs_scalars *field = a->ring->storage;
    hs_poly_matrix_init(out, prime, a->rows, a->columns);
    for (slong i = 0; i < a->rows * a->columns; i++) {
        const hs_poly *entry = a->entries + i;
        hs_poly_zeros(out->entries + i, prime, entry->length * slot, 1);
        for (slong d = 0; d < entry->length; d++)
            hs_vec_set(hs_poly_coeff(out->entries + i, d * slot), hs_poly_coeff(entry, d), 1,
                       field);
        hs_poly_normalise(out->entries + i);
    }
}

/* Undoes it. A slot holds low + a^degree high, for two elements of the field. */
static void collect(hs_poly *out, const hs_poly *wide, const hs_ring *ring, slong slot)
{
    const hs_scalars *field = ring->storage, *prime = field->base;
    slong length = (wide->length + slot - 1) / slot, degree = field->degree;
    void *high = hs_vec_new(length + 1, field), *power = hs_at(high, length, field);
    hs_poly_zeros(out, ring, length, 1);
    for (slong d = 0; d < length; d++) {
        slong used = FLINT_MIN(wide->length - d * slot, slot), low = FLINT_MIN(used, degree);
        const void *digits = hs_poly_coeff(wide, d * slot);
        hs_vec_set(hs_poly_coeff(out, d), digits, low, prime);
        hs_vec_set(hs_at(high, d, field), hs_at(digits, low, prime), used - low, prime);
    }
    hs_vec_neg(power, field->minpoly, degree, prime);
    hs_vec_addmul(out->coeffs, high, length, power, field);
    hs_poly_normalise(out);
    hs_vec_free(high, length + 1, field);
}

/* Only products over a word ring share their transforms. */
static void mul_over_prime_field(hs_poly_matrix *out, const hs_poly_matrix *a,
                                 const hs_poly_matrix *b, slong first, slong count, hs_context *ctx)
{
    slong slot = 2 * a->ring->storage->degree - 1;
    hs_ring prime;
    hs_poly_matrix left, right;
    hs_ring_init_series(&prime, a->ring->storage->base);
    spread(&left, a, &prime, slot);
    spread(&right, b, &prime, slot);
    mul_directly(out, &left, &right, first * slot, count * slot, ctx);
    hs_poly_matrix_clear(&left);
    hs_poly_matrix_clear(&right);
    out->ring = a->ring;
    for (slong i = 0; i < out->rows * out->columns; i++) {
        hs_poly entry = {0};
        collect(&entry, out->entries + i, a->ring, slot);
        hs_poly_move(out->entries + i, &entry);
    }
    hs_ring_clear(&prime);
}

void hs_poly_matrix_mul(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly_matrix *b,
                        slong first, slong count, hs_context *ctx)
{
    const hs_scalars *base = a->ring->storage->base;
    if (base && base->kind == HS_WORD && a->columns > 1)
        mul_over_prime_field(out, a, b, first, count, ctx);
    else
        mul_directly(out, a, b, first, count, ctx);
}

void hs_poly_matrix_scale(hs_poly_matrix *out, const hs_poly_matrix *a, const hs_poly *factor,
                          slong first, slong count, hs_context *ctx)
{
    hs_poly view = hs_poly_view(factor, 0, factor->length);
    hs_poly_matrix scalar = {a->ring, &view, 1, 1};
    hs_poly_matrix row = {a->ring, a->entries, 1, a->rows * a->columns};
    hs_poly_matrix_mul(out, &scalar, &row, first, count, ctx);
    out->rows = a->rows;
    out->columns = a->columns;
}
