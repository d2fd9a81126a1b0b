/* Products of matrices of polynomials in one variable. */
#include "engine/kernel/kernel.h"
#include "engine/scalar/ground.h"

/* Only the first `needed` coefficients matter. */
static hs_grid *as_grids(const hs_span *spans, slong count, slong needed, hs_context *ctx)
{
    hs_grid *grids = flint_malloc(FLINT_MAX(count, 1) * sizeof *grids);
    for (slong i = 0; i < count; i++) {
        grids[i] = (hs_grid){spans[i].data, FLINT_MIN(spans[i].length, needed), 1, 1};
        ctx->counters.multiplied_coefficients += spans[i].length;
    }
    return grids;
}

void hs_matrix_mul(const hs_span *out, slong first, const hs_span *a, const hs_span *b, slong rows,
                   slong inner, slong columns, const hs_scalars *s, hs_context *ctx)
{
    hs_window *windows = flint_malloc(FLINT_MAX(rows * columns, 1) * sizeof *windows);
    slong needed = 0;
    for (slong i = 0; i < rows * columns; i++) {
        windows[i] = (hs_window){out[i].data, first, out[i].length, 1, 1};
        needed = FLINT_MAX(needed, first + out[i].length);
    }
    hs_grid *x = as_grids(a, rows * inner, needed, ctx);
    hs_grid *y = as_grids(b, inner * columns, needed, ctx);
    ctx->counters.multiplications++;
    if (s->kind != HS_WORD ||
        !hs_kernel_mul_word_matrices(windows, x, y, rows, inner, columns, s->word, ctx))
        for (slong i = 0; i < rows * columns; i++)
            hs_sum_products(windows + i, x + i / columns * inner, y + i % columns, columns, inner,
                            s, ctx);
    flint_free(windows);
    flint_free(x);
    flint_free(y);
}
