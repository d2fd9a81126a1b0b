#include "engine/lift/online.h"
#include "tests/engine/lift/domains.h"
#include "tests/support/suite.h"

/* The factors are shown one digit at a time, with noise in the places still to come. */
static void check_product(slong precision, slong b_length, bool square, test_lift_domain *d)
{
    const hs_scalars *s = d->exact.storage;
    void *a = hs_vec_new(precision, s), *b = hs_vec_new(precision, s);
    void *sums = hs_vec_new(precision, s), *expected = hs_vec_new(1, s);
    hs_vec_random(a, precision, d->state, s);
    hs_vec_random(b, precision, d->state, s);
    hs_online_factor left = {a, precision}, right = square ? left : (hs_online_factor){b, b_length};
    hs_online online;
    hs_online_init(&online, s, precision);
    for (slong n = 1; n + 1 < precision; n++) {
        hs_vec_random(hs_at(a, n, s), 1, d->state, s);
        hs_vec_random(hs_at(b, n, s), 1, d->state, s);
        hs_online_advance(sums, left, right, n, &online, &d->ctx);
        hs_vec_zero(expected, 1, s);
        for (slong j = 1; j <= n && j < right.length; j++)
            hs_vec_addmul(expected, hs_at(a, n + 1 - j, s), 1, hs_at(right.digits, j, s), s);
        ck_assert_msg(hs_vec_compare(expected, hs_at(sums, n + 1, s), 1, s) == 0,
                      "digit %ld over %s", n + 1, d->name);
    }
    hs_online_clear(&online);
    hs_vec_free(a, precision, s);
    hs_vec_free(b, precision, s);
    hs_vec_free(sums, precision, s);
    hs_vec_free(expected, 1, s);
}

START_TEST(online_products_match_the_schoolbook)
{
    for (int index = 0; index < TEST_LIFT_DOMAINS; index++) {
        test_lift_domain d;
        test_lift_domain_init(&d, index);
        slong precision = (d.exact.storage->kind == HS_WORD ? 500 : 60) + 5 * index;
        check_product(precision, precision, false, &d);
        check_product(precision, precision, true, &d);
        check_product(precision, 1 + (slong)n_randint(d.state, precision / 2), false, &d);
        test_lift_domain_clear(&d);
    }
}
END_TEST

SUITE(online, online_products_match_the_schoolbook)
