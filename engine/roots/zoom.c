/* Restricts a polynomial to a class. */
#include "engine/poly/tree.h"
#include "engine/roots/solvers.h"

enum {
    MIN_DROPPED_SHARE = 4, /* of the coefficients, for a division before the shift to pay */
    MIN_DROPPED = 16,
    MIN_TREE_ROOTS = 4,
};

void hs_zoom(hs_poly *out, const hs_poly *q, slong t)
{
    slong valuation = hs_poly_valuation(q, t);
    if (t == 0 && valuation == 0)
        hs_poly_set(out, q);
    else
        hs_poly_rescale(out, q, t, valuation, q->precision - valuation);
}

/* Only the first coefficients of a shift outlast y -> pi^t y. */
static slong kept_length(const hs_poly *q, slong t)
{
    return (q->precision + t - 1) / t;
}

static bool division_pays(const hs_poly *q, slong t)
{
    return q->length > MIN_DROPPED_SHARE * kept_length(q, t) + MIN_DROPPED;
}

/* q modulo this has the same zoom. */
static void modulus_at(hs_poly *out, const hs_poly *q, const hs_poly *center, slong t,
                       hs_context *ctx)
{
    hs_poly_set_term(out, q->ring, 1, 1, q->precision);
    hs_poly_sub(out, out, center, q->precision);
    hs_poly_pow(out, out, kept_length(q, t), q->precision, ctx);
}

void hs_zoom_at(hs_poly *out, const hs_poly *q, const hs_poly *center, slong t, hs_context *ctx)
{
    slong precision = q->precision;
    if (division_pays(q, t)) {
        hs_poly modulus = {0};
        modulus_at(&modulus, q, center, t, ctx);
        hs_poly_divrem(NULL, out, q, &modulus, precision, ctx);
        hs_poly_clear(&modulus);
        q = out;
    }
    hs_poly_shift(out, q, center, precision, ctx);
    hs_zoom(out, out, t);
}

void hs_zoom_at_roots(hs_poly *out, const hs_poly *q, const hs_factors *roots, hs_context *ctx)
{
    bool by_tree = roots->count >= MIN_TREE_ROOTS && q->length > 2 * q->precision + MIN_DROPPED / 2;
    if (by_tree) {
        hs_tree tree;
        for (slong i = 0; i < roots->count; i++)
            modulus_at(out + i, q, &roots->items[i].poly, 1, ctx);
        hs_tree_init(&tree, out, roots->count, q->precision, ctx);
        hs_tree_remainders(out, q, &tree, q->precision, ctx);
        hs_tree_clear(&tree);
    }
    for (slong i = 0; i < roots->count; i++)
        hs_zoom_at(out + i, by_tree ? out + i : q, &roots->items[i].poly, 1, ctx);
}
