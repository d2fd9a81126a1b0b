#include "engine/coding/binary.h"
#include "tests/engine/coding/small_rings.h"
#include "tests/support/suite.h"

static void random_pair(hs_poly *usual, hs_poly *packed, slong length, slong width,
                        const test_galois_ring *ring, const hs_binary_field *field,
                        flint_rand_t state)
{
    hs_poly_random(usual, &ring->series, length, width, state);
    hs_poly_set(packed, usual);
    hs_binary_pack_poly(packed, field);
}

START_TEST(packed_arithmetic_matches_the_usual_form)
{
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    for (slong degree = 2; degree <= 16; degree++) {
        test_galois_ring ring;
        hs_binary_field field;
        test_galois_ring_init(&ring, 2, 1, degree);
        ck_assert(hs_binary_field_init(&field, &ring.series));
        for (slong trial = 0; trial < 10; trial++) {
            hs_poly a = {0}, b = {0}, x = {0}, y = {0};
            slong width = trial == 0 ? 3 : 1, longest = 4 << trial;
            random_pair(&a, &x, 1 + (slong)n_urandint(state, longest), width, &ring, &field, state);
            random_pair(&b, &y, 1 + (slong)n_urandint(state, longest), width, &ring, &field, state);
            slong first = (slong)n_urandint(state, longest / 2);
            slong count = 1 + (slong)n_urandint(state, 2 * longest);
            ck_assert(hs_poly_make_monic(&b, &b, width, &ctx) ==
                      hs_poly_make_monic(&y, &y, width, &ctx));
            hs_poly_mul_range(&a, &a, &b, first, count, width, &ctx);
            hs_poly_mul_range(&x, &x, &y, first, count, width, &ctx);
            hs_poly_derivative(&b, &b);
            hs_poly_derivative(&y, &y);
            hs_poly_sub(&a, &a, &b, width);
            hs_poly_sub(&x, &x, &y, width);
            hs_binary_unpack_poly(&x, &field);
            ck_assert(hs_poly_equal(&a, &x, width));
            hs_polys_clear(&a, &b, &x, &y);
        }
        hs_binary_field_clear(&field);
        test_galois_ring_clear(&ring);
    }
    flint_rand_clear(state);
}
END_TEST

/* The longest factors have more terms than one transform over the field can take. */
START_TEST(long_products_have_the_right_values)
{
    static const slong lengths[][2] = {{1024, 1024}, {1025, 9000}, {4096, 4097}, {33000, 40000}};
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    test_galois_ring ring;
    hs_binary_field field;
    test_galois_ring_init(&ring, 2, 1, HS_CANTOR_DEGREE);
    ck_assert(hs_binary_field_init(&field, &ring.series));
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++) {
        hs_poly f[3] = {{0}};
        for (int j = 0; j < 2; j++) {
            hs_poly_zeros(f + j, &field.series, lengths[i][j], 1);
            for (slong t = 0; t < lengths[i][j]; t++)
                ((ulong *)f[j].coeffs)[t] = 1 + n_urandint(state, 65535);
        }
        hs_poly_mul(f + 2, f, f + 1, 1, &ctx);
        for (int trial = 0; trial < 4; trial++) {
            ulong point = n_urandint(state, 65536), values[3];
            for (int j = 0; j < 3; j++)
                test_horner(values + j, f[j].coeffs, f[j].length, &point, &field.scalars);
            hs_scalar_mul(values, values, values + 1, &field.scalars);
            ck_assert_uint_eq(values[0], values[2]);
        }
        hs_polys_clear(f, f + 1, f + 2);
    }
    hs_binary_field_clear(&field);
    test_galois_ring_clear(&ring);
    flint_rand_clear(state);
}
END_TEST

SUITE(binary_field, long_products_have_the_right_values, packed_arithmetic_matches_the_usual_form)
