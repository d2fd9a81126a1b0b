/* Factors that enter many products, kept in numbered slots in the form that multiplies fastest. */
#ifndef HENSEL_SCALAR_BANK_H
#define HENSEL_SCALAR_BANK_H

#include "engine/kernel/frame.h"
#include "engine/scalar/scalar.h"

typedef struct {
    const hs_scalars *scalars;
    slong slots;
    slong *sizes;    /* of the factors, for the counters */
    hs_grid *copies; /* over the ground, if there is no transform for the frame; else NULL */
    hs_frame frame;
} hs_bank;

/* Whether there are banks over these scalars: residues modulo an integer, and their extensions. */
bool hs_has_banks(const hs_scalars *s);

/* The greatest width up to `bound` that wastes no part of a transform, at least 1. It does not
 * depend on the CPU. */
slong hs_bank_width(slong rows, slong bound, const hs_scalars *s);

/* For factors of at most `rows` rows and `width` columns, and sums of as many products as there are
 * slots. */
void hs_bank_init(hs_bank *bank, slong slots, slong rows, slong width, const hs_scalars *s);
void hs_bank_clear(hs_bank *bank);

void hs_bank_store(hs_bank *bank, slong slot, const hs_grid *a, hs_context *ctx);

/* The sum of slot[a + k] slot[b - k] over 0 <= k < count, for count >= 1. The window has no gaps
 * and lies within the bank's rows and under twice its width, and no product has a row that is the
 * bank's number of rows past the window's first. */
void hs_bank_convolve(const hs_window *out, const hs_bank *bank, slong a, slong b, slong count,
                      hs_context *ctx);

#endif
