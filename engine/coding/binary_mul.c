/* Products over a packed binary field: Karatsuba's in one variable, and those of the usual form
 * where they are long enough for a transform to pay. */
#include <string.h>

#include "engine/coding/binary.h"

enum {
    KARATSUBA_CUTOFF = 32,
    TRANSFORM_CUTOFF = 1 << 15,
};

static void add_run(uint16_t *out, const uint16_t *a, slong length)
{
    for (slong i = 0; i < length; i++)
        out[i] ^= a[i];
}

static void middle_basecase(uint16_t *out, const uint16_t *a, const uint16_t *b, slong a_length,
                            slong count, const hs_binary_field *field)
{
    uint32_t a_logs[KARATSUBA_CUTOFF], b_logs[2 * KARATSUBA_CUTOFF];
    for (slong j = 0; j < a_length; j++)
        a_logs[a_length - 1 - j] = field->log[a[j]];
    for (slong j = 0; j < a_length + count - 1; j++)
        b_logs[j] = field->log[b[j]];
    for (slong i = 0; i < count; i++) {
        unsigned sum = 0;
#pragma GCC unroll 4
        for (slong j = 0; j < a_length; j++)
            sum ^= field->power[a_logs[j] + b_logs[i + j]];
        out[i] ^= (uint16_t)sum;
    }
}

/* Adds the `count` coefficients of a b from a_length - 1 on, where b has a_length + count - 1: the
 * product of a Toeplitz matrix and a vector. `scratch` has 4 min(a_length, count) entries. */
static void middle(uint16_t *out, const uint16_t *a, const uint16_t *b, slong a_length, slong count,
                   uint16_t *scratch, const hs_binary_field *field)
{
    slong half = FLINT_MIN(a_length, count) / 2;
    slong square = FLINT_MAX(2 * half, KARATSUBA_CUTOFF);
    if (a_length <= KARATSUBA_CUTOFF && count <= KARATSUBA_CUTOFF) {
        middle_basecase(out, a, b, a_length, count, field);
    } else if (count > square) {
        for (slong i = 0; i < count; i += square)
            middle(out + i, a, b + i, a_length, FLINT_MIN(square, count - i), scratch, field);
    } else if (a_length > square) {
        for (slong j = 0; j < a_length; j += square) {
            slong part = FLINT_MIN(square, a_length - j);
            middle(out, a + j, b + a_length - j - part, part, count, scratch, field);
        }
    } else {
        /* The two blocks on the diagonal are equal, so three products do for four. */
        const uint16_t *diagonal = b + half;
        uint16_t *sum = scratch, *shared = scratch + half;
        scratch += 2 * half;
        memcpy(sum, a, half * sizeof *sum);
        add_run(sum, a + half, half);
        memset(shared, 0, half * sizeof *shared);
        middle(shared, sum, diagonal, half, half, scratch, field);
        for (slong i = 0; i < 2; i++)
            add_run(out + i * half, shared, half);
        for (slong i = 0; i < 2; i++) {
            memcpy(sum, b + 2 * i * half, (2 * half - 1) * sizeof *sum);
            add_run(sum, diagonal, 2 * half - 1);
            middle(out + i * half, a + (1 - i) * half, sum, half, half, scratch, field);
        }
    }
}

static void mul_by_tables(const hs_window *out, const hs_grid *a, const hs_grid *b,
                          const hs_binary_field *field)
{
    slong count = out->rows, span = a->rows + count - 1, start = out->first_row - (a->rows - 1);
    uint16_t *x = flint_calloc(5 * a->rows + span + count, sizeof *x);
    uint16_t *y = x + a->rows, *product = y + span, *scratch = product + count;
    for (slong j = 0; j < a->rows; j++)
        x[j] = (uint16_t)((const ulong *)a->data)[j * a->stride];
    for (slong j = FLINT_MAX(start, 0); j < FLINT_MIN(start + span, b->rows); j++)
        y[j - start] = (uint16_t)((const ulong *)b->data)[j * b->stride];
    middle(product, x, y, a->rows, count, scratch, field);
    for (slong i = 0; i < count; i++)
        ((ulong *)out->data)[i * out->stride] = product[i];
    flint_free(x);
}

static hs_grid unpack_grid(void *data, const hs_grid *a, const hs_binary_field *field)
{
    for (slong j = 0; j < a->rows; j++)
        hs_binary_unpack(hs_at(data, j * a->width, field->usual),
                         (const ulong *)a->data + j * a->stride, a->width, field);
    return (hs_grid){data, a->rows, a->width, a->width};
}

static void mul_unpacked(const hs_window *out, const hs_grid *a, const hs_grid *b,
                         const hs_binary_field *field, const hs_context *ctx)
{
    const hs_scalars *usual = field->usual;
    slong a_size = a->rows * a->width, inputs = a_size + b->rows * b->width;
    slong size = inputs + out->rows * out->width;
    void *data = hs_vec_new(size, usual);
    hs_grid x = unpack_grid(data, a, field), y = unpack_grid(hs_at(data, a_size, usual), b, field);
    hs_window product = {hs_at(data, inputs, usual), out->first_row, out->rows, out->width,
                         out->width};
    hs_context counted_already = *ctx;
    hs_grid_mul(&product, &x, &y, usual, &counted_already);
    for (slong j = 0; j < out->rows; j++)
        hs_binary_pack((ulong *)out->data + j * out->stride,
                       hs_at(product.data, j * out->width, usual), out->width, field);
    hs_vec_free(data, size, usual);
}

void hs_binary_mul(const hs_window *out, const hs_grid *a, const hs_grid *b, const hs_scalars *s,
                   hs_context *ctx)
{
    const hs_binary_field *field = (const hs_binary_field *)s;
    if (out->width > 1 || FLINT_MIN(a->rows, b->rows) >= TRANSFORM_CUTOFF)
        mul_unpacked(out, a, b, field, ctx);
    else if (a->rows <= b->rows)
        mul_by_tables(out, a, b, field);
    else
        mul_by_tables(out, b, a, field);
}
