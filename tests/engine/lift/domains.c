#include "tests/engine/lift/domains.h"

#include "engine/lift/equation.h"

#define BIG_PRIME "170141183460469231731687303715884105727"

/* An extension is by a^2 + linear a + constant. */
static const struct {
    const char *name, *prime;
    bool is_padic;
    slong linear, constant;
} domains[TEST_LIFT_DOMAINS] = {
    {"GF(2)", "2", false, 0, 0},
    {"GF(3)", "3", false, 0, 0},
    {"GF(2^64 - 59)", "18446744073709551557", false, 0, 0},
    {"GF(2^127 - 1)", BIG_PRIME, false, 0, 0},
    {"GF(4)", "2", false, 1, 1},
    {"GF(49)", "7", false, 0, 1},
    {"GF((2^127 - 1)^2)", BIG_PRIME, false, 0, 1},
    {"QQ", "0", false, 0, 0},
    {"QQ(a)", "0", false, 0, -5},
    {"Zp(2)", "2", true, 0, 0},
    {"Zp(7)", "7", true, 0, 0},
    {"Zp(2^127 - 1)", BIG_PRIME, true, 0, 0},
    {"Zq(4)", "2", true, 1, 1},
    {"Zq(9)", "3", true, 0, 1},
};

void test_lift_domain_init(test_lift_domain *d, int index)
{
    *d = (test_lift_domain){.name = domains[index].name};
    flint_rand_init(d->state);
    fmpz_t p;
    fmpz_init(p);
    fmpz_set_str(p, domains[index].prime, 10);
    if (domains[index].is_padic)
        hs_scalars_init_integers(&d->ground);
    else if (fmpz_is_zero(p))
        hs_scalars_init_rationals(&d->ground);
    else
        hs_scalars_init_mod(&d->ground, p);
    const hs_scalars *s = &d->ground;
    if (domains[index].constant != 0) {
        void *minpoly = hs_vec_new(3, s);
        hs_scalar_set_si(minpoly, domains[index].constant, s);
        hs_scalar_set_si(hs_at(minpoly, 1, s), domains[index].linear, s);
        hs_scalar_set_si(hs_at(minpoly, 2, s), 1, s);
        hs_scalars_init_extension(&d->extension, s, minpoly, 2);
        hs_vec_free(minpoly, 3, s);
        s = &d->extension;
    }
    hs_ring_init_series(&d->exact, s);
    if (domains[index].is_padic)
        hs_ring_init_padic(&d->local, p, s);
    else
        hs_ring_init_series(&d->local, s);
    fmpz_clear(p);
}

void test_lift_domain_clear(test_lift_domain *d)
{
    hs_ring_clear(&d->local);
    hs_ring_clear(&d->exact);
    if (d->extension.base)
        hs_scalars_clear(&d->extension);
    hs_scalars_clear(&d->ground);
    flint_rand_clear(d->state);
}

void test_lift_random_constant(hs_poly *out, test_lift_domain *d)
{
    hs_poly_random(out, &d->exact, 1, d->local.is_series ? 3 : 1, d->state);
}

void test_lift_random_unit(hs_poly *out, test_lift_domain *d)
{
    hs_poly residue = {0};
    while (residue.length == 0) {
        test_lift_random_constant(out, d);
        hs_localise(&residue, out, &d->local, 1);
    }
    hs_poly_clear(&residue);
}

void test_lift_uniformiser(hs_poly *out, test_lift_domain *d, slong exponent)
{
    hs_poly_set_term(out, &d->exact, 1, 0, 1);
    if (d->local.is_series)
        hs_poly_mul_pi(out, out, exponent, exponent + 1);
    else
        fmpz_pow_ui(out->coeffs, d->local.prime, exponent);
}

void test_lift_binomial(hs_poly *out, const hs_poly *leading, slong degree, const hs_poly *constant)
{
    hs_poly top = {0};
    hs_poly_mul_y(&top, leading, degree);
    hs_exact_sub(out, &top, constant);
    hs_poly_clear(&top);
}

void test_lift_multiply(hs_poly *product, const hs_poly *factor, slong exponent)
{
    hs_context ctx = {0};
    hs_poly power = {0};
    hs_exact_pow(&power, factor, exponent, &ctx);
    hs_exact_mul(product, product, &power, &ctx);
    hs_poly_clear(&power);
}
