/* Every element of a small ring is tried, by arithmetic on machine integers that shares nothing
 * with the engine's. */
#include <string.h>

#include "engine/multivariate/terms.h"
#include "tests/engine/multivariate/fixture.h"
#include "tests/support/suite.h"

enum {
    MAX_TERMS = 20,
    MAX_LETTERS = 4,
    MAX_LENGTH = 12,
    MAX_ELEMENTS = 5000,
};

/* The coefficient of each monomial is c[0] + c[1] a. */
typedef struct {
    slong c[MAX_TERMS][2];
} element;

typedef struct {
    const multi_base *base;
    slong p, precision, letters, terms;
    ulong exponents[MAX_TERMS][MAX_LETTERS];
    slong product[MAX_TERMS][MAX_TERMS]; /* of monomials, or -1 */
    const hs_scalars *storage;
    element *target;
} small_ring;

static ulong binomial(ulong n, ulong k)
{
    return k == 0 ? 1 : binomial(n - 1, k - 1) * n / k;
}

static slong degree_of(const ulong *exponents)
{
    return (slong)(exponents[0] + exponents[1] + exponents[2] + exponents[3]);
}

static slong find_term(const small_ring *r, const ulong *exponents)
{
    for (slong i = 0; i < r->terms; i++)
        if (memcmp(r->exponents[i], exponents, r->letters * sizeof *exponents) == 0)
            return i;
    return -1;
}

/* Of a term's coefficient modulo m^order. */
static slong modulus_of(const small_ring *r, slong term, slong order)
{
    slong digits = order - degree_of(r->exponents[term]);
    return digits <= 0 ? 1 : (slong)n_pow(r->p, r->base->is_padic ? digits : 1);
}

static void small_ring_init(small_ring *r, const multi_base *base, const hs_multi_ring *ring)
{
    *r = (small_ring){base, fmpz_get_si(ring->base->prime), ring->precision,
                      ring->variables + !base->is_padic, .storage = ring->base->storage};
    ulong n = r->precision;
    for (ulong code = 0; code < n_pow(n, r->letters); code++) {
        ulong exponents[MAX_LETTERS] = {code % n, code / n % n, code / n / n % n, code / n / n / n};
        if (degree_of(exponents) < r->precision)
            memcpy(r->exponents[r->terms++], exponents, sizeof exponents);
    }
    for (slong i = 0; i < r->terms; i++) {
        for (slong j = 0; j < r->terms; j++) {
            ulong exponents[MAX_LETTERS];
            for (slong k = 0; k < MAX_LETTERS; k++)
                exponents[k] = r->exponents[i][k] + r->exponents[j][k];
            r->product[i][j] = find_term(r, exponents);
        }
    }
}

static bool take_term(void *data, const void *coefficient, const ulong *exponents)
{
    small_ring *r = data;
    fmpq_t c;
    fmpq_init(c);
    for (slong k = 0; k < r->storage->dimension; k++) {
        hs_scalar_coordinate(c, coefficient, k, r->storage);
        r->target->c[find_term(r, exponents)][k] = fmpz_get_si(fmpq_numref(c));
    }
    fmpq_clear(c);
    return true;
}

static element convert(small_ring *r, const hs_poly *a, const hs_multi_ring *ring)
{
    element out = {0};
    r->target = &out;
    hs_multi_for_each_term(take_term, r, a, ring);
    r->target = NULL;
    return out;
}

static element mul_add(const small_ring *r, const element *a, const element *b, element sum)
{
    for (slong i = 0; i < r->terms; i++) {
        for (slong j = 0; j < r->terms; j++) {
            if (r->product[i][j] < 0)
                continue;
            slong *c = sum.c[r->product[i][j]], square = a->c[i][1] * b->c[j][1];
            c[0] += a->c[i][0] * b->c[j][0] - r->base->norm * square;
            c[1] += a->c[i][0] * b->c[j][1] + a->c[i][1] * b->c[j][0] + r->base->trace * square;
        }
    }
    for (slong i = 0; i < r->terms; i++) {
        slong modulus = modulus_of(r, i, r->precision);
        sum.c[i][0] %= modulus;
        sum.c[i][1] %= modulus;
    }
    return sum;
}

static bool congruent(const small_ring *r, const element *a, const element *b, slong order)
{
    for (slong i = 0; i < r->terms; i++)
        for (slong k = 0; k < 2; k++)
            if ((a->c[i][k] - b->c[i][k]) % modulus_of(r, i, order) != 0)
                return false;
    return true;
}

/* False after the last one. */
static bool next_element(const small_ring *r, element *y)
{
    for (slong i = 0; i < r->terms; i++) {
        for (slong k = 0; k < r->storage->dimension; k++) {
            if (++y->c[i][k] < modulus_of(r, i, r->precision))
                return true;
            y->c[i][k] = 0;
        }
    }
    return false;
}

/* Returns the number of solutions, having checked that each lies in one class, and nothing else. */
static slong search(small_ring *r, const hs_poly *q, const hs_root_set *set,
                    const hs_multi_ring *ring)
{
    element coeffs[MAX_LENGTH], centers[MAX_LENGTH], y = {0}, zero = {0};
    slong length = hs_multi_length(q, ring), solutions = 0, wrong = 0;
    for (slong j = 0; j < length; j++) {
        hs_poly coeff = hs_multi_coeff(q, j, ring);
        coeffs[j] = convert(r, &coeff, ring);
    }
    for (slong i = 0; i < set->count; i++)
        centers[i] = convert(r, &set->classes[i].center, ring);
    do {
        element value = zero;
        for (slong j = length - 1; j >= 0; j--)
            value = mul_add(r, &value, &y, coeffs[j]);
        slong classes = 0, solves = congruent(r, &value, &zero, r->precision);
        for (slong i = 0; i < set->count; i++)
            classes += congruent(r, &y, centers + i, set->classes[i].order);
        wrong += classes != solves;
        solutions += solves;
    } while (next_element(r, &y));
    ck_assert_int_eq(wrong, 0);
    return solutions;
}

static void compare_on_ring(const multi_base *base, const hs_multi_ring *ring, slong trials,
                            flint_rand_t state)
{
    static const hs_roots_algorithm algorithms[] = {HS_ROOTS_AUTO, HS_ROOTS_ROTH_RUCKENSTEIN,
                                                    HS_ROOTS_BLQ};
    small_ring r;
    small_ring_init(&r, base, ring);
    hs_context ctx = {0};
    hs_poly q = {0};
    hs_root_set set = {0};
    fmpz_t count;
    fmpz_init(count);
    for (slong trial = 0; trial < trials; trial++) {
        multi_random_clusters(&q, 1 + (slong)n_randint(state, 4), state, ring);
        hs_multi_roots(&set, &q, ring->precision, algorithms[trial % 3], ring, &ctx);
        slong solutions = search(&r, &q, &set, ring);
        hs_multi_set_count(count, &set, ring->precision, ring, &ctx);
        ck_assert_int_eq(fmpz_get_si(count), solutions);
        hs_multi_count_roots(count, NULL, &q, ring->precision, ring, &ctx);
        ck_assert_int_eq(fmpz_get_si(count), solutions);
    }
    ck_assert_int_eq(ctx.status, HS_OK);
    fmpz_clear(count);
    hs_root_set_clear(&set);
    hs_poly_clear(&q);
}

START_TEST(classes_hold_exactly_the_solutions)
{
    flint_rand_t state;
    flint_rand_init(state);
    for (const multi_base *base = multi_bases; base < multi_bases + MULTI_SMALL_BASES; base++) {
        for (slong variables = 1; variables < MAX_LETTERS; variables++) {
            fmpz_t elements;
            fmpz_init_set_ui(elements, 1);
            for (slong precision = 1; fmpz_cmp_si(elements, MAX_ELEMENTS) <= 0; precision++) {
                multi_fixture f;
                multi_fixture_init(&f, base, variables, precision);
                hs_scalars_cardinality(elements, hs_ring_scalars(f.ring.base, 1));
                fmpz_pow_ui(elements, elements, binomial(precision + variables, variables + 1));
                if (fmpz_cmp_si(elements, MAX_ELEMENTS) <= 0)
                    compare_on_ring(base, &f.ring, fmpz_cmp_si(elements, 2000) < 0 ? 30 : 9, state);
                multi_fixture_clear(&f);
            }
            fmpz_clear(elements);
        }
    }
    flint_rand_clear(state);
}

SUITE(multivariate_exhaustive, classes_hold_exactly_the_solutions)
