#include "engine/scalar/long_integer.h"
#include "tests/support/suite.h"

enum {
    LONG_BITS = HS_LONG_LIMBS * FLINT_BITS
};

static void assert_agrees_with_gmp(const fmpz_t a, const hs_scalars *s)
{
    fmpz *values = _fmpz_vec_init(3), *found = values, *quotient = values + 1, *rest = values + 2;
    fmpz_fdiv_qr(quotient, rest, a, s->modulus);
    hs_integers_div_modulus(found, a, 1, s);
    ck_assert(fmpz_equal(found, quotient));
    hs_integers_mul_modulus(found, found, 1, s);
    fmpz_add(found, found, rest);
    ck_assert(fmpz_equal(found, a));
    hs_integers_reduce(found, found, 1, s);
    ck_assert(fmpz_equal(found, rest));
    _fmpz_vec_clear(values, 3);
}

/* Multiples of the modulus and their neighbours are where an estimated quotient is off. */
static void check_modulus(const fmpz_t modulus, flint_rand_t state)
{
    hs_scalars s;
    hs_scalars_init_mod_fmpz(&s, modulus);
    fmpz_t a;
    fmpz_init(a);
    ulong bits = fmpz_bits(modulus);
    const ulong lengths[] = {0,    70,         LONG_BITS + 1, bits / 2,
                             bits, bits + 128, bits + 130,    4 * bits};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        fmpz_randbits(a, state, bits + lengths[i]);
        assert_agrees_with_gmp(a, &s);
        fmpz_randbits(a, state, lengths[i]);
        fmpz_mul(a, a, modulus);
        assert_agrees_with_gmp(a, &s);
        fmpz_sub_ui(a, a, 1);
        assert_agrees_with_gmp(a, &s);
    }
    fmpz_clear(a);
    hs_scalars_clear(&s);
}

START_TEST(division_agrees_with_gmp)
{
    flint_rand_t state;
    flint_rand_init(state);
    fmpz_t modulus;
    fmpz_init(modulus);
    const slong sizes[] = {5, 64, 200, LONG_BITS - 63, LONG_BITS + 1, WORD(5) * LONG_BITS};
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        for (slong offset = -2; offset <= 1; offset++) {
            fmpz_zero(modulus);
            fmpz_setbit(modulus, sizes[i]);
            fmpz_add_si(modulus, modulus, offset);
            check_modulus(modulus, state);
        }
        fmpz_randbits(modulus, state, sizes[i]);
        fmpz_abs(modulus, modulus);
        check_modulus(modulus, state);
    }
    fmpz_clear(modulus);
    flint_rand_clear(state);
}
END_TEST

START_TEST(powers_and_multiples_agree_with_gmp)
{
    hs_scalars integers;
    hs_scalars_init_integers(&integers);
    fmpz *values = _fmpz_vec_init(4), *base = values, *power = values + 1;
    fmpz *found = values + 2, *expected = values + 3;
    for (slong p = -7; p < 8; p += 3) {
        fmpz_set_si(base, p);
        hs_integer_pow(power, base, 90001 + p);
        fmpz_pow_ui(expected, base, 90001 + p);
        ck_assert(fmpz_equal(power, expected));
        hs_vec_scale(found, expected, 1, power, &integers);
        hs_vec_addmul(found, found, 1, power, &integers);
        fmpz_mul(expected, expected, power);
        fmpz_addmul(expected, expected, power);
        ck_assert(fmpz_equal(found, expected));
    }
    _fmpz_vec_clear(values, 4);
    hs_scalars_clear(&integers);
}
END_TEST

SUITE(long_integers, division_agrees_with_gmp, powers_and_multiples_agree_with_gmp)
