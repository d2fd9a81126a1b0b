#include "engine/multivariate/newton.h"

static slong lift(hs_poly *root, const hs_poly *q, const hs_poly *derivative, slong depth,
                  slong precision, const hs_multi_ring *ring, hs_context *ctx)
{
    if (precision == 1)
        return 1;
    /* Half of the digits are about a quarter of the work, or less. */
    hs_stage whole = hs_stage_begin(ctx, 0, 0.25);
    slong half = (precision + 1) / 2, known = lift(root, q, derivative, depth, half, ring, ctx);
    hs_stage_end(ctx, whole);
    if (known < half)
        return known;
    hs_progress(ctx, 0.25);

    hs_poly step = {0}, slope = {0};
    hs_multi_compose(&step, q, root, precision, ring, ctx);
    hs_poly_mul_pi(&step, &step, -half, precision - half);
    hs_progress(ctx, 0.6);
    if (step.length == 0) {
        known = precision;
    } else {
        hs_multi_compose(&slope, derivative, root, precision - half, ring, ctx);
        known += hs_multi_divide(&step, &step, &slope, depth + half, precision - half, ring, ctx);
        hs_poly_mul_pi(&step, &step, half, known);
    }
    hs_poly_sub(root, root, &step, known);
    ctx->counters.hensel_steps++;
    hs_polys_clear(&step, &slope);
    return known;
}

slong hs_multi_newton(hs_poly *root, const hs_poly *q, slong depth, slong precision,
                      const hs_multi_ring *ring, hs_context *ctx)
{
    hs_poly derivative = {0};
    hs_poly_truncate(&derivative, q, (precision + 1) / 2);
    hs_multi_hasse_derivative(&derivative, &derivative, 1, ring);
    slong known = lift(root, q, &derivative, depth, precision, ring, ctx);
    hs_poly_clear(&derivative);
    return known;
}

/* While m roots stay together, their common digits are those of a simple root of the derivative of
 * order m - 1. Each digit raises the valuation of q by m. */
void hs_multi_guess_cluster(hs_poly *root, const hs_poly *q, slong multiplicity, slong depth,
                            const hs_multi_ring *ring, hs_context *ctx)
{
    const fmpz *p = ring->base->prime;
    if (!fmpz_is_zero(p) && fmpz_cmp_si(p, multiplicity) <= 0 && multiplicity % fmpz_get_si(p) == 0)
        return;
    slong digits = (q->precision + multiplicity - 1) / multiplicity;
    hs_poly derivative = {0};
    hs_poly_truncate(&derivative, q, digits);
    hs_multi_hasse_derivative(&derivative, &derivative, multiplicity - 1, ring);
    hs_multi_newton(root, &derivative, depth, digits, ring, ctx);
    hs_poly_clear(&derivative);
}

/* After t more depths the term y^m has valuation m (t + 1), and must be below all lower terms. */
slong hs_multi_idle_depths(const hs_poly *q, slong multiplicity, const hs_multi_ring *ring)
{
    slong idle = (q->precision - 1) / multiplicity;
    for (slong j = 0; j < multiplicity && idle > 0; j++) {
        hs_poly coeff = hs_multi_coeff(q, j, ring);
        slong lead = hs_poly_valuation(&coeff, 0) - multiplicity, gain = multiplicity - j;
        idle = FLINT_MIN(idle, lead <= 0 ? 0 : (lead + gain - 1) / gain);
    }
    return idle;
}
