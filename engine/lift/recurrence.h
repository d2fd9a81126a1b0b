/* The linear recurrence of an algebraic series over Q. It gives each term from a few earlier ones
 * by products with small numbers, in time linear in the size of the answer. */
#ifndef HENSEL_LIFT_RECURRENCE_H
#define HENSEL_LIFT_RECURRENCE_H

#include "engine/lift/equation.h"

#include <flint/fmpz_poly.h>

/* The sum over k <= order of coefficients[k] times the k-th derivative of y equals `right`. */
typedef struct {
    fmpz_poly_struct *coefficients;
    fmpz_poly_t right;
    slong order;
} hs_ode;

/* A differential equation of least order that all roots of a separable f in Q[x][y] satisfy. False,
 * with nothing to clear, if finding it is expected to take more than `budget` nanoseconds. */
bool hs_ode_init(hs_ode *ode, const hs_poly *f, double budget);
void hs_ode_clear(hs_ode *ode);

typedef struct hs_recurrence {
    hs_ode ode;
    slong lead;   /* the coefficient of x^m in the equation has y_(m + lead) as its last term */
    slong length; /* and this many terms before that one */
    slong first;  /* it determines the terms from this one up to the precision */
} hs_recurrence;

/* For a separable equation over Q[[x]]. False, with nothing to clear, unless it is expected to beat
 * Newton's iteration on that many roots. */
bool hs_recurrence_init(hs_recurrence *recurrence, const hs_equation *equation, slong roots,
                        slong precision);
void hs_recurrence_clear(hs_recurrence *recurrence);

/* Takes a root with at least `first` terms to at least the precision. */
void hs_recurrence_extend(hs_poly *root, const hs_recurrence *recurrence, slong precision,
                          hs_context *ctx);

/* Rough nanoseconds for a product of integers, or of polynomials packed into that many bits. */
double hs_product_time(double bits);

#endif
