/* Checks root classes against the definition of the reduced root set. */
#include "engine/roots/roots.h"

/* q(center + pi^t y) modulo y^length, by Horner's rule. */
static void substitute(hs_poly *out, const hs_poly *q, const hs_poly *center, slong t, slong length,
                       slong precision)
{
    hs_poly moved = {0};
    hs_poly_zeros(out, q->ring, 0, precision);
    for (slong j = q->length - 1; j >= 0; j--) {
        hs_poly coefficient = hs_poly_view(q, j, 1), head = hs_poly_view(out, 0, length - 1);
        hs_poly_mul_pi(&moved, &head, t, precision);
        hs_poly_mul_y(&moved, &moved, 1);
        hs_poly_mul_plain(out, out, center, precision);
        hs_poly_add(out, out, &moved, precision);
        hs_poly_add(out, out, &coefficient, precision);
    }
    hs_poly_clear(&moved);
}

/* q vanishes on the class but not on its parent, where the last digit has that multiplicity. */
static bool is_class(const hs_root_class *c, const hs_poly *q)
{
    slong precision = q->precision, t = c->order - 1;
    if (c->order == 0)
        return q->length == 0 && c->multiplicity == 0;
    hs_poly parent = {0};
    slong length = FLINT_MAX(c->multiplicity, (precision - 1) / FLINT_MAX(t, 1)) + 1;
    substitute(&parent, q, &c->center, t, length, precision);
    slong valuation = hs_poly_valuation(t == 0 ? q : &parent, 0);
    bool holds = valuation < precision && hs_poly_valuation(&parent, 1) == precision;
    for (slong j = 0; holds && j <= c->multiplicity; j++)
        holds = (hs_poly_coeff_valuation(&parent, j) == valuation) == (j == c->multiplicity);
    hs_poly_clear(&parent);
    return holds;
}

bool hs_roots_verify(const hs_root_set *set, const hs_poly *q, slong precision)
{
    hs_poly reduced = {0};
    hs_root_set sorted = {0};
    hs_poly_truncate(&reduced, q, precision);
    for (slong i = 0; i < set->count; i++) {
        const hs_root_class *c = set->classes + i;
        hs_root_set_push(&sorted, &c->center, c->order, c->multiplicity);
    }
    hs_root_set_sort(&sorted);

    /* Two classes of the reduced root set are disjoint unless they are equal. */
    bool holds = true;
    for (slong i = 0; holds && i < sorted.count; i++) {
        const hs_root_class *c = sorted.classes + i;
        bool is_repeat =
            i > 0 && c[-1].order == c->order && hs_poly_equal(&c[-1].center, &c->center, c->order);
        holds = !is_repeat && is_class(c, &reduced);
    }
    hs_root_set_clear(&sorted);
    hs_poly_clear(&reduced);
    return holds;
}
