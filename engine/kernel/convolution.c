#include "engine/kernel/convolution.h"

#include <stdint.h>

enum {
    ALIGNMENT = 64,
    MIN_SHARED_LENGTH = 1 << 14, /* below this, a thread for each prime does not pay */
    BLOCK_LENGTH = 1 << 11,      /* a transform that stays in the first cache */
};

/* Arrays for transforms of one length, `gap` doubles apart, and words for a packed factor. */
typedef struct {
    const hs_transformer *code;
    const hs_packing *packing;
    const hs_transform *transforms[HS_TRANSFORM_PRIMES];
    slong length, gap;
    double *arrays;
    void *memory;
} workspace;

static void workspace_init(workspace *w, slong needed, slong arrays, const hs_packing *p)
{
    *w = (workspace){hs_transformer_chosen(), p, .length = hs_transform_length(needed)};
    for (int k = 0; k < p->primes; k++)
        w->transforms[k] = hs_transform_for(k, w->length);
    w->gap = w->length + HS_MAX_LANES;
    w->memory = flint_malloc(arrays * w->gap * sizeof(double) + ALIGNMENT);
    w->arrays = (double *)((char *)w->memory + (-(uintptr_t)w->memory & (ALIGNMENT - 1)));
}

static double *array(const workspace *w, slong index)
{
    return w->arrays + index * w->gap;
}

/* Array k is prime k's product; the packed factors and their other transforms follow. */
typedef struct {
    workspace w;
    const slong *words[2];
    slong lengths[2];
    bool is_square, is_shared;
} single_product;

static void convolve_modulo_prime(void *data, slong k, hs_context *ctx)
{
    (void)ctx;
    const single_product *s = data;
    const workspace *w = &s->w;
    double *left = array(w, k), *right = left;
    w->code->forward(left, s->words[0], s->lengths[0], w->transforms[k]);
    if (!s->is_square) {
        right = array(w, w->packing->primes + 2 + (s->is_shared ? k : 0));
        w->code->forward(right, s->words[1], s->lengths[1], w->transforms[k]);
    }
    w->code->dot(left, left, 0, right, 0, 1, w->transforms[k]);
    w->code->backward(left, w->transforms[k]);
}

static void convolve_whole(const hs_window *out, const hs_grid *a, const hs_grid *b, slong needed,
                           const hs_packing *p, hs_context *ctx)
{
    single_product s = {.is_square = a->data == b->data && a->rows == b->rows &&
                                     a->width == b->width && a->stride == b->stride,
                        .is_shared = needed >= MIN_SHARED_LENGTH && hs_has_idle_core(ctx)};
    workspace_init(&s.w, needed, p->primes + 2 + (s.is_shared ? p->primes : 1), p);
    for (int side = 0; side < 2 - s.is_square; side++) {
        slong *words = (slong *)array(&s.w, p->primes + side);
        hs_pack(words, side ? b : a, side, p);
        s.words[side] = words;
        s.lengths[side] = hs_packed_length(side ? b : a, side, p);
    }
    hs_parallel(convolve_modulo_prime, &s, p->primes, s.is_shared ? needed : 0, ctx);
    double *values[HS_TRANSFORM_PRIMES] = {0};
    for (int k = 0; k < p->primes; k++)
        values[k] = array(&s.w, k);
    hs_unpack(out, values, s.w.transforms, p);
    flint_free(s.w.memory);
}

/* Writes one array for each prime, from `first` on. Array 0 holds the packed words. */
static void transform(const workspace *w, slong first, const hs_grid *a, int side)
{
    hs_pack((slong *)array(w, 0), a, side, w->packing);
    for (int k = 0; k < w->packing->primes; k++)
        w->code->forward(array(w, first + k), (slong *)array(w, 0),
                         hs_packed_length(a, side, w->packing), w->transforms[k]);
}

void hs_convolve_matrices(const hs_window *out, const hs_grid *a, const hs_grid *b, slong rows,
                          slong inner, slong columns, const hs_packing *p, hs_context *ctx)
{
    (void)ctx;
    slong needed = 0, primes = p->primes;
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            for (slong t = 0; t < inner; t++) {
                slong length = hs_cyclic_length(out + i * columns + j, a + i * inner + t,
                                                b + t * columns + j, p);
                needed = FLINT_MAX(needed, length);
            }

    /* All of b is kept, but only one row of a, and one entry of the product. */
    workspace w;
    slong a_row = 1 + primes, all_b = a_row + inner * primes;
    workspace_init(&w, needed, all_b + inner * columns * primes, p);
    for (slong t = 0; t < inner * columns; t++)
        transform(&w, all_b + t * primes, b + t, 1);
    double *values[HS_TRANSFORM_PRIMES] = {0};
    for (slong i = 0; i < rows; i++) {
        for (slong t = 0; t < inner; t++)
            transform(&w, a_row + t * primes, a + i * inner + t, 0);
        for (slong j = 0; j < columns; j++, out++) {
            if (out->rows == 0)
                continue;
            for (slong k = 0; k < primes; k++) {
                values[k] = array(&w, 1 + k);
                w.code->dot(values[k], array(&w, a_row + k), primes * w.gap,
                            array(&w, all_b + j * primes + k), columns * primes * w.gap, inner,
                            w.transforms[k]);
                w.code->backward(values[k], w.transforms[k]);
            }
            hs_unpack(out, values, w.transforms, p);
        }
    }
    flint_free(w.memory);
}

/* A long a is cut into overlapping blocks, which share the transform of a short b. */
static void convolve_blocks(const hs_window *out, const hs_grid *a, const hs_grid *b, slong step,
                            const hs_packing *p, hs_context *ctx)
{
    slong count = (out->rows + step - 1) / step;
    hs_window *windows = flint_malloc(count * sizeof *windows);
    hs_grid *blocks = flint_malloc(count * sizeof *blocks);
    for (slong i = 0; i < count; i++) {
        slong first = out->first_row + i * step, rows = FLINT_MIN(step, out->rows - i * step);
        slong from = FLINT_MAX(0, first - (b->rows - 1)), to = FLINT_MIN(a->rows, first + rows);
        blocks[i] =
            (hs_grid){(const ulong *)a->data + from * a->stride, to - from, a->width, a->stride};
        windows[i] = (hs_window){(ulong *)out->data + i * step * out->stride, first - from, rows,
                                 out->width, out->stride};
    }
    hs_convolve_matrices(windows, blocks, b, count, 1, 1, p, ctx);
    flint_free(windows);
    flint_free(blocks);
}

void hs_convolve(const hs_window *out, const hs_grid *a, const hs_grid *b, const hs_packing *p,
                 hs_context *ctx)
{
    if (a->rows < b->rows) {
        hs_packing swapped = *p;
        swapped.limbs[0] = p->limbs[1];
        swapped.limbs[1] = p->limbs[0];
        hs_convolve(out, b, a, &swapped, ctx);
        return;
    }
    /* Blocks of eight times the overlap waste little on it. */
    slong row = p->stride * p->slot, overlap = b->rows - 1;
    slong block = hs_transform_length(FLINT_MAX(BLOCK_LENGTH, FLINT_MAX(8 * overlap, 1) * row));
    slong needed = hs_cyclic_length(out, a, b, p);
    if (needed > 3 * block / 2)
        convolve_blocks(out, a, b, block / row - overlap, p, ctx);
    else
        convolve_whole(out, a, b, needed, p, ctx);
}
