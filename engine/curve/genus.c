/* The genus by the Riemann-Hurwitz formula. */
#include "engine/curve/curve.h"

#include "engine/curve/global/cover.h"
#include "engine/curve/global/support.h"
#include "engine/exact/exact.h"

static bool splits(hs_context *ctx, const char *why)
{
    return hs_fail(ctx, HS_NOT_IRREDUCIBLE, "the curve has no genus: %s", why);
}

static bool splits_over_closure(hs_context *ctx)
{
    return splits(ctx, "it has several components over the algebraic closure");
}

typedef enum {
    CONNECTED,
    DISCONNECTED,
    UNDECIDED,
} verdict;

/* For r components, Riemann-Hurwitz gives the sum of their genera less r - 1. For two or more that
 * is below the genus of a smooth curve of one degree less. */
static bool riemann_hurwitz(slong *genus, verdict *evidence, const hs_cover *cover,
                            hs_curve_algorithm algorithm, hs_context *ctx)
{
    hs_ramification ramification;
    hs_stage outer = hs_stage_begin(ctx, 0.6, 0.85);
    bool ok = hs_cover_ramification(&ramification, cover, algorithm, ctx);
    hs_stage_end(ctx, outer);
    slong degree = hs_total_degree(&cover->curve);
    *genus = 1 - hs_poly_degree(&cover->curve) + ramification.degree / 2;
    if (*genus < 0)
        *evidence = DISCONNECTED;
    else if (ramification.is_total || 2 * *genus >= (degree - 2) * (degree - 3))
        *evidence = CONNECTED;
    else
        *evidence = UNDECIDED;
    return ok;
}

static bool is_connected(const hs_cover *cover, verdict evidence, hs_context *ctx)
{
    if (evidence != UNDECIDED)
        return evidence == CONNECTED;
    hs_stage outer = hs_stage_begin(ctx, 0.85, 1);
    bool connected = hs_cover_is_connected(cover, ctx);
    hs_stage_end(ctx, outer);
    return connected;
}

static bool over_field(hs_genus *out, const hs_poly *curve, hs_curve_algorithm algorithm,
                       hs_context *ctx)
{
    hs_cover cover;
    verdict evidence;
    hs_stage outer = hs_stage_begin(ctx, 0, 0.6);
    hs_cover_init(&cover, curve, ctx);
    hs_stage_end(ctx, outer);
    /* An irreducible polynomial is coprime to its derivative, which is not zero here. */
    bool ok = cover.discriminant.length
                  ? riemann_hurwitz(&out->genus, &evidence, &cover, algorithm, ctx)
                  : splits_over_closure(ctx);
    if (ok && evidence == UNDECIDED && fmpz_is_zero(curve->ring->storage->modulus)) {
        hs_reduction reduction;
        outer = hs_stage_begin(ctx, 0.85, 0.85);
        hs_reduction_init(&reduction, curve, &cover, ctx);
        hs_stage_end(ctx, outer);
        evidence = is_connected(&reduction.cover, evidence, ctx) ? CONNECTED : DISCONNECTED;
        hs_reduction_clear(&reduction);
    }
    ok = ok && (is_connected(&cover, evidence, ctx) || splits_over_closure(ctx));
    hs_cover_clear(&cover);
    return ok;
}

/* The genus of a reduction, or -1 if that splits. */
static bool reduced_genus(hs_genus *out, const hs_reduction *reduction,
                          hs_curve_algorithm algorithm, hs_context *ctx)
{
    verdict evidence;
    bool ok = riemann_hurwitz(&out->genus, &evidence, &reduction->cover, algorithm, ctx);
    if (ok && !is_connected(&reduction->cover, evidence, ctx))
        out->genus = -1;
    out->prime = reduction->prime;
    return ok;
}

/* Checks the criterion on the exact discriminant, and starts again if the prime was bad. */
static bool prove_genus(hs_genus *out, hs_reduction *reduction, const hs_poly *curve,
                        hs_curve_algorithm algorithm, hs_context *ctx)
{
    hs_cover exact;
    hs_cover_init(&exact, curve, ctx);
    bool ok = true;
    if (!hs_reduction_matches(reduction, &exact)) {
        hs_stage outer = hs_stage_begin(ctx, 1, 1);
        hs_reduction_clear(reduction);
        hs_reduction_init(reduction, curve, &exact, ctx);
        ok = reduced_genus(out, reduction, algorithm, ctx);
        hs_stage_end(ctx, outer);
    }
    hs_cover_clear(&exact);
    out->proven = true;
    return ok;
}

static bool by_reduction(hs_genus *out, const hs_poly *curve, bool prove,
                         hs_curve_algorithm algorithm, hs_context *ctx)
{
    hs_reduction reduction;
    hs_stage whole = hs_stage_begin(ctx, 0, prove ? 0.2 : 0.9);
    hs_stage outer = hs_stage_begin(ctx, 0, 0.6);
    hs_reduction_init(&reduction, curve, NULL, ctx);
    hs_stage_end(ctx, outer);
    bool ok = reduced_genus(out, &reduction, algorithm, ctx);
    hs_stage_end(ctx, whole);

    /* Reduction never raises the genus, so one that meets Baker's bound has not lowered it. */
    out->proven = reduction.is_good || out->genus == hs_bound_genus(curve);
    /* A bad prime can split an irreducible curve, so a refusal always waits for the proof. */
    if (ok && !out->proven && (prove || out->genus < 0)) {
        whole = hs_stage_begin(ctx, prove ? 0.2 : 0.9, 1);
        ok = prove_genus(out, &reduction, curve, algorithm, ctx);
        hs_stage_end(ctx, whole);
    }
    hs_reduction_clear(&reduction);
    return ok && (out->genus >= 0 || splits_over_closure(ctx));
}

static bool is_separable(const hs_poly *curve)
{
    hs_poly derivative = {0};
    hs_poly_derivative(&derivative, curve);
    bool separable = derivative.length > 0;
    hs_poly_clear(&derivative);
    return separable;
}

static bool by_projection(hs_genus *out, const hs_poly *curve, hs_genus_method method,
                          hs_curve_algorithm algorithm, hs_context *ctx)
{
    if (method == HS_GENUS_EXACT || !fmpz_is_zero(curve->ring->storage->modulus))
        return over_field(out, curve, algorithm, ctx);
    return by_reduction(out, curve, method == HS_GENUS_PROVEN, algorithm, ctx);
}

/* Sets the curve and its transpose, the one with the cheaper discriminant first. An inseparable
 * one is last; if both are, the curve is a p-th power. */
static void order_projections(hs_poly sides[2], const hs_poly *curve)
{
    double cost[2];
    hs_exact_trim(sides, curve);
    hs_poly_transpose(sides + 1, sides);
    for (int i = 0; i < 2; i++) {
        double length = (double)sides[i].length;
        cost[i] = length > 1 ? (double)hs_bound_discriminant(sides + i).terms * length * length : 0;
    }
    if (!is_separable(sides) || (is_separable(sides + 1) && cost[1] < cost[0]))
        hs_poly_swap(sides, sides + 1);
}

/* Refuses a polynomial with a repeated factor, or with a factor in the other variable alone. */
static bool check_reduced(const hs_poly *curve, hs_context *ctx)
{
    hs_poly content = {0};
    hs_factors parts = {0};
    hs_exact_squarefree(&content, &parts, curve, ctx);
    bool repeated = false, constant = hs_poly_used_width(&content) == 1;
    for (slong i = 0; i < parts.count; i++)
        repeated |= parts.items[i].multiplicity > 1;
    hs_factors_clear(&parts);
    hs_poly_clear(&content);
    if (repeated)
        return splits(ctx, "the polynomial has a repeated factor");
    if (!constant)
        return splits(ctx, "the polynomial has a factor in one variable alone");
    return ctx->status == HS_OK;
}

bool hs_curve_genus(hs_genus *out, const hs_poly *curve, hs_genus_method method,
                    hs_curve_algorithm algorithm, hs_context *ctx)
{
    *out = (hs_genus){.proven = true};
    slong total = hs_total_degree(curve), degrees[2] = {curve->length - 1, 0};
    if (total == 0)
        return hs_fail(ctx, HS_INVALID_POLYNOMIAL, "the polynomial is constant, so it is no curve");
    degrees[1] = hs_poly_used_width(curve) - 1;
    hs_poly sides[2] = {{0}};
    order_projections(sides, curve);
    bool ok = total == 1 || (check_reduced(sides, ctx) && check_reduced(sides + 1, ctx) &&
                             by_projection(out, sides, method, algorithm, ctx));
    out->projects_to_y = !is_separable(curve);
    out->ramification = 2 * (out->genus - 1 + degrees[out->projects_to_y]);
    hs_polys_clear(sides, sides + 1);
    return ok;
}

bool hs_genus_verify(const hs_genus *genus, const hs_poly *curve)
{
    if (hs_total_degree(curve) == 1)
        return genus->genus == 0;
    hs_poly sides[2] = {{0}};
    order_projections(sides, curve);
    hs_genus again = {0};
    hs_context ctx = {0};
    bool ok = is_separable(sides + 1)
                  ? by_projection(&again, sides + 1, HS_GENUS_PROVEN, HS_CURVE_AUTO, &ctx)
                  : by_projection(&again, sides, HS_GENUS_PROVEN, HS_CURVE_DUVAL, &ctx);
    hs_polys_clear(sides, sides + 1);
    return ok && again.genus == genus->genus;
}
