/* Inverses in base[a]/(minpoly). */
#include "engine/scalar/ground.h"

#include <flint/fmpq_poly.h>

static void set_rational_poly(fmpq_poly_t out, const fmpq *coeffs, slong length)
{
    fmpq_poly_init2(out, length);
    for (slong i = length - 1; i >= 0; i--)
        fmpq_poly_set_coeff_fmpq(out, i, coeffs + i);
}

/* FLINT's modular method avoids the growth of Euclid's remainders over Q. Modulo a power of the
 * generator, an inverse is that of a series. */
static bool invert_in_number_field(fmpq *out, const fmpq *a, const hs_scalars *s)
{
    fmpq_poly_t element, minpoly, gcd, inverse, cofactor;
    set_rational_poly(element, a, s->degree);
    set_rational_poly(minpoly, s->minpoly, s->degree + 1);
    fmpq_poly_init(gcd);
    fmpq_poly_init(inverse);
    fmpq_poly_init(cofactor);
    bool is_unit = !fmpq_is_zero(a) && hs_vec_is_zero(s->minpoly, s->degree, s->base);
    if (is_unit) {
        fmpq_poly_inv_series(inverse, element, s->degree);
    } else {
        fmpq_poly_xgcd(gcd, cofactor, inverse, minpoly, element);
        is_unit = fmpq_poly_is_one(gcd);
    }
    for (slong i = 0; is_unit && i < s->degree; i++)
        fmpq_poly_get_coeff_fmpq(out + i, inverse, i);
    fmpq_poly_clear(element);
    fmpq_poly_clear(minpoly);
    fmpq_poly_clear(gcd);
    fmpq_poly_clear(inverse);
    fmpq_poly_clear(cofactor);
    return is_unit;
}

/* A remainder of Euclid's algorithm, which is cofactor * a modulo minpoly. */
typedef struct {
    void *remainder, *cofactor;
    slong length;
} euclid_row;

static bool invert_by_euclid(void *out, const void *a, const hs_scalars *s)
{
    const hs_scalars *base = s->base;
    slong room = s->degree + 1;
    void *space = hs_vec_new(4 * room + 1, base), *factor = hs_at(space, 4 * room, base);
    euclid_row upper = {space, hs_at(space, room, base), room};
    euclid_row lower = {hs_at(space, 2 * room, base), hs_at(space, 3 * room, base),
                        hs_vec_used_length(a, s->degree, base)};
    hs_vec_set(upper.remainder, s->minpoly, room, base);
    hs_vec_set(lower.remainder, a, s->degree, base);
    hs_scalar_set_si(lower.cofactor, 1, base);

    bool is_unit = false;
    while (lower.length > 0 &&
           hs_scalar_invert(factor, hs_at(lower.remainder, lower.length - 1, base), base)) {
        hs_vec_scale(lower.remainder, lower.remainder, lower.length, factor, base);
        hs_vec_scale(lower.cofactor, lower.cofactor, room, factor, base);
        if (lower.length == 1) {
            hs_vec_set(out, lower.cofactor, 1, s);
            is_unit = true;
            break;
        }
        slong cofactor_length = hs_vec_used_length(lower.cofactor, room, base);
        for (slong shift = upper.length - lower.length; shift >= 0; shift--) {
            hs_vec_neg(factor, hs_at(upper.remainder, shift + lower.length - 1, base), 1, base);
            hs_vec_addmul(hs_at(upper.remainder, shift, base), lower.remainder, lower.length,
                          factor, base);
            hs_vec_addmul(hs_at(upper.cofactor, shift, base), lower.cofactor, cofactor_length,
                          factor, base);
        }
        euclid_row next = upper;
        next.length = hs_vec_used_length(upper.remainder, lower.length, base);
        upper = lower;
        lower = next;
    }
    hs_vec_free(space, 4 * room + 1, base);
    return is_unit;
}

bool hs_extension_invert(void *out, const void *a, const hs_scalars *s)
{
    return s->base->kind == HS_RATIONAL ? invert_in_number_field(out, a, s)
                                        : invert_by_euclid(out, a, s);
}
