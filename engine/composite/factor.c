/* fmpz_factor is avoided for its quadratic sieve, which in FLINT 2.9 writes a file into the working
 * directory and crashes if it cannot. The elliptic curve method needs no file, and can give up. */
#include "engine/composite/factor.h"

enum {
    TRIAL_BOUND = 1 << 12,
    /* Up to this size the search goes through every level, and nearly always succeeds. */
    THOROUGH_BITS = 200,
    /* Above it, a level may take this many products of words. */
    LEVEL_BUDGET = 250000000,
};

static void add_prime(fmpz_factor_t primes, const fmpz_t p, ulong exponent)
{
    slong place = primes->num;
    while (place > 0 && fmpz_cmp(primes->p + place - 1, p) > 0)
        place--;
    if (place > 0 && fmpz_equal(primes->p + place - 1, p)) {
        primes->exp[place - 1] += exponent;
        return;
    }
    _fmpz_factor_append(primes, p, exponent);
    for (slong i = primes->num - 1; i > place; i--) {
        fmpz_swap(primes->p + i, primes->p + i - 1);
        primes->exp[i] = primes->exp[i - 1];
    }
    primes->exp[place] = exponent;
}

static void add_word(fmpz_factor_t primes, ulong n, ulong exponent)
{
    n_factor_t found;
    n_factor_init(&found);
    if (n_is_prime(n))
        n_factor_insert(&found, n, 1);
    else if (n > 1)
        n_factor(&found, n, 1);
    fmpz_t p;
    fmpz_init(p);
    for (int i = 0; i < found.num; i++) {
        fmpz_set_ui(p, found.p[i]);
        add_prime(primes, p, exponent * (ulong)found.exp[i]);
    }
    fmpz_clear(p);
}

static void remove_small_primes(fmpz_factor_t primes, fmpz_t n, ulong exponent)
{
    for (ulong d = 2; d < TRIAL_BOUND && !fmpz_abs_fits_ui(n); d += 1 + (d > 2)) {
        if (fmpz_fdiv_ui(n, d) == 0) {
            fmpz small = (fmpz)d;
            add_prime(primes, &small, exponent * (ulong)fmpz_remove(n, n, &small));
        }
    }
}

static bool find_divisor(fmpz_t divisor, const fmpz_t n)
{
    /* Curves and first bounds that suit factors of about 10, 15, 20, 25 and 30 digits. */
    static const ulong levels[][2] = {
        {20, 300}, {40, 2000}, {120, 11000}, {300, 50000}, {2000, 250000}};
    flint_rand_t state;
    flint_rand_init(state);
    ulong words = (ulong)fmpz_size(n);
    bool found = false;
    for (size_t i = 0; i < sizeof levels / sizeof *levels && !found; i++) {
        ulong curves = levels[i][0], bound = levels[i][1];
        if (fmpz_bits(n) > THOROUGH_BITS && curves * bound * words * words > LEVEL_BUDGET)
            break;
        found = fmpz_factor_ecm(divisor, curves, bound, 50 * bound, state, n) &&
                fmpz_cmp_ui(divisor, 1) > 0 && fmpz_cmp(divisor, n) < 0 &&
                fmpz_divisible(n, divisor);
    }
    flint_rand_clear(state);
    return found;
}

/* Settles n^exponent, or puts its parts back on `pending`. */
static hs_factoring split(fmpz_factor_t primes, fmpz_factor_t pending, fmpz_t n, ulong exponent,
                          slong max_bits, bool search)
{
    remove_small_primes(primes, n, exponent);
    if (fmpz_abs_fits_ui(n)) {
        add_word(primes, fmpz_get_ui(n), exponent);
        return HS_FACTORED;
    }
    fmpz_t part;
    fmpz_init(part);
    hs_factoring outcome = HS_FACTORED;
    int power = fmpz_is_perfect_power(part, n);
    if (power > 1) {
        _fmpz_factor_append(pending, part, exponent * (ulong)power);
    } else if ((slong)fmpz_bits(n) > max_bits) {
        outcome = HS_FACTOR_TOO_LONG;
    } else if (fmpz_is_probabprime(n)) {
        add_prime(primes, n, exponent);
    } else if (search && find_divisor(part, n)) {
        ulong times = (ulong)fmpz_remove(n, n, part);
        _fmpz_factor_append(pending, n, exponent);
        _fmpz_factor_append(pending, part, exponent * times);
    } else {
        outcome = HS_FACTOR_TOO_HARD;
    }
    fmpz_clear(part);
    return outcome;
}

hs_factoring hs_factor_powers(fmpz_factor_t primes, const fmpz_factor_t powers, slong max_bits,
                              bool search)
{
    fmpz_factor_t pending;
    fmpz_t n;
    fmpz_factor_init(pending);
    fmpz_init(n);
    for (slong i = powers->num - 1; i >= 0; i--)
        _fmpz_factor_append(pending, powers->p + i, powers->exp[i]);
    hs_factoring outcome = HS_FACTORED;
    while (pending->num > 0 && outcome == HS_FACTORED) {
        slong last = pending->num - 1;
        ulong exponent = pending->exp[last];
        fmpz_set(n, pending->p + last);
        _fmpz_factor_set_length(pending, last);
        outcome = split(primes, pending, n, exponent, max_bits, search);
    }
    if (primes->num > 0 && (slong)fmpz_bits(primes->p + primes->num - 1) > max_bits)
        outcome = HS_FACTOR_TOO_LONG;
    primes->sign = 1;
    fmpz_clear(n);
    fmpz_factor_clear(pending);
    return outcome;
}
