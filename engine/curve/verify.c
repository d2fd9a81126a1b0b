/* Checks by schoolbook arithmetic, which share no product, shift or lifting with the solvers. */
#include "engine/curve/curve.h"

/* out += a b modulo T^precision. */
static void add_product(void *out, const void *a, slong a_len, const void *b, slong b_len,
                        slong precision, const hs_scalars *s)
{
    a_len = hs_vec_used_length(a, FLINT_MIN(a_len, precision), s);
    for (slong i = 0; i < FLINT_MIN(b_len, precision); i++)
        if (!hs_vec_is_zero(hs_at(b, i, s), 1, s))
            hs_vec_addmul(hs_at(out, i, s), a, FLINT_MIN(a_len, precision - i), hs_at(b, i, s), s);
}

/* out += the image of a scalar of the curve's field. */
static void add_image(void *out, const void *a, const hs_scalars *from, const hs_branch *branch)
{
    const hs_scalars *s = branch->field;
    void *sum = hs_vec_new(1, s);
    for (slong k = hs_vec_used_length(a, from->dimension, s->ground); k-- > 0;) {
        hs_scalar_mul(sum, sum, branch->generator, s);
        hs_vec_add(sum, sum, hs_at(a, k, s->ground), 1, s->ground);
    }
    hs_vec_add(out, out, sum, 1, s);
    hs_vec_free(sum, 1, s);
}

/* The coefficients, by powers of T^e, of a polynomial in x along the branch. At infinity it is
 * divided by x's valuation times width - 1. */
static void along_branch(void *out, const void *a, slong width, const hs_scalars *from,
                         const hs_branch *branch, bool at_infinity)
{
    const hs_scalars *s = branch->field;
    void *power = hs_vec_new(1, s);
    hs_vec_zero(out, width, s);
    for (slong i = 0; i < width; i++)
        add_image(hs_at(out, i, s), hs_at(a, i, from), from, branch);
    slong used = hs_vec_used_length(out, width, s);
    for (slong first = 0; first < used && !hs_vec_is_zero(branch->x0, 1, s); first++)
        for (slong i = used - 2; i >= first; i--)
            hs_vec_addmul(hs_at(out, i, s), hs_at(out, i + 1, s), 1, branch->x0, s);
    hs_scalar_set_si(power, 1, s);
    for (slong i = 0; i < used; i++) {
        hs_scalar_mul(hs_at(out, i, s), hs_at(out, i, s), power, s);
        hs_scalar_mul(power, power, branch->gamma, s);
    }
    for (slong i = 0; at_infinity && 2 * i < width - 1; i++) {
        void *low = hs_at(out, i, s), *high = hs_at(out, width - 1 - i, s);
        hs_vec_set(power, low, 1, s);
        hs_vec_set(low, high, 1, s);
        hs_vec_set(high, power, 1, s);
    }
    hs_vec_free(power, 1, s);
}

/* The valuations, up to the precision, of the first `count` Taylor coefficients at the branch. A
 * pole of order k is cleared by taking T^k y as the unknown. */
static void taylor_valuations(slong *valuations, slong count, const void *rows, slong length,
                              slong width, const hs_branch *branch, slong precision)
{
    const hs_scalars *s = branch->field;
    slong pole = FLINT_MAX(0, -branch->valuation), start = branch->valuation + pole;
    void *sums = hs_vec_new(count * precision, s), *next = hs_vec_new(precision, s);
    for (slong j = length - 1; j >= 0; j--) {
        for (slong k = count - 1; k >= 0; k--) {
            void *sum = hs_at(sums, k * precision, s);
            hs_vec_zero(next, precision, s);
            if (k > 0)
                hs_vec_set(next, hs_at(sum, -precision, s), precision, s);
            for (slong i = 0, at = pole * (length - 1 - j); k == 0 && i < width && at < precision;
                 i++, at += branch->e)
                hs_vec_set(hs_at(next, at, s), hs_at(rows, j * width + i, s), 1, s);
            if (start < precision)
                add_product(hs_at(next, start, s), sum, precision, branch->y,
                            branch->order - branch->valuation, precision - start, s);
            hs_vec_set(sum, next, precision, s);
        }
    }
    for (slong k = 0; k < count; k++)
        valuations[k] = hs_vec_leading_zeros(hs_at(sums, k * precision, s), precision, s);
    hs_vec_free(next, precision, s);
    hs_vec_free(sums, count * precision, s);
}

/* Whether the Newton polygon at the branch shows `multiplicity` roots within T^order of it. */
static bool is_near_roots(const hs_branch *branch, const hs_poly *curve, bool at_infinity)
{
    const hs_scalars *s = branch->field;
    slong width = curve->precision, length = curve->length, m = branch->multiplicity;
    slong pole = FLINT_MAX(0, -branch->valuation), order = branch->order + pole;
    slong longest = branch->e * width + length * (order + pole), precision = 1;
    void *rows = hs_vec_new(length * width, s);
    for (slong j = 0; j < length; j++)
        along_branch(hs_at(rows, j * width, s), hs_poly_coeff(curve, j), width,
                     curve->ring->storage, branch, at_infinity);
    slong *valuations = flint_malloc((m + 1) * sizeof(slong));
    do
        taylor_valuations(valuations, m + 1, rows, length, width, branch, precision *= 2);
    while (valuations[m] == precision && precision <= longest);
    slong height = valuations[m];
    bool near = height < precision;
    if (near)
        taylor_valuations(valuations, m, rows, length, width, branch, height + m * order);
    for (slong k = 0; k < m; k++)
        near &= valuations[k] >= height + (m - k) * order;
    flint_free(valuations);
    hs_vec_free(rows, length * width, s);
    return near;
}

static bool is_root(const hs_poly *minpoly, const hs_branch *branch)
{
    const hs_scalars *s = branch->field;
    void *value = hs_vec_new(1, s);
    for (slong j = minpoly->length - 1; j >= 0; j--) {
        hs_scalar_mul(value, value, branch->x0, s);
        add_image(value, hs_poly_coeff(minpoly, j), minpoly->ring->storage, branch);
    }
    bool vanishes = hs_vec_is_zero(value, 1, s);
    hs_vec_free(value, 1, s);
    return vanishes;
}

bool hs_puiseux_verify(const hs_puiseux *puiseux, const hs_poly *curve)
{
    const hs_branch *branch = puiseux->branches, *end = branch ? branch + puiseux->count : NULL;
    for (slong point = 0; point < puiseux->point_count; point++) {
        const hs_poly *minpoly = &puiseux->points[point].minpoly;
        slong roots = 0;
        for (; branch != end && branch->point == point; branch++) {
            if (!is_root(minpoly, branch) || !is_near_roots(branch, curve, minpoly->length == 0))
                return false;
            roots += branch->e * branch->f * branch->multiplicity;
        }
        if (roots != hs_poly_degree(curve))
            return false;
    }
    return branch == end;
}

static void multiply(hs_poly *product, const hs_poly *factor)
{
    slong precision = product->precision;
    hs_poly next = {0};
    hs_poly_zeros(&next, product->ring, product->length + factor->length, precision);
    for (slong i = 0; i < product->length; i++)
        for (slong j = 0; j < factor->length; j++)
            add_product(hs_poly_coeff(&next, i + j), hs_poly_coeff(product, i), precision,
                        hs_poly_coeff(factor, j), factor->precision, precision,
                        product->ring->storage);
    hs_poly_normalise(&next);
    hs_poly_move(product, &next);
}

bool hs_analytic_factors_verify(const hs_analytic_factors *factors, const hs_poly *curve,
                                slong precision)
{
    hs_poly product = {0};
    slong degree = 0;
    hs_poly_truncate(&product, &factors->content, precision);
    for (slong i = 0; i < factors->count; i++) {
        const hs_analytic_factor *factor = factors->items + i;
        for (slong k = 0; k < factor->multiplicity; k++)
            multiply(&product, &factor->poly);
        degree += factor->e * factor->f * factor->multiplicity;
    }
    bool equal = degree == hs_poly_degree(curve) && hs_poly_equal(&product, curve, precision);
    hs_poly_clear(&product);
    return equal;
}
