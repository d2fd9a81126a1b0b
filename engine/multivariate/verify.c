#include "engine/multivariate/roots.h"

/* q(center + pi^t y) by Horner's rule. */
static void substitute(hs_poly *out, const hs_poly *q, const hs_poly *center, slong t,
                       slong precision, const hs_multi_ring *ring)
{
    hs_poly inner = {0};
    hs_multi_set_linear(&inner, center, t, precision, ring);
    hs_poly_zeros(out, ring->base, 0, precision);
    for (slong j = hs_multi_length(q, ring) - 1; j >= 0; j--) {
        hs_poly coeff = hs_multi_coeff(q, j, ring);
        hs_multi_mul(out, out, &inner, precision, ring, NULL);
        hs_poly_add(out, out, &coeff, precision);
    }
    hs_poly_clear(&inner);
}

static bool lies_in_ring(const hs_poly *center, const hs_multi_ring *ring)
{
    if (center->length > ring->monomials)
        return false;
    for (slong i = 0; i < center->length; i++)
        if (hs_poly_coeff_valuation(center, i) < hs_monomial_degree(i, ring))
            return false;
    return true;
}

/* The class solves q, the one of the order before does not, and there the residue polynomial has
 * the last digit as a root of the stated multiplicity. */
static bool is_class(const hs_root_class *class, const hs_poly *q, slong precision,
                     const hs_multi_ring *ring)
{
    if (class->order == 0)
        return class->multiplicity == 0 && q->length == 0;
    if (!lies_in_ring(&class->center, ring))
        return false;

    hs_poly shifted = {0};
    substitute(&shifted, q, &class->center, class->order - 1, precision, ring);
    slong content = hs_poly_valuation(&shifted, 0), multiplicity = -1;
    bool right = content < precision;
    for (slong j = 0; j < hs_multi_length(&shifted, ring); j++) {
        hs_poly coeff = hs_multi_coeff(&shifted, j, ring);
        slong valuation = hs_poly_valuation(&coeff, 0);
        right = right && valuation + j >= precision;
        if (multiplicity < 0 && valuation == content)
            multiplicity = j;
    }
    hs_poly_clear(&shifted);
    return right && multiplicity == class->multiplicity;
}

bool hs_multi_roots_verify(const hs_root_set *set, const hs_poly *q, slong precision,
                           const hs_multi_ring *ring)
{
    hs_poly cut = {0};
    hs_poly_truncate(&cut, q, precision);
    bool right = true;
    for (slong i = 0; right && i < set->count; i++) {
        const hs_root_class *class = set->classes + i;
        right = is_class(class, &cut, precision, ring);
        for (const hs_root_class *other = set->classes; right && other < class; other++)
            right = !hs_poly_equal(&class->center, &other->center,
                                   FLINT_MIN(class->order, other->order));
    }
    hs_poly_clear(&cut);
    return right;
}
