/* Greatest common divisors and modular inverses over the residue field. */
#include "engine/poly/internal.h"

#include <flint/fmpq_poly.h>
#include <flint/nmod_poly.h>

enum {
    FLINT_WORD_LENGTH = 24, /* from here on, FLINT's Euclid pays for the test of primality */
    FLINT_RATIONAL_LENGTH = 6,
};

/* These give the monic gcd of a and b at precision 1, and unless it is NULL a cofactor with
 * gcd = cofactor a modulo b. */

static void gcd_of_words(hs_poly *gcd, hs_poly *cofactor, const hs_poly *a, const hs_poly *b)
{
    nmod_t field = hs_poly_scalars(a)->word;
    const nmod_poly_struct x = {a->coeffs, a->length, a->length, field};
    const nmod_poly_struct y = {b->coeffs, b->length, b->length, field};
    nmod_poly_struct found[3];
    hs_poly *outputs[3] = {gcd, cofactor, NULL};
    for (int k = 0; k < 3; k++)
        nmod_poly_init_mod(found + k, field);
    if (cofactor)
        nmod_poly_xgcd(found, found + 1, found + 2, &x, &y);
    else
        nmod_poly_gcd(found, &x, &y);
    for (int k = 0; k < 3; k++) {
        if (outputs[k]) {
            hs_poly_zeros(outputs[k], a->ring, found[k].length, 1);
            _nmod_vec_set(outputs[k]->coeffs, found[k].coeffs, found[k].length);
        }
        nmod_poly_clear(found + k);
    }
}

static void gcd_of_rationals(hs_poly *gcd, hs_poly *cofactor, const hs_poly *a, const hs_poly *b)
{
    fmpq_poly_struct polys[5], *found = polys + 2;
    const hs_poly *inputs[2] = {a, b};
    hs_poly *outputs[5] = {NULL, NULL, gcd, cofactor, NULL};
    for (int k = 0; k < 5; k++)
        fmpq_poly_init(polys + k);
    for (int k = 0; k < 2; k++)
        for (slong j = 0; j < inputs[k]->length; j++)
            fmpq_poly_set_coeff_fmpq(polys + k, j, hs_poly_coeff(inputs[k], j));
    if (cofactor)
        fmpq_poly_xgcd(found, found + 1, found + 2, polys, polys + 1);
    else
        fmpq_poly_gcd(found, polys, polys + 1);
    for (int k = 0; k < 5; k++) {
        if (outputs[k])
            hs_poly_zeros(outputs[k], a->ring, polys[k].length, 1);
        for (slong j = 0; outputs[k] && j < polys[k].length; j++)
            fmpq_poly_get_coeff_fmpq(hs_poly_coeff(outputs[k], j), polys + k, j);
        fmpq_poly_clear(polys + k);
    }
}

static bool gcd_by_euclid(hs_poly *gcd, hs_poly *cofactor, const hs_poly *a, const hs_poly *b,
                          hs_context *ctx)
{
    hs_poly next = {0}, earlier = {0}, later = {0}, scratch = {0};
    hs_poly_set(gcd, b);
    hs_poly_set(&next, a);
    hs_poly_set_term(&earlier, a->ring, 0, 0, 1);
    hs_poly_set_term(&later, a->ring, 1, 0, 1);
    while (next.length > 0) {
        hs_poly leading = hs_poly_view(&next, next.length - 1, 1);
        if (!hs_poly_invert_constant(&scratch, &leading, 1, ctx))
            break;
        hs_poly_scale(&next, &next, scratch.coeffs);
        if (cofactor)
            hs_poly_scale(&later, &later, scratch.coeffs);
        hs_poly_divrem(&scratch, gcd, gcd, &next, 1, ctx);
        hs_poly_swap(gcd, &next);
        if (cofactor) {
            hs_poly_mul(&scratch, &scratch, &later, 1, ctx);
            hs_poly_sub(&earlier, &earlier, &scratch, 1);
            hs_poly_swap(&earlier, &later);
        }
    }
    bool found = next.length == 0 && (gcd->length == 0 || hs_poly_make_monic(gcd, gcd, 1, ctx));
    if (cofactor)
        hs_poly_move(cofactor, &earlier);
    hs_polys_clear(&next, &earlier, &later, &scratch);
    return found;
}

static bool extended_gcd(hs_poly *gcd, hs_poly *cofactor, const hs_poly *a, const hs_poly *b,
                         hs_context *ctx)
{
    hs_poly x = {0}, y = {0};
    hs_poly_truncate(&x, a, 1);
    hs_poly_truncate(&y, b, 1);
    const hs_scalars *field = hs_poly_scalars(&x);
    slong shorter = FLINT_MIN(x.length, y.length);
    bool found = true;
    if (field->kind == HS_WORD && shorter >= FLINT_WORD_LENGTH && n_is_prime(field->word.n))
        gcd_of_words(gcd, cofactor, &x, &y);
    else if (field->kind == HS_RATIONAL && shorter >= FLINT_RATIONAL_LENGTH)
        gcd_of_rationals(gcd, cofactor, &x, &y);
    else
        found = gcd_by_euclid(gcd, cofactor, &x, &y, ctx);
    hs_polys_clear(&x, &y);
    return found;
}

bool hs_residue_gcd(hs_poly *out, const hs_poly *a, const hs_poly *b, hs_context *ctx)
{
    return extended_gcd(out, NULL, a, b, ctx);
}

bool hs_residue_invert(hs_poly *out, const hs_poly *a, const hs_poly *modulus, hs_context *ctx)
{
    slong degree = hs_poly_degree(modulus);
    hs_poly tail = hs_poly_view(modulus, 0, degree), gcd = {0}, inverse = {0};
    if (hs_poly_valuation(&tail, 0) > 0 || (degree == 1 && a->length == 1))
        return hs_poly_invert_series(out, a, degree, 1, ctx);
    bool is_unit = extended_gcd(&gcd, &inverse, a, modulus, ctx) && gcd.length == 1;
    if (is_unit)
        hs_poly_move(out, &inverse);
    hs_polys_clear(&gcd, &inverse);
    return is_unit;
}
