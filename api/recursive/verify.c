/* Evaluates the text in fractions, so that it needs no inverse and shares nothing with programs. */
#include "api/recursive/system.h"

#include "engine/roots/roots.h"

typedef struct {
    hs_poly top, bottom;
} fraction;

typedef struct {
    const hs_job *job;
    const hs_syntax *syntax;
    const hs_poly *solutions;
    slong precision;
} evaluator;

static void set_integer(hs_poly *out, const evaluator *e, const fmpz_t value)
{
    const hs_ring *ring = e->job->ring.local;
    hs_poly_zeros(out, ring, 1, e->precision);
    hs_scalar_set_fmpz(out->coeffs, value, hs_ring_scalars(ring, e->precision));
    hs_poly_normalise(out);
}

static void set_name(hs_poly *out, const evaluator *e, int name)
{
    const hs_ring *ring = e->job->ring.local;
    if (name >= hs_name_unknown(e->job, 0)) {
        hs_poly_truncate(out, e->solutions + (name - hs_name_unknown(e->job, 0)), e->precision);
    } else if (name == HS_NAME_GENERATOR) {
        hs_poly_zeros(out, ring, 1, e->precision);
        hs_scalar_set_generator(out->coeffs, hs_ring_scalars(ring, e->precision));
        hs_poly_normalise(out);
    } else {
        hs_poly_set_term(out, ring, 1, 0, 1);
        hs_poly_mul_pi(out, out, 1, e->precision);
    }
}

static void raise_to(hs_poly *value, ulong exponent, slong precision)
{
    hs_poly base = {0};
    hs_poly_move(&base, value);
    hs_poly_set_term(value, base.ring, 1, 0, precision);
    for (slong bit = (slong)FLINT_BIT_COUNT(exponent) - 1; bit >= 0; bit--) {
        hs_poly_mul_plain(value, value, value, precision);
        if ((exponent >> bit) & 1)
            hs_poly_mul_plain(value, value, &base, precision);
    }
    hs_poly_clear(&base);
}

static void evaluate(fraction *out, const evaluator *e, const hs_syntax_node *node);

static void combine_children(fraction *out, const evaluator *e, const hs_syntax_node *node)
{
    slong precision = e->precision;
    bool is_sum = node->kind == HS_NODE_SUM;
    fraction part = {0};
    hs_poly_set_term(&out->top, e->job->ring.local, !is_sum, 0, precision);
    for (const hs_syntax_node *n = hs_node_first(e->syntax, node); n;
         n = hs_node_next(e->syntax, n)) {
        evaluate(&part, e, n);
        hs_poly_mul_plain(&out->top, &out->top, is_sum ? &part.bottom : &part.top, precision);
        if (is_sum) {
            hs_poly_mul_plain(&part.top, &part.top, &out->bottom, precision);
            hs_poly_add(&out->top, &out->top, &part.top, precision);
        }
        hs_poly_mul_plain(&out->bottom, &out->bottom, &part.bottom, precision);
    }
    hs_polys_clear(&part.top, &part.bottom);
}

static void evaluate(fraction *out, const evaluator *e, const hs_syntax_node *node)
{
    hs_poly_set_term(&out->bottom, e->job->ring.local, 1, 0, e->precision);
    if (node->kind == HS_NODE_NUMBER) {
        fmpq_t number;
        fmpq_init(number);
        hs_syntax_number(number, e->syntax, node);
        set_integer(&out->top, e, fmpq_numref(number));
        set_integer(&out->bottom, e, fmpq_denref(number));
        fmpq_clear(number);
    } else if (node->kind == HS_NODE_NAME) {
        set_name(&out->top, e, node->operand);
    } else {
        combine_children(out, e, node);
    }
    if (node->exponent < 0)
        hs_poly_swap(&out->top, &out->bottom);
    if (FLINT_ABS(node->exponent) != 1) {
        raise_to(&out->top, FLINT_ABS(node->exponent), e->precision);
        raise_to(&out->bottom, FLINT_ABS(node->exponent), e->precision);
    }
    if (node->negated)
        hs_poly_neg(&out->top, &out->top, e->precision);
}

/* y = top / bottom to the precision, which takes as many more digits as the bottom's valuation. */
static bool verify_equation(const hs_system *system, const hs_poly *solutions, int i, hs_job *job)
{
    slong precision = solutions[i].precision, needed = precision;
    evaluator e = {job, &system->equations[i].right_side, solutions, 0};
    fraction value = {0};
    bool fits = true;
    while (fits && e.precision < needed) {
        e.precision = needed;
        evaluate(&value, &e, hs_syntax_root(e.syntax));
        needed = precision + hs_poly_coeff_valuation(&value.bottom, 0);
        if (value.bottom.length == 0)
            needed = 2 * e.precision;
        fits = hs_job_fits(job, "the precision that verifying needs", (double)needed);
    }
    hs_poly_mul_plain(&value.bottom, &value.bottom, solutions + i, e.precision);
    bool holds = fits && hs_poly_equal(&value.top, &value.bottom, needed) &&
                 hs_poly_equal(solutions + i, system->starts + i, 1);
    hs_polys_clear(&value.top, &value.bottom);
    return fits && (holds || hs_fail(&job->ctx, HS_INTERNAL,
                                     "the solution %s failed its verification", system->names[i]));
}

bool hs_system_verify(const hs_system *system, const hs_poly *solutions, hs_job *job)
{
    for (int i = 0; i < system->count; i++)
        if (!verify_equation(system, solutions, i, job))
            return false;
    return true;
}
