/* From the trees of a system's text to the terms of a program. */
#include "api/recursive/system.h"

typedef struct {
    hs_job *job;
    hs_program *program;
    const hs_syntax *syntax;
} compiler;

static bool compile_power(hs_term *out, const compiler *c, const hs_syntax_node *node);

static bool has_unknown(const compiler *c, const hs_syntax_node *node)
{
    if (node->kind == HS_NODE_NUMBER || node->kind == HS_NODE_NAME)
        return node->kind == HS_NODE_NAME && node->operand >= hs_name_unknown(c->job, 0);
    for (const hs_syntax_node *child = hs_node_first(c->syntax, node); child;
         child = hs_node_next(c->syntax, child))
        if (has_unknown(c, child))
            return true;
    return false;
}

static bool refuse_divisor(const compiler *c, const hs_syntax_node *node)
{
    if (has_unknown(c, node))
        return hs_syntax_refuse(c->job->problem, c->syntax, node->offset, "not_recursive",
                                "this divisor is not a unit at the start");
    return hs_syntax_refuse(c->job->problem, c->syntax, node->offset, "invalid_polynomial",
                            "this divisor is not a unit of the ring");
}

static void set_integer(hs_term *out, const compiler *c, slong value)
{
    hs_poly constant = {0};
    hs_poly_set_term(&constant, c->program->constants, value, 0, 1);
    hs_term_set_constant(out, &constant, c->program);
    hs_poly_clear(&constant);
}

static bool compile_constant(hs_term *out, const compiler *c, const hs_syntax_node *node)
{
    const hs_scalars *s = c->program->constants->storage;
    hs_poly constant = {0};
    hs_poly_zeros(&constant, c->program->constants, 1, 2);
    bool exists = true;
    if (node->kind == HS_NODE_NUMBER) {
        fmpq_t number;
        fmpq_init(number);
        hs_syntax_number(number, c->syntax, node);
        exists = hs_scalar_set_fmpq(constant.coeffs, number, s);
        fmpq_clear(number);
    } else if (node->operand == HS_NAME_GENERATOR) {
        hs_scalar_set_generator(constant.coeffs, s);
    } else {
        hs_scalar_set_si(hs_poly_entry(&constant, 0, 1), 1, s);
    }
    hs_poly_normalise(&constant);
    hs_term_set_constant(out, &constant, c->program);
    hs_poly_clear(&constant);
    return exists || hs_syntax_refuse(c->job->problem, c->syntax, node->offset,
                                      "invalid_polynomial", "this decimal is not in the ring");
}

/* Multiplies by a node's signed power, or divides by it. */
static bool multiply(hs_term *product, const compiler *c, const hs_syntax_node *node)
{
    hs_context *ctx = &c->job->ctx;
    hs_term factor = {0};
    bool done = compile_power(&factor, c, node);
    if (done && node->exponent >= 0)
        hs_term_mul(product, product, &factor, c->program, ctx);
    else if (done)
        done = hs_term_div(product, product, &factor, c->program, ctx) || refuse_divisor(c, node);
    hs_term_clear(&factor);
    return done && ctx->status == HS_OK;
}

static bool compile(hs_term *out, const compiler *c, const hs_syntax_node *node)
{
    set_integer(out, c, 1);
    return multiply(out, c, node);
}

static bool compile_sum(hs_term *out, const compiler *c, const hs_syntax_node *sum)
{
    slong count = 0;
    for (const hs_syntax_node *n = hs_node_first(c->syntax, sum); n; n = hs_node_next(c->syntax, n))
        count++;
    hs_term *terms = flint_calloc(count + 1, sizeof *terms), *term = terms;
    bool done = true;
    for (const hs_syntax_node *n = hs_node_first(c->syntax, sum); done && n;
         n = hs_node_next(c->syntax, n))
        done = compile(term++, c, n);
    if (done)
        hs_term_sum(out, terms, count, c->program);
    while (term > terms)
        hs_term_clear(--term);
    flint_free(terms);
    return done;
}

/* The node's value with its sign, to the absolute value of its exponent. */
static bool compile_power(hs_term *out, const compiler *c, const hs_syntax_node *node)
{
    bool done = true;
    if (node->kind == HS_NODE_SUM) {
        done = compile_sum(out, c, node);
    } else if (node->kind == HS_NODE_PRODUCT) {
        set_integer(out, c, 1);
        for (const hs_syntax_node *n = hs_node_first(c->syntax, node); done && n;
             n = hs_node_next(c->syntax, n))
            done = multiply(out, c, n);
    } else if (has_unknown(c, node)) {
        hs_term_set_unknown(out, node->operand - hs_name_unknown(c->job, 0), c->program);
    } else {
        done = compile_constant(out, c, node);
    }
    if (done && FLINT_ABS(node->exponent) != 1)
        hs_term_pow(out, out, FLINT_ABS(node->exponent), c->program, &c->job->ctx);
    if (done && node->negated)
        hs_poly_neg(&out->factor, &out->factor, out->factor.precision);
    return done && hs_job_fits(c->job, "the system's operations times the precision",
                               (double)c->program->count * (double)c->program->precision);
}

bool hs_system_compile(hs_program *program, const hs_system *system, hs_job *job)
{
    hs_term value = {0};
    bool done = true;
    for (int i = 0; done && i < system->count; i++) {
        const hs_system_equation *equation = system->equations + i;
        compiler c = {job, program, &equation->right_side};
        done = compile(&value, &c, hs_syntax_root(c.syntax)) &&
               (hs_program_define(program, i, &value) ||
                hs_job_refuse(job, "invalid_polynomial", equation->field,
                              "%s divides by a non-unit that no factor cancels", equation->field));
    }
    hs_term_clear(&value);
    return done;
}
