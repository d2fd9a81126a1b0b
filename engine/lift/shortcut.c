#include "engine/lift/shortcut.h"

#include "engine/lift/equation.h"

enum {
    MIN_PRECISION = 32
};

static bool are_simple(const hs_factors *residues)
{
    for (slong i = 0; i < residues->count; i++)
        if (residues->items[i].multiplicity > 1)
            return false;
    return true;
}

/* Whether every coefficient, or its negative, has at most half the digits. */
static bool is_short(const hs_poly *q)
{
    if (q->ring->is_series)
        return 2 * hs_poly_used_width(q) <= q->precision;
    const fmpz *modulus = hs_ring_scalars(q->ring, q->precision)->modulus, *coordinates = q->coeffs;
    fmpz_t nearest;
    fmpz_init(nearest);
    bool all = true;
    for (slong i = 0; all && i < q->length * q->ring->storage->dimension; i++) {
        fmpz_smod(nearest, coordinates + i, modulus);
        all = 2 * fmpz_bits(nearest) <= fmpz_bits(modulus);
    }
    fmpz_clear(nearest);
    return all;
}

bool hs_roots_by_lifting(hs_root_set *set, const hs_poly *q, const hs_factors *residues,
                         hs_context *ctx)
{
    if (q->precision < MIN_PRECISION || !are_simple(residues) || !is_short(q))
        return false;
    hs_ring exact;
    hs_ring_init_series(&exact, q->ring->storage);
    hs_poly f = {0};
    hs_take_as_exact(&f, q, &exact);
    hs_equation equation;
    hs_equation_init(&equation, &f, q->ring);
    hs_true_roots found = {0};
    if (hs_lift_favours_recurrences(&f, q->precision)) {
        hs_lift(&found, &f, q->ring, NULL, q->precision, HS_LIFT_AUTO, ctx);
    } else if (!hs_lift_favours_trees(&equation, residues->count, q->precision)) {
        for (slong i = 0; i < residues->count; i++)
            hs_true_roots_push(&found, &residues->items[i].poly, 1, 0);
        hs_lift_each(found.roots, found.count, &equation, q->precision, HS_LIFT_AUTO, ctx);
    }
    bool lifted = found.count > 0;
    for (slong i = 0; i < found.count; i++)
        hs_root_set_push(set, &found.roots[i].value, q->precision, 1);
    hs_true_roots_clear(&found);
    hs_equation_clear(&equation);
    hs_poly_clear(&f);
    hs_ring_clear(&exact);
    return lifted;
}
