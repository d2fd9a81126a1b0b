/* Chooses how to multiply. The cut-offs are where the ways took equal time with AVX2. */
#include "engine/kernel/kernel.h"

#include "engine/kernel/convolution.h"

enum {
    THIN_ENTRIES = 3,          /* a factor this small is applied entry by entry */
    MIN_TRANSFORM_PAIRS = 800, /* of residues */
    /* Costs of integer products, in products of two limbs. */
    CALL_COST = 25,
    TRANSFORM_CALL_COST = 1500,
    COEFFICIENT_COST = 10, /* for each prime */
    KARATSUBA_LIMBS = 30,
};

static slong entries(const hs_grid *a)
{
    return a->rows * a->width;
}

static bool can_transform(const hs_window *out, const hs_grid *a, const hs_grid *b,
                          const hs_packing *p)
{
    return hs_can_transform(hs_cyclic_length(out, a, b, p), p);
}

static hs_packing packing_of_product(const hs_grid *a, const hs_grid *b, const nmod_t *modulus)
{
    slong bits[2] = {modulus ? (slong)FLINT_BIT_COUNT(modulus->n - 1) : hs_grid_bits(a)};
    bits[1] = modulus ? bits[0] : hs_grid_bits(b);
    slong terms = FLINT_MIN(a->rows, b->rows) * FLINT_MIN(a->width, b->width);
    if (!modulus)
        terms *= FLINT_MIN(bits[0], bits[1]) / FLINT_BITS + 2;
    return hs_packing_for(modulus, bits, terms, a->width + b->width - 1);
}

/* Adds up the multiples of a by each entry of b. The modulus is NULL for integers. */
static void mul_by_entries(const hs_window *out, const hs_grid *a, const hs_grid *b,
                           const nmod_t *modulus)
{
    for (slong j = 0; j < out->rows; j++) {
        ulong *target = (ulong *)out->data + j * out->stride;
        if (modulus)
            _nmod_vec_zero(target, out->width);
        else
            _fmpz_vec_zero((fmpz *)target, out->width);
        slong row = out->first_row + j;
        for (slong k = FLINT_MAX(0, row - a->rows + 1); k <= row && k < b->rows; k++) {
            const ulong *x = (const ulong *)a->data + (row - k) * a->stride;
            const ulong *y = (const ulong *)b->data + k * b->stride;
            for (slong i = 0; i < b->width; i++) {
                slong count = FLINT_MIN(a->width, out->width - i);
                if (modulus)
                    _nmod_vec_scalar_addmul_nmod(target + i, x, count, y[i], *modulus);
                else
                    _fmpz_vec_scalar_addmul_fmpz((fmpz *)target + i, (const fmpz *)x, count,
                                                 (const fmpz *)y + i);
            }
        }
    }
}

void hs_kernel_mul_words(const hs_window *out, const hs_grid *a, const hs_grid *b, nmod_t modulus,
                         hs_context *ctx)
{
    const hs_grid *large = entries(a) >= entries(b) ? a : b, *small = large == a ? b : a;
    if (entries(small) <= THIN_ENTRIES && (large->width > THIN_ENTRIES || large->rows <= 2)) {
        mul_by_entries(out, large, small, &modulus);
        return;
    }
    hs_packing p = packing_of_product(a, b, &modulus);
    slong pairs = hs_packed_length(a, 0, &p) * hs_packed_length(b, 1, &p);
    if (entries(small) > THIN_ENTRIES && pairs >= MIN_TRANSFORM_PAIRS &&
        can_transform(out, a, b, &p))
        hs_convolve(out, a, b, &p, ctx);
    else
        hs_flint_mul_words(out, a, b, modulus);
}

/* About what GMP takes for one product, with Karatsuba's exponent above its cut-off. */
static double integer_product_cost(const slong limbs[2])
{
    double cost = (double)limbs[0] * (double)limbs[1];
    for (slong shorter = FLINT_MIN(limbs[0], limbs[1]); shorter > KARATSUBA_LIMBS; shorter /= 2)
        cost *= 0.78;
    return cost + CALL_COST;
}

void hs_kernel_mul_integers(const hs_window *out, const hs_grid *a, const hs_grid *b,
                            hs_context *ctx)
{
    hs_packing p = packing_of_product(a, b, NULL);
    slong row_pairs = FLINT_MIN(a->rows * b->rows, out->rows * FLINT_MIN(a->rows, b->rows));
    double by_entries =
        (double)row_pairs * (double)(a->width * b->width) * integer_product_cost(p.limbs);
    double by_transform = TRANSFORM_CALL_COST + (double)COEFFICIENT_COST * FLINT_MAX(p.primes, 2) *
                                                    (double)hs_cyclic_length(out, a, b, &p);
    if (by_entries < by_transform)
        mul_by_entries(out, a, b, NULL);
    else if (can_transform(out, a, b, &p))
        hs_convolve(out, a, b, &p, ctx);
    else
        hs_flint_mul_integers(out, a, b);
}

bool hs_kernel_mul_word_matrices(const hs_window *out, const hs_grid *a, const hs_grid *b,
                                 slong rows, slong inner, slong columns, nmod_t modulus,
                                 hs_context *ctx)
{
    hs_grid hulls[2] = {{0}};
    slong window_rows = 0;
    for (int side = 0; side < 2; side++)
        for (const hs_grid *g = side ? b : a, *end = g + inner * (side ? columns : rows); g < end;
             g++) {
            hulls[side].rows = FLINT_MAX(hulls[side].rows, g->rows);
            hulls[side].width = FLINT_MAX(hulls[side].width, g->width);
        }
    for (slong i = 0; i < rows * columns; i++)
        window_rows = FLINT_MAX(window_rows, out[i].first_row + out[i].rows);
    slong bits = (slong)FLINT_BIT_COUNT(modulus.n - 1);
    slong terms =
        inner * FLINT_MIN(hulls[0].rows, hulls[1].rows) * FLINT_MIN(hulls[0].width, hulls[1].width);
    if (terms == 0)
        return false;
    hs_packing p =
        hs_packing_for(&modulus, (slong[]){bits, bits}, terms, hulls[0].width + hulls[1].width - 1);
    if (!can_transform(&(hs_window){.rows = window_rows, .width = p.stride}, hulls, hulls + 1, &p))
        return false;
    hs_convolve_matrices(out, a, b, rows, inner, columns, &p, ctx);
    return true;
}
