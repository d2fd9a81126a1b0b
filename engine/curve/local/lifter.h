/* Hensel lifting of one monic factor that need not be coprime to its cofactor modulo x (Poteaux and
 * Weimann, section 4.3). It can be resumed, and it works over any product of fields. */
#ifndef HENSEL_CURVE_LIFTER_H
#define HENSEL_CURVE_LIFTER_H

#include "engine/curve/local/branch.h"

/* Both polynomials are right to their own precision, which is above `order`. */
typedef struct {
    hs_poly factor;
    hs_poly inverse; /* times the cofactor, it is x^order modulo the factor */
    slong order;
} hs_lifter;

/* Weierstrass preparation: starts the factor of a's roots of positive valuation, or with `units`
 * of all its bounded roots. There must be some, and the polygon must end in a unit. */
void hs_lifter_init(hs_lifter *lifter, const hs_poly *a, bool units, const hs_algebra *algebra,
                    hs_context *ctx);
/* Starts the factor of a monic polynomial that holds these branches, whose slopes are exact. */
void hs_lifter_init_branches(hs_lifter *lifter, const hs_poly *a, const hs_local_branch *branches,
                             slong count, const hs_algebra *algebra, hs_context *ctx);
void hs_lifter_clear(hs_lifter *lifter);

/* Takes the factor to at least this precision. That reads a modulo x^(precision + order). */
void hs_lifter_raise(hs_lifter *lifter, const hs_poly *a, slong precision, hs_context *ctx);

/* A bound on the lifting order between these branches and the rest (Proposition 8). */
slong hs_lifting_order(const hs_local_branch *branches, slong count);

#endif
