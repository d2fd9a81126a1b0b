#include "engine/kernel/kernel.h"

void hs_kernel_mul_words(const hs_window *out, const hs_grid *a, const hs_grid *b, nmod_t modulus,
                         hs_context *ctx)
{
    (void)ctx;
    hs_flint_mul_words(out, a, b, modulus);
}

void hs_kernel_mul_integers(const hs_window *out, const hs_grid *a, const hs_grid *b,
                            hs_context *ctx)
{
    (void)ctx;
    hs_flint_mul_integers(out, a, b);
}

const char *hs_kernel_name(void)
{
    return "none";
}
