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

void hs_frame_store(const hs_frame *frame, slong slot, const hs_grid *a, int side)
{
    const hs_packing *p = &frame->packing;
    slong *words = (slong *)hs_frame_array(frame, -1, 0), length = hs_packed_length(a, side, p);
    hs_pack(words, a, side, p);
    for (int k = 0; k < p->primes; k++)
        frame->code->forward(hs_frame_array(frame, slot, k), words, length, frame->transforms[k]);
}

void hs_frame_dot(const hs_window *out, const hs_frame *frame, hs_slots a, hs_slots b, slong count)
{
    slong slot_gap = frame->packing.primes * frame->gap;
    double *values[HS_TRANSFORM_PRIMES] = {0};
    for (int k = 0; k < frame->packing.primes; k++) {
        values[k] = hs_frame_array(frame, -1, k);
        frame->code->dot(values[k], hs_frame_array(frame, a.first, k), a.step * slot_gap,
                         hs_frame_array(frame, b.first, k), b.step * slot_gap, count,
                         frame->transforms[k]);
        frame->code->backward(values[k], frame->transforms[k]);
    }
    hs_unpack(out, values, frame->transforms, &frame->packing);
}
