/* The steps of a program, digit by digit.
 *
 * A digit is a scalar of the ring's storage. The digits of a p-adic number are thus a series over
 * Z[a], and its arithmetic is that of series followed by a carry. */
#ifndef HENSEL_LIFT_STEP_H
#define HENSEL_LIFT_STEP_H

#include "engine/lift/program.h"

typedef enum {
    HS_STEP_UNKNOWN,
    HS_STEP_CONSTANT,
    HS_STEP_SUM,
    HS_STEP_PRODUCT,
    HS_STEP_QUOTIENT,
} hs_step_kind;

/* scalar * pi^shift * step, with shift >= 0. The scalar need not be a reduced digit. */
typedef struct {
    void *scalar;
    slong shift, step;
} hs_summand;

struct hs_step {
    hs_step_kind kind;
    slong left, right; /* of a product or a quotient; earlier steps */
    hs_summand *summands;
    slong summand_count;
    /* Digits from `length` on are zeros. Past the digit under way, a product or a quotient keeps
     * the partial sums of its on-line product here. Only a constant is whole before solving. */
    void *digits;
    slong length, allocated;
    void *pending; /* what the earlier digits add to this one */
    void *carry;   /* what this digit adds to the next */
    void *inverse; /* of digit 0 of a quotient's divisor */
    /* The products and quotients whose later operand is one step form a list. */
    slong first_user, next_user;
    bool is_early;     /* digit n of a right-hand side reads this step's digit n */
    bool is_dependent; /* this step's digit n reads digit n of an unknown */
};

static inline void *hs_digit(const hs_program *program, slong step, slong n)
{
    const hs_step *of = program->steps + step;
    return n < of->length ? hs_at(of->digits, n, program->ring->storage) : program->zero;
}

/* These append a step, or find an equal one, compute its digit 0, and return its index. */

/* A polynomial in x, or a number, with `length` scalars of the ring's storage. */
slong hs_step_constant(hs_program *program, const void *value, slong length);
/* Takes over the array, which is from flint_malloc, and its scalars. */
slong hs_step_sum(hs_program *program, hs_summand *summands, slong count);
slong hs_step_product(hs_program *program, slong left, slong right);
/* The divisor's digit 0 is not zero. */
slong hs_step_quotient(hs_program *program, slong left, slong right);

/* The same as hs_step_product, where HS_NO_STEP stands for 1. */
slong hs_step_times(hs_program *program, slong a, slong b);
/* A term that is not zero, without its shift, as a summand and as a step. */
hs_summand hs_term_summand(const hs_term *term, hs_program *program);
slong hs_term_step(const hs_term *term, hs_program *program);

/* Sets digit n and the carry from the operands' digits n. It may be repeated when those change. */
void hs_step_compute(hs_program *program, slong index, slong n);

/* Takes a scalar of the storage to its residue, in place. */
void hs_digit_reduce(void *digit, const hs_ring *ring);
/* `count` digits of a p-adic number given over Z[a], each with the sign of its coordinate. */
void hs_digits_split(void *digits, slong count, const void *number, const hs_ring *ring);
/* The constant with `count` digits, which need not be reduced, modulo pi^precision. */
void hs_digits_join(hs_poly *out, const void *digits, slong count, slong precision,
                    const hs_ring *ring);

/* How digit n of each right-hand side depends on digit n of the unknowns, for all n >= 1: the
 * Jacobian at the starts. */
typedef struct {
    slong unknown, source;
    void *slope;
} hs_dependency;

/* Ordered so that all entries of an unknown come before those in which it is the source. */
typedef struct {
    hs_dependency *entries;
    slong count, allocated;
} hs_dependencies;

/* Also marks the steps as early and dependent. Returns an unknown on a cycle, or -1. */
slong hs_dependencies_init(hs_dependencies *dependencies, hs_program *program);
void hs_dependencies_clear(hs_dependencies *dependencies, const hs_program *program);

/* The unknowns, from the digits that their steps hold. */
void hs_program_read(hs_poly *solutions, const hs_program *program, slong precision);
/* Over Q or Q(a), puts c x for x in a program that is about to compute digit `next`. */
void hs_program_dilate(hs_program *program, const fmpz_t c, slong next);

/* The two ways to run a program that is known to be recursive. */
void hs_program_run_relaxed(hs_poly *solutions, hs_program *program,
                            const hs_dependencies *dependencies, hs_context *ctx);
void hs_program_run_newton(hs_poly *solutions, hs_program *program, hs_context *ctx);

#endif
