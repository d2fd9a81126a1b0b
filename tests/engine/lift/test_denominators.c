#include "engine/lift/denominators.h"
#include "tests/engine/lift/domains.h"
#include "tests/support/suite.h"

/* The sum of x^n / base^(n / period), for n up to the sample's length. */
static void set_series(hs_poly *out, ulong base, slong period, test_lift_domain *d)
{
    hs_poly_zeros(out, d->local, 1, HS_GROWTH_SAMPLE);
    for (slong n = 0; n < HS_GROWTH_SAMPLE; n++) {
        fmpq *term = hs_poly_entry(out, 0, n);
        fmpq_set_ui(term, 1, base);
        fmpq_pow_si(term, term, n / period);
    }
}

static slong growth_of(const hs_poly *series, slong count)
{
    fmpz_t c;
    fmpz_init(c);
    hs_denominator_growth(c, series, count);
    slong value = fmpz_get_si(c);
    fmpz_clear(c);
    return value;
}

START_TEST(steady_growth_is_found_and_rare_factors_are_not)
{
    test_lift_domain d;
    test_lift_domain_init(&d, TEST_LIFT_RATIONALS);
    hs_poly series[2] = {0};
    set_series(series, UWORD(12) * 1000003, 1, &d);
    ck_assert_int_eq(growth_of(series, 1), WORD(12) * 1000003);
    set_series(series + 1, 625, 4, &d);
    ck_assert_int_eq(growth_of(series + 1, 1), 5);
    ck_assert_int_eq(growth_of(series, 2), WORD(60) * 1000003);
    set_series(series, UWORD(3) * 1000003, 50, &d);
    ck_assert_int_eq(growth_of(series, 1), 1);
    hs_polys_clear(series, series + 1);
    test_lift_domain_clear(&d);
}
END_TEST

START_TEST(dilation_keeps_lowest_terms)
{
    test_lift_domain d;
    test_lift_domain_init(&d, TEST_LIFT_RATIONALS);
    hs_poly series = {0}, expected = {0};
    set_series(&series, 360, 1, &d);
    hs_poly_dilate(&series, &(fmpz){12});
    set_series(&expected, 30, 1, &d);
    ck_assert(_fmpz_vec_equal(series.coeffs, expected.coeffs, WORD(2) * HS_GROWTH_SAMPLE));
    hs_poly_dilate(&series, &(fmpz){70});
    hs_poly_contract(&series, &(fmpz){140});
    set_series(&expected, 60, 1, &d);
    ck_assert(_fmpz_vec_equal(series.coeffs, expected.coeffs, WORD(2) * HS_GROWTH_SAMPLE));
    hs_polys_clear(&series, &expected);
    test_lift_domain_clear(&d);
}
END_TEST

SUITE(denominators, steady_growth_is_found_and_rare_factors_are_not, dilation_keeps_lowest_terms)
