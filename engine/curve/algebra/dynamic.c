/* Division in a product of fields: as in a field, until a zero divisor shows a factor. */
#include "engine/curve/algebra/algebra.h"

#include "engine/curve/algebra/linear.h"
#include "engine/exact/exact.h"
#include "engine/poly/hensel.h"

static bool make_monic(hs_poly *a, const hs_algebra *algebra, hs_context *ctx)
{
    if (a->length == 0 || hs_poly_is_monic(a))
        return true;
    const void *lead = hs_poly_coeff(a, a->length - 1);
    void *inverse = hs_vec_new(1, algebra->scalars);
    bool is_unit = hs_scalar_invert(inverse, lead, algebra->scalars);
    if (!is_unit && (is_unit = hs_algebra_require_unit(lead, algebra, ctx)))
        hs_algebra_invert(inverse, lead, algebra);
    if (is_unit)
        hs_poly_scale(a, a, inverse);
    hs_vec_free(inverse, 1, algebra->scalars);
    return is_unit;
}

/* The monic gcd of a monic a and any b. */
static bool gcd(hs_poly *out, const hs_poly *a, const hs_poly *b, const hs_algebra *algebra,
                hs_context *ctx)
{
    if (algebra->is_primitive) {
        hs_exact_gcd(out, a, b, ctx);
        return ctx->status == HS_OK;
    }
    hs_poly remainder = {0};
    hs_poly_set(&remainder, b);
    hs_poly_set(out, a);
    while (remainder.length && make_monic(&remainder, algebra, ctx)) {
        hs_poly_divrem(NULL, out, out, &remainder, 1, ctx);
        hs_poly_swap(out, &remainder);
    }
    bool finished = remainder.length == 0;
    hs_poly_clear(&remainder);
    return finished;
}

bool hs_algebra_require_unit(const void *a, const hs_algebra *algebra, hs_context *ctx)
{
    if (algebra->is_primitive)
        return true;
    const hs_algebra *parent = algebra->parent;
    slong length = hs_vec_used_length(a, algebra->scalars->degree, parent->scalars);
    if (length == 1)
        return hs_algebra_require_unit(a, parent, ctx);
    hs_poly element = {0}, common = {0};
    hs_poly_zeros(&element, parent->ring, length, 1);
    hs_vec_set(element.coeffs, a, length, parent->scalars);
    bool is_unit = gcd(&common, &algebra->relation, &element, parent, ctx);
    if (is_unit && common.length > 1) {
        algebra->pool->splitting = algebra;
        hs_poly_move(&algebra->pool->factor, &common);
        is_unit = false;
    }
    hs_polys_clear(&element, &common);
    return is_unit;
}

/* Yun's algorithm, for a monic polynomial. */
static bool yun(hs_factors *parts, const hs_poly *a, const hs_algebra *algebra, hs_context *ctx)
{
    hs_poly rest = {0}, slope = {0}, part = {0}, derivative = {0};
    hs_poly_set(&rest, a);
    hs_poly_derivative(&slope, a);
    bool ok = true;
    for (slong multiplicity = 0; rest.length > 1; multiplicity++) {
        if (!(ok = gcd(&part, &rest, &slope, algebra, ctx)))
            break;
        if (part.length > 1) {
            hs_poly_divrem(&rest, NULL, &rest, &part, 1, ctx);
            hs_poly_divrem(&slope, NULL, &slope, &part, 1, ctx);
            if (multiplicity)
                hs_factors_push(parts, &part, multiplicity);
        }
        hs_poly_derivative(&derivative, &rest);
        hs_poly_sub(&slope, &slope, &derivative, 1);
    }
    hs_polys_clear(&rest, &slope, &part, &derivative);
    return ok;
}

bool hs_algebra_squarefree(hs_factors *parts, const hs_poly *a, const hs_algebra *algebra,
                           hs_context *ctx)
{
    hs_factors_clear(parts);
    hs_poly monic = {0};
    hs_poly_set(&monic, a);
    bool ok = make_monic(&monic, algebra, ctx);
    if (ok && monic.length == 2) {
        hs_factors_push(parts, &monic, 1);
    } else if (ok && algebra->is_primitive) {
        hs_exact_squarefree(NULL, parts, &monic, ctx);
        ok = ctx->status == HS_OK;
    } else if (ok) {
        ok = yun(parts, &monic, algebra, ctx);
    }
    hs_poly_clear(&monic);
    return ok;
}

void hs_algebra_invert(void *out, const void *a, const hs_algebra *algebra)
{
    const hs_scalars *s = algebra->scalars;
    slong n = s->dimension;
    void *inverse = hs_vec_new(1, s);
    if (!hs_scalar_invert(inverse, a, s)) {
        /* Euclid's algorithm met a zero divisor on the way. Linear algebra meets none. */
        void *multiples = hs_vec_new(n, s), *one = hs_vec_new(1, s);
        for (slong i = 0; i < n; i++)
            hs_scalar_set_si(hs_at(multiples, i * n + i, s->ground), 1, s->ground);
        hs_vec_scale(multiples, multiples, n, a, s);
        hs_scalar_set_si(one, 1, s);
        hs_solve_rows(inverse, multiples, n, one, 1, s->ground);
        hs_vec_free(multiples, n, s);
        hs_vec_free(one, 1, s);
    }
    hs_vec_set(out, inverse, 1, s);
    hs_vec_free(inverse, 1, s);
}

void hs_algebra_pow(void *out, const void *a, slong exponent, const hs_algebra *algebra)
{
    fmpz_t size;
    fmpz_init_set_si(size, FLINT_ABS(exponent));
    if (exponent < 0)
        hs_algebra_invert(out, a, algebra);
    hs_scalar_pow(out, exponent < 0 ? out : a, size, algebra->scalars);
    fmpz_clear(size);
}

void hs_algebra_invert_series(hs_poly *out, const hs_poly *a, slong precision,
                              const hs_algebra *algebra, hs_context *ctx)
{
    hs_poly inverse = {0}, constant = hs_poly_view(a, 0, 1);
    hs_poly_zeros(&inverse, algebra->ring, 1, 1);
    hs_algebra_invert(inverse.coeffs, a->coeffs, algebra);
    for (slong steps = (slong)FLINT_BIT_COUNT(precision - 1); steps-- > 0;)
        hs_refine_inverse(&inverse, &constant, NULL, ((precision - 1) >> steps) + 1, ctx);
    hs_poly_move(out, &inverse);
}
