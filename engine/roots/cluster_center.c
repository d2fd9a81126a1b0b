/* The mean of a cluster of roots has every digit that they share. */
#include "engine/roots/solvers.h"

enum {
    MIN_VARIANCE_SIZE = 1024 /* degree times precision, below which a long center costs no more */
};

/* False if the residue field's characteristic divides the degree. */
static bool find_mean(hs_poly *mean, const hs_poly *q, slong digits, hs_context *ctx)
{
    slong degree = hs_poly_degree(q);
    hs_poly leading = hs_poly_view(q, degree, 1), second = hs_poly_view(q, degree - 1, 1);
    hs_poly_truncate(mean, &leading, digits);
    hs_poly_scale_si(mean, mean, -degree);
    if (!hs_poly_invert_constant(mean, mean, digits, ctx))
        return false;
    hs_poly_mul(mean, mean, &second, digits, ctx);
    return true;
}

/* Of twice the third coefficient of q(mean + y), a multiple of the roots' variance. */
static slong variance_valuation(const hs_poly *q, const hs_poly *mean, hs_context *ctx)
{
    slong degree = hs_poly_degree(q), precision = mean->precision;
    hs_poly second = hs_poly_view(q, degree - 1, 1), third = hs_poly_view(q, degree - 2, 1);
    hs_poly sum = {0};
    hs_poly_mul(&sum, &second, mean, precision, ctx);
    hs_poly_scale_si(&sum, &sum, degree - 1);
    hs_poly_add(&sum, &sum, &third, precision);
    hs_poly_add(&sum, &sum, &third, precision);
    slong valuation = hs_poly_valuation(&sum, 0);
    hs_poly_clear(&sum);
    return valuation;
}

void hs_cluster_center(hs_poly *center, const hs_poly *q, hs_context *ctx)
{
    slong degree = hs_poly_degree(q), digits = (q->precision + degree - 1) / degree;
    bool is_large = degree > 2 && degree * q->precision >= MIN_VARIANCE_SIZE;
    if (!find_mean(center, q, is_large ? 2 * digits : digits, ctx)) {
        hs_heavy_path(center, q, degree - 1, ctx);
    } else if (is_large) {
        /* Roots that share k digits have a variance of valuation 2k or more. Dropping the digits
         * beyond that makes the shift to the center cheaper. */
        slong shared = variance_valuation(q, center, ctx) / 2;
        hs_poly_truncate(center, center, FLINT_MAX(shared, 1));
    }
}
