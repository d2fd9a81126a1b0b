/* An exact polynomial f, and the ways to lift its simple roots. */
#ifndef HENSEL_LIFT_EQUATION_H
#define HENSEL_LIFT_EQUATION_H

#include "engine/lift/lift.h"
#include "engine/roots/roots.h"

/* f lies over the series on the ring's storage, and pi does not divide it. */
typedef struct {
    const hs_ring *ring;
    const hs_poly *f;
    hs_poly derivative;
    slong *exponents, terms; /* of the coefficients that are not zero, rising */
    slong digits;            /* in the longest coefficient */
} hs_equation;

/* Borrows f. */
void hs_equation_init(hs_equation *equation, const hs_poly *f, const hs_ring *ring);
void hs_equation_clear(hs_equation *equation);

/* A multiple of q over `exact`, the series on the ring's storage, that pi does not divide. */
void hs_equation_polynomial(hs_poly *out, const hs_poly *q, const hs_ring *exact,
                            const hs_ring *ring);
/* An exact polynomial as one over the ring, modulo pi^precision. */
void hs_localise(hs_poly *out, const hs_poly *f, const hs_ring *ring, slong precision);
/* The shortest exact polynomial that gives a: over Zq, by the remainders nearest to zero. */
void hs_take_as_exact(hs_poly *out, const hs_poly *a, const hs_ring *exact);

/* f(y) modulo pi^precision, and f'(y) to a precision that is no higher. */
void hs_equation_evaluate(hs_poly *value, hs_poly *derivative, const hs_equation *equation,
                          const hs_poly *y, slong precision, slong derivative_precision,
                          hs_context *ctx);
/* About how many long products one evaluation takes. */
double hs_equation_products(const hs_equation *equation, slong precision);

/* The root classes of f at a precision. */
void hs_equation_classes(hs_root_set *set, const hs_equation *equation, slong precision,
                         hs_context *ctx);

/* Appends a simple root known to that order. */
void hs_true_roots_push(hs_true_roots *list, const hs_poly *center, slong order, slong slope);

/* Appends the roots, each to an order at which no other root of f in the algebraic closure agrees
 * with it, and with its slope. That order must exist, as it does if f is separable. If it is more
 * than 1 and `residues_only` is set, appends nothing and returns false. */
bool hs_isolate_roots(hs_true_roots *out, const hs_equation *equation, const hs_poly *start,
                      bool residues_only, hs_context *ctx);

/* With u this number, f(root + pi^u z) / pi^(slope + u) has integral coefficients and a simple
 * residue root 0. So it is the digits past the first u that lift as those of a regular root do. */
static inline slong hs_singular_digits(const hs_true_root *root)
{
    return FLINT_MIN(root->value.precision - 1, root->slope);
}

/* These take isolated roots to at least the precision. */
void hs_lift_newton(hs_true_root *root, const hs_equation *equation, slong precision,
                    hs_context *ctx);
void hs_lift_relaxed(hs_true_root *root, const hs_equation *equation, slong precision,
                     hs_context *ctx);
/* One by one, on idle cores if there are any. Returns the name of the method. */
const char *hs_lift_each(hs_true_root *roots, slong count, const hs_equation *equation,
                         slong precision, hs_lift_algorithm algorithm, hs_context *ctx);
/* All the roots of f at once, on the remainder trees of hs_roots. It may reorder them. */
void hs_lift_together(hs_true_root *roots, slong count, const hs_equation *equation,
                      slong precision, hs_context *ctx);

/* Whether q, over Q[[x]], is so small beside the precision that it pays to factor it for
 * recurrences, which are far quicker than any iteration on series. */
bool hs_lift_favours_recurrences(const hs_poly *q, slong precision);

/* Whether that many roots are lifted sooner together than one by one. */
bool hs_lift_favours_trees(const hs_equation *equation, slong roots, slong precision);

#endif
