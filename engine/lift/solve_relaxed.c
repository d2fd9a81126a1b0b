/* Runs a program digit by digit. For each n, the early steps give digit n of the right-hand sides
 * as if that of the unknowns were zero, the Jacobian corrects this, and the other steps follow.
 * Only a step that is both early and dependent, as in 1/(1 - Y) - Y, computes a digit twice. */
#include "engine/lift/denominators.h"
#include "engine/lift/online.h"
#include "engine/lift/step.h"

enum {
    DIGITS_PER_REPORT = 64
};

static bool is_computed(const hs_step *step)
{
    return step->kind != HS_STEP_UNKNOWN && step->kind != HS_STEP_CONSTANT;
}

static void make_room(hs_program *program)
{
    const hs_scalars *s = program->ring->storage;
    for (hs_step *step = program->steps; step < program->steps + program->count; step++) {
        if (step->kind == HS_STEP_CONSTANT)
            continue;
        void *digits = hs_vec_new(program->precision, s);
        hs_vec_set(digits, step->digits, 1, s);
        hs_vec_free(step->digits, step->allocated, s);
        step->digits = digits;
        step->length = step->allocated = program->precision;
        hs_vec_set(step->pending, step->carry, 1, s);
    }
}

static void find_unknown_digits(hs_program *program, const hs_dependencies *dependencies, slong n)
{
    const hs_scalars *s = program->ring->storage;
    for (slong index = program->unknowns; index < program->count; index++)
        if (program->steps[index].is_early && is_computed(program->steps + index))
            hs_step_compute(program, index, n);
    for (slong i = 0; i < program->unknowns; i++)
        hs_vec_set(hs_digit(program, i, n), hs_digit(program, program->outputs[i], n), 1, s);
    for (slong i = 0; i < dependencies->count; i++) {
        const hs_dependency *entry = dependencies->entries + i;
        void *digit = hs_digit(program, entry->unknown, n);
        hs_vec_addmul(digit, hs_digit(program, entry->source, n), 1, entry->slope, s);
        hs_digit_reduce(digit, program->ring);
    }
}

static hs_online_factor factor_of(const hs_step *step)
{
    return (hs_online_factor){step->digits, step->length};
}

/* Settles digit n of every step, and gathers what it adds to digit n + 1. */
static void advance(hs_program *program, const hs_online *online, slong n, hs_context *ctx)
{
    const hs_scalars *s = program->ring->storage;
    for (slong index = program->unknowns; index < program->count; index++) {
        hs_step *step = program->steps + index;
        if (!is_computed(step))
            continue;
        if (!step->is_early || step->is_dependent)
            hs_step_compute(program, index, n);
        if (step->kind == HS_STEP_SUM) {
            hs_vec_set(step->pending, step->carry, 1, s);
            continue;
        }
        bool is_product = step->kind == HS_STEP_PRODUCT;
        hs_online_advance(step->digits, factor_of(is_product ? program->steps + step->left : step),
                          factor_of(program->steps + step->right), n, online, ctx);
        if (is_product)
            hs_vec_add(step->pending, step->carry, hs_digit(program, index, n + 1), 1, s);
        else
            hs_vec_sub(step->pending, step->carry, hs_digit(program, index, n + 1), 1, s);
    }
}

/* Once the digits below `known` are settled. */
static void clear_denominators(fmpz_t growth, hs_poly *scratch, hs_program *program, slong known)
{
    hs_program_read(scratch, program, known);
    hs_denominator_growth(growth, scratch, program->unknowns);
    hs_program_dilate(program, growth, known);
}

void hs_program_run_relaxed(hs_poly *solutions, hs_program *program,
                            const hs_dependencies *dependencies, hs_context *ctx)
{
    hs_online online;
    hs_online_init(&online, program->ring->storage, program->precision);
    fmpz_t growth;
    fmpz_init_set_ui(growth, 1);
    make_room(program);
    for (slong n = 1; n < program->precision; n++) {
        if (n == HS_GROWTH_SAMPLE && hs_denominators_matter(program->ring, program->precision))
            clear_denominators(growth, solutions, program, n);
        find_unknown_digits(program, dependencies, n);
        if (n + 1 < program->precision)
            advance(program, &online, n, ctx);
        if (n % DIGITS_PER_REPORT == 0)
            hs_progress(ctx, (double)n / (double)program->precision);
    }
    ctx->counters.hensel_steps += program->precision - 1;
    hs_program_read(solutions, program, program->precision);
    for (slong i = 0; i < program->unknowns; i++)
        hs_poly_contract(solutions + i, growth);
    fmpz_clear(growth);
    hs_online_clear(&online);
}
