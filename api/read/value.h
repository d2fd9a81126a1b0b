/* The values that text takes on the way to a polynomial, and their arithmetic. */
#ifndef HENSEL_API_VALUE_H
#define HENSEL_API_VALUE_H

#include "api/job.h"

/* Where to evaluate. */
typedef struct {
    hs_job *job;
    const hs_ring *ring;
    slong precision; /* at least 1; or 0, over a series ring, for no truncation at all */
    hs_context uncounted;
} hs_evaluation;

/* x^x_power y^y_power poly / denominator. The powers keep a term as small as its coefficient, and
 * over a series ring `poly` is no wider than it needs to be. All zeros is 0. */
typedef struct {
    hs_poly poly;
    hs_poly denominator; /* of length 0 for 1, which it always is under truncation */
    slong x_power, y_power;
} hs_value;

void hs_value_clear(hs_value *value);
void hs_value_move(hs_value *out, hs_value *from);
/* Makes the value a constant of `width` zero scalars, to be filled in and normalised. */
void *hs_value_constant(hs_value *out, slong width, const hs_evaluation *e);
/* The ring of those scalars. Over a p-adic ring, do not keep it across arithmetic. */
const hs_scalars *hs_value_scalars(const hs_evaluation *e);
/* False, with no refusal, if the denominator is not a unit. */
bool hs_value_scalar_set_fmpq(void *out, const fmpq_t q, const hs_evaluation *e);

/* The rest refuse the job if a result would be too large. They clear their second operand. */

/* Refuses a polynomial of this many powers of y and of x. */
bool hs_value_fits(hs_evaluation *e, double length, double width);

bool hs_value_shift(hs_value *value, slong x_power, slong y_power, hs_evaluation *e);
bool hs_value_mul(hs_value *product, hs_value *factor, hs_evaluation *e);
bool hs_value_pow(hs_value *value, slong exponent, hs_evaluation *e);
/* Sets *is_unit, and inverts if so. */
bool hs_value_invert(bool *is_unit, hs_value *value, hs_evaluation *e);

/* Adding a term costs its own size, not the sum's. All zeros is the empty sum. */
typedef struct {
    hs_poly whole;       /* the terms without a denominator; has spare rows and columns */
    slong length, width; /* of the part of it in use */
    hs_value fraction;
} hs_sum;

/* Makes room at once, where the size is known. */
bool hs_sum_reserve(hs_sum *sum, slong length, slong width, hs_evaluation *e);
bool hs_sum_add(hs_sum *sum, hs_value *term, hs_evaluation *e);
/* Moves the sum into `out`, with no powers beside `poly`. */
bool hs_sum_finish(hs_value *out, hs_sum *sum, hs_evaluation *e);
void hs_sum_clear(hs_sum *sum);

#endif
