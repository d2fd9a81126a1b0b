#include "engine/coding/polynomial_roots.h"
#include "engine/exact/exact.h"
#include "tests/engine/coding_support.h"
#include "tests/support/suite.h"

/* Multiplies q by (y - root)^power, for a constant root. */
static void add_root(hs_poly *q, const hs_poly *root, slong power)
{
    hs_context ctx = {0};
    hs_poly line = {0};
    hs_poly_set_term(&line, q->ring, 1, 1, 1);
    hs_exact_sub(&line, &line, root);
    hs_exact_pow(&line, &line, power, &ctx);
    hs_exact_mul(q, q, &line, &ctx);
    hs_poly_clear(&line);
}

/* A random cofactor times roots that repeat, or agree modulo powers of x and of p. Some are of a
 * degree above `bound`. */
static void random_clusters(hs_poly *q, const test_galois_ring *ring, slong bound,
                            flint_rand_t state)
{
    hs_poly root = {0}, change = {0};
    do
        hs_poly_random(q, &ring->series, 1 + (slong)n_urandint(state, 3), 2, state);
    while (q->length == 0);
    hs_poly_random(&root, &ring->series, 1, bound + 1, state);
    for (ulong left = n_urandint(state, 5); left > 0; left--) {
        hs_poly_random(&change, &ring->series, 1, bound + 1, state);
        hs_poly_mul_pi(&change, &change, (slong)n_urandint(state, bound + 2),
                       bound + 1 + (n_urandint(state, 3) == 0));
        hs_poly_scale_si(&change, &change,
                         (slong)n_pow(ring->p, n_urandint(state, ring->exponent)));
        hs_exact_add(&change, &change, &root);
        add_root(q, &change, 1 + (n_urandint(state, 3) == 0));
    }
    hs_polys_clear(&root, &change);
}

/* Sets f to polynomial number `index` within the bound, in one variable. Returns whether q(f) = 0.
 */
static bool try_polynomial(hs_poly *f, ulong index, const hs_poly *q, slong bound,
                           const test_galois_ring *ring)
{
    hs_context ctx = {0};
    hs_poly value = {0};
    hs_poly_zeros(f, &ring->series, bound + 1, 1);
    test_galois_element(f->coeffs, bound + 1, index, n_pow(ring->p, ring->exponent), ring->scalars);
    hs_poly_normalise(f);
    hs_poly_transpose(&value, f);
    hs_poly_evaluate(&value, q, &value, q->precision + q->length * bound, &ctx);
    bool is_root = value.length == 0;
    hs_poly_clear(&value);
    return is_root;
}

static ulong polynomial_count(const test_galois_ring *ring, slong bound)
{
    return n_pow(ring->p, ring->exponent * ring->degree * (bound + 1));
}

START_TEST(field_roots_match_exhaustive_search)
{
    static const slong shapes[][3] = {{2, 1, 0}, {2, 1, 5}, {3, 1, 3},
                                      {2, 2, 2}, {3, 2, 1}, {7, 1, 1}};
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    slong total = 0;
    for (slong trial = 0; trial < 240; trial++) {
        const slong *shape = shapes[trial % 6];
        slong bound = shape[2], found = 0;
        test_galois_ring ring;
        test_galois_ring_init(&ring, shape[0], 1, shape[1]);
        hs_poly q = {0}, f = {0};
        hs_factors roots = {0};
        random_clusters(&q, &ring, bound, state);
        hs_polynomial_roots(&roots, &q, bound, trial % (HS_ROOTS_NRS + 1), &ctx);
        ck_assert(hs_polynomial_roots_verify(&roots, &q));
        for (slong i = 0; i < roots.count; i++)
            ck_assert_int_le(hs_poly_degree(&roots.items[i].poly), bound);
        for (ulong index = polynomial_count(&ring, bound); index-- > 0;)
            found += try_polynomial(&f, index, &q, bound, &ring);
        ck_assert_int_eq(roots.count, found);
        total += found;
        hs_factors_clear(&roots);
        hs_polys_clear(&q, &f);
        test_galois_ring_clear(&ring);
    }
    ck_assert_int_gt(total, 240);
    flint_rand_clear(state);
}
END_TEST

/* The repeated factors would take precision 9 * 200, and so go through the square-free parts. */
START_TEST(long_roots_beside_repeated_factors)
{
    static const ulong primes[] = {2, 3, 65537};
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    for (int i = 0; i < 3; i++) {
        test_galois_ring ring;
        test_galois_ring_init(&ring, primes[i], 1, 1);
        hs_poly q = {0}, root = {0};
        hs_factors roots = {0};
        hs_poly_zeros(&q, &ring.series, 3, 2);
        hs_scalar_set_si(hs_poly_entry(&q, 0, 1), 1, ring.scalars);
        hs_scalar_set_si(hs_poly_entry(&q, 1, 0), 1, ring.scalars);
        hs_scalar_set_si(hs_poly_entry(&q, 2, 0), 1, ring.scalars);
        hs_exact_pow(&q, &q, 8, &ctx);
        hs_poly_random(&root, &ring.series, 1, 3, state);
        add_root(&q, &root, 9);
        hs_poly_random(&root, &ring.series, 1, 200, state);
        add_root(&q, &root, 1);
        hs_polynomial_roots(&roots, &q, WORD_MAX, HS_ROOTS_AUTO, &ctx);
        ck_assert_int_eq(roots.count, 2);
        ck_assert_int_eq(roots.items[0].multiplicity * roots.items[1].multiplicity, 9);
        ck_assert(hs_polynomial_roots_verify(&roots, &q));
        roots.items[0].multiplicity++;
        ck_assert(!hs_polynomial_roots_verify(&roots, &q));
        hs_factors_clear(&roots);
        hs_polys_clear(&q, &root);
        test_galois_ring_clear(&ring);
    }
    flint_rand_clear(state);
}
END_TEST

static void check_same_classes(const hs_root_set *set, const hs_poly *q, slong bound,
                               const test_galois_ring *ring, hs_roots_algorithm algorithm)
{
    hs_context ctx = {0};
    hs_root_set other = {0};
    hs_galois_polynomial_roots(&other, q, &ring->padic, ring->exponent, bound, algorithm, &ctx);
    ck_assert_int_eq(other.count, set->count);
    for (slong i = 0; i < set->count; i++) {
        ck_assert_int_eq(other.classes[i].order, set->classes[i].order);
        ck_assert(hs_poly_equal(&other.classes[i].center, &set->classes[i].center, ring->exponent));
    }
    hs_root_set_clear(&other);
}

/* Verified classes are disjoint sets of roots, so the right count makes them all the roots. */
START_TEST(galois_roots_match_exhaustive_search)
{
    static const slong shapes[][4] = {{2, 2, 1, 3}, {2, 3, 1, 2}, {2, 4, 1, 1}, {2, 7, 1, 0},
                                      {3, 2, 1, 1}, {2, 2, 2, 1}, {5, 1, 1, 2}};
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    fmpz_t count;
    fmpz_init(count);
    slong wide_classes = 0;
    for (slong trial = 0; trial < 140; trial++) {
        const slong *shape = shapes[trial % 7];
        slong bound = shape[3], found = 0;
        test_galois_ring ring;
        test_galois_ring_init(&ring, shape[0], shape[1], shape[2]);
        hs_poly q = {0}, f = {0};
        hs_root_set set = {0};
        random_clusters(&q, &ring, bound, state);
        if (trial % 5 == 0)
            hs_poly_scale_si(&q, &q, shape[0]);
        hs_galois_polynomial_roots(&set, &q, &ring.padic, ring.exponent, bound, HS_ROOTS_AUTO,
                                   &ctx);
        ck_assert(hs_galois_polynomial_roots_verify(&set, &q, &ring.padic, bound));
        check_same_classes(&set, &q, bound, &ring, 1 + trial % HS_ROOTS_NRS);
        for (ulong index = polynomial_count(&ring, bound); index-- > 0;)
            found += try_polynomial(&f, index, &q, bound, &ring);
        hs_galois_polynomial_roots_count(count, &set, &ring.padic, ring.exponent, bound);
        ck_assert_int_eq(fmpz_get_si(count), found);
        wide_classes += found > set.count;
        if (set.count > 0 && set.classes[0].order > 0) {
            set.classes[0].order--;
            ck_assert(!hs_galois_polynomial_roots_verify(&set, &q, &ring.padic, bound));
        }
        hs_root_set_clear(&set);
        hs_polys_clear(&q, &f);
        test_galois_ring_clear(&ring);
    }
    ck_assert_int_gt(wide_classes, 40);
    fmpz_clear(count);
    flint_rand_clear(state);
}
END_TEST

START_TEST(galois_algorithms_agree_on_many_digits)
{
    static const slong shapes[][3] = {{2, 70, 1}, {3, 9, 2}, {101, 12, 1}};
    flint_rand_t state;
    flint_rand_init(state);
    hs_context ctx = {0};
    for (slong trial = 0; trial < 9; trial++) {
        const slong *shape = shapes[trial % 3];
        test_galois_ring ring;
        test_galois_ring_init(&ring, shape[0], shape[1], shape[2]);
        hs_poly q = {0}, root = {0}, far = {0};
        hs_root_set set = {0};
        hs_poly_set_term(&q, &ring.series, 1, 0, 1);
        hs_poly_random(&far, &ring.series, 1, 3, state);
        add_root(&q, &far, 1);
        hs_poly_random(&root, &ring.series, 1, 3, state);
        add_root(&q, &root, 1 + trial % 2);
        hs_poly_scale_si(&far, &far, shape[0] * shape[0]);
        hs_poly_mul_pi(&far, &far, trial / 3, 3 + trial / 3);
        hs_exact_add(&root, &root, &far);
        add_root(&q, &root, 1);
        hs_galois_polynomial_roots(&set, &q, &ring.padic, ring.exponent, 2, HS_ROOTS_AUTO, &ctx);
        ck_assert_int_ge(set.count, 2);
        ck_assert(hs_galois_polynomial_roots_verify(&set, &q, &ring.padic, 2));
        check_same_classes(&set, &q, 2, &ring, HS_ROOTS_BLQ);
        hs_root_set_clear(&set);
        hs_polys_clear(&q, &root, &far);
        test_galois_ring_clear(&ring);
    }
    flint_rand_clear(state);
}
END_TEST

SUITE(polynomial_roots, field_roots_match_exhaustive_search, long_roots_beside_repeated_factors,
      galois_roots_match_exhaustive_search, galois_algorithms_agree_on_many_digits)
