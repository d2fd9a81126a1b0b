#include "engine/kernel/convolution.h"

#include "engine/kernel/frame.h"

enum {
    BLOCK_LENGTH = 1 << 11, /* a transform that stays in the first cache */
};

/* Slot 0 gets the left factor and then the product, and the scratch space the right factor. The
 * two arrays after slot 0 hold their packed words. */
typedef struct {
    hs_frame frame;
    const slong *words[2];
    slong lengths[2];
    bool is_square, is_shared;
} single_product;

static void convolve_modulo_prime(void *data, slong k, hs_context *ctx)
{
    (void)ctx;
    const single_product *s = data;
    const hs_transformer *code = s->frame.code;
    const hs_transform *t = s->frame.transforms[k];
    double *left = hs_frame_array(&s->frame, 0, k), *right = left;
    code->forward(left, s->words[0], s->lengths[0], t);
    if (!s->is_square) {
        right = hs_frame_array(&s->frame, -1, s->is_shared ? k : 0);
        code->forward(right, s->words[1], s->lengths[1], t);
    }
    code->dot(left, left, 0, right, 0, 1, t);
    code->backward(left, t);
}

static void convolve_whole(const hs_window *out, const hs_grid *a, const hs_grid *b, slong needed,
                           const hs_packing *p, hs_context *ctx)
{
    single_product s = {.is_square = a->data == b->data && a->rows == b->rows &&
                                     a->width == b->width && a->stride == b->stride,
                        .is_shared = needed >= HS_MIN_SHARED_LENGTH && hs_has_idle_core(ctx)};
    hs_frame_init(&s.frame, needed, p->primes > 1 ? 2 : 3, p);
    for (int side = 0; side < 2 - s.is_square; side++) {
        slong *words = (slong *)hs_frame_array(&s.frame, 1, side);
        hs_pack(words, side ? b : a, side, p);
        s.words[side] = words;
        s.lengths[side] = hs_packed_length(side ? b : a, side, p);
    }
    hs_parallel(convolve_modulo_prime, &s, p->primes, s.is_shared ? needed : 0, ctx);
    double *values[HS_TRANSFORM_PRIMES] = {0};
    for (int k = 0; k < p->primes; k++)
        values[k] = hs_frame_array(&s.frame, 0, k);
    hs_unpack(out, values, s.frame.transforms, p);
    hs_frame_clear(&s.frame);
}

void hs_convolve_matrices(const hs_window *out, const hs_grid *a, const hs_grid *b, slong rows,
                          slong inner, slong columns, const hs_packing *p, hs_context *ctx)
{
    slong needed = 0;
    for (slong i = 0; i < rows; i++)
        for (slong j = 0; j < columns; j++)
            for (slong t = 0; t < inner; t++) {
                slong length = hs_cyclic_length(out + i * columns + j, a + i * inner + t,
                                                b + t * columns + j, p);
                needed = FLINT_MAX(needed, length);
            }

    /* One row of a is kept, and after it all of b. */
    hs_frame frame;
    hs_frame_init(&frame, needed, inner + inner * columns, p);
    for (slong t = 0; t < inner * columns; t++)
        hs_frame_store(&frame, inner + t, b + t, 1, ctx);
    for (slong i = 0; i < rows; i++) {
        for (slong t = 0; t < inner; t++)
            hs_frame_store(&frame, t, a + i * inner + t, 0, ctx);
        for (slong j = 0; j < columns; j++, out++)
            if (out->rows > 0)
                hs_frame_dot(out, &frame, (hs_slots){0, 1}, (hs_slots){inner + j, columns}, inner,
                             ctx);
    }
    hs_frame_clear(&frame);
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
