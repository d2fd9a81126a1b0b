#include "engine/kernel/frame.h"

#include <stdint.h>
#include <sys/mman.h>

enum {
    ALIGNMENT = 64,
    HUGE_PAGE = 1 << 21,
};

static void *aligned(void *memory, uintptr_t alignment)
{
    return (char *)memory + (-(uintptr_t)memory & (alignment - 1));
}

void hs_frame_init(hs_frame *frame, slong needed, slong slots, const hs_packing *p)
{
    slong length = hs_transform_length(needed);
    *frame = (hs_frame){hs_transformer_chosen(), *p, .gap = length + HS_MAX_LANES};
    for (int k = 0; k < p->primes; k++)
        frame->transforms[k] = hs_transform_for(k, length);
    size_t size = (slots + 1) * p->primes * frame->gap * sizeof(double);
    frame->memory = flint_malloc(size + ALIGNMENT);
    frame->arrays = aligned(frame->memory, ALIGNMENT);
#ifdef MADV_HUGEPAGE
    /* Only a hint: it spares long transforms most of their page faults and TLB misses. */
    if (size >= (size_t)2 * HUGE_PAGE)
        madvise(aligned(frame->memory, HUGE_PAGE), (size / HUGE_PAGE - 1) * HUGE_PAGE,
                MADV_HUGEPAGE);
#endif
}

void hs_frame_clear(hs_frame *frame)
{
    flint_free(frame->memory);
}

/* The work on one slot, or on one sum of products, for any prime. */
typedef struct {
    const hs_frame *frame;
    hs_slots a, b;
    slong count; /* of packed words, or of products */
} task;

static void run_for_primes(hs_task run, task *t, hs_context *ctx)
{
    slong length = t->frame->transforms[0]->length;
    hs_parallel(run, t, t->frame->packing.primes, length >= HS_MIN_SHARED_LENGTH ? length : 0, ctx);
}

static void store_modulo_prime(void *data, slong k, hs_context *ctx)
{
    (void)ctx;
    const task *t = data;
    const hs_frame *frame = t->frame;
    frame->code->forward(hs_frame_array(frame, t->a.first, k),
                         (slong *)hs_frame_array(frame, -1, 0), t->count, frame->transforms[k]);
}

void hs_frame_store(const hs_frame *frame, slong slot, const hs_grid *a, int side, hs_context *ctx)
{
    hs_pack((slong *)hs_frame_array(frame, -1, 0), a, side, &frame->packing);
    task t = {frame, {slot, 0}, .count = hs_packed_length(a, side, &frame->packing)};
    run_for_primes(store_modulo_prime, &t, ctx);
}

static void dot_modulo_prime(void *data, slong k, hs_context *ctx)
{
    (void)ctx;
    const task *t = data;
    const hs_frame *frame = t->frame;
    slong slot_gap = frame->packing.primes * frame->gap;
    double *sum = hs_frame_array(frame, -1, k);
    frame->code->dot(sum, hs_frame_array(frame, t->a.first, k), t->a.step * slot_gap,
                     hs_frame_array(frame, t->b.first, k), t->b.step * slot_gap, t->count,
                     frame->transforms[k]);
    frame->code->backward(sum, frame->transforms[k]);
}

void hs_frame_dot(const hs_window *out, const hs_frame *frame, hs_slots a, hs_slots b, slong count,
                  hs_context *ctx)
{
    run_for_primes(dot_modulo_prime, &(task){frame, a, b, count}, ctx);
    double *values[HS_TRANSFORM_PRIMES] = {0};
    for (int k = 0; k < frame->packing.primes; k++)
        values[k] = hs_frame_array(frame, -1, k);
    hs_unpack(out, values, frame->transforms, &frame->packing);
}
