#include "tests/engine/multivariate/fixture.h"

const multi_base multi_bases[MULTI_BASES] = {
    {"2", false, 0, 0},       {"3", false, 0, 0},
    {"2", false, 1, 1},       {"2", true, 0, 0},
    {"3", true, 0, 0},        {"2", true, 1, 1},
    {"0", false, 0, 0},       {"0", false, 0, -2},
    {"73", false, 0, 0},      {"18446744073709551557", false, 0, 0},
    {BIG_PRIME, false, 0, 0}, {BIG_PRIME, false, 0, 1},
    {"7", true, 0, 1},        {"18446744073709551557", true, 0, 2},
    {BIG_PRIME, true, 0, 1},
};

void multi_fixture_init(multi_fixture *f, const multi_base *base, slong variables, slong precision)
{
    ring_description description = {.prime = base->prime,
                                    .is_series = !base->is_padic,
                                    .degree = base->norm != 0 ? 2 : 0,
                                    .minpoly = {base->norm, -base->trace, 1}};
    hs_multi_ring_init(&f->ring, sample_ring_build(&f->base, &description), variables, precision);
}

void multi_fixture_clear(multi_fixture *f)
{
    hs_multi_ring_clear(&f->ring);
    sample_ring_clear(&f->base);
}

void multi_random(hs_poly *out, slong length, slong order, ulong sparsity, flint_rand_t state,
                  const hs_multi_ring *ring)
{
    hs_poly row = {0};
    hs_poly_zeros(out, ring->base, length * ring->monomials, ring->precision);
    for (slong i = 0; i < out->length; i++) {
        slong valuation = FLINT_MAX(order, hs_monomial_degree(i % ring->monomials, ring));
        if (valuation >= ring->precision || n_randint(state, sparsity) > 0)
            continue;
        hs_poly_random(&row, ring->base, 1, ring->precision - valuation, state);
        hs_poly_mul_pi(&row, &row, valuation, ring->precision);
        hs_multi_put_rows(out, i, &row);
    }
    hs_poly_normalise(out);
    hs_poly_clear(&row);
}

void multi_random_clusters(hs_poly *out, slong roots, flint_rand_t state, const hs_multi_ring *ring)
{
    slong n = ring->precision;
    hs_context ctx = {0};
    hs_poly root = {0}, factor = {0};
    hs_poly_set_term(out, ring->base, 1, 0, n);
    if (n_randint(state, 2))
        multi_random(out, 1 + (slong)n_randint(state, 3), n_randint(state, 4) == 0, 1, state, ring);
    multi_random(&root, 1, 0, 1, state, ring);
    for (slong i = 0; i < roots; i++) {
        slong shared = (slong)n_randint(state, n_randint(state, 2) ? 3 : n + 1);
        multi_random(&factor, 1, shared, 1 + n_randint(state, 2), state, ring);
        hs_poly_add(&root, &root, &factor, n);
        hs_multi_set_linear(&factor, &root, 0, n, ring);
        hs_multi_mul(out, out, &factor, n, ring, &ctx);
    }
    if (n_randint(state, 3) == 0) {
        multi_random(&factor, 1 + (slong)n_randint(state, roots + 2),
                     n / 2 + (slong)n_randint(state, n / 2 + 1), 2, state, ring);
        hs_poly_add(out, out, &factor, n);
    }
    hs_polys_clear(&root, &factor);
}
