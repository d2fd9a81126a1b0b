/* Roots of unity and other constants, computed on first use. */
#include <pthread.h>
#include <stdatomic.h>

#include "engine/kernel/transform.h"

/* The largest primes below 2^50 that are 1 modulo 3 2^30, and their least primitive roots. */
const ulong hs_transform_primes[HS_TRANSFORM_PRIMES] = {1125844072267777, 1125818302464001,
                                                        1125798975111169};
static const ulong generators[HS_TRANSFORM_PRIMES] = {5, 7, 11};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static hs_transform *_Atomic transforms[HS_TRANSFORM_PRIMES][HS_MAX_TRANSFORM_BITS + 1][2];

/* A longer table of roots begins with every shorter one. Those stay, as they may be in use. */
static struct {
    const double *roots;
    slong count;
} longest[HS_TRANSFORM_PRIMES];

static double centered(ulong residue, nmod_t q)
{
    return (double)((slong)residue - (residue > q.n / 2 ? (slong)q.n : 0));
}

static ulong root_of_unity(slong order, int prime_index, nmod_t q)
{
    return nmod_pow_ui(generators[prime_index], (q.n - 1) / order, q);
}

/* Entry j + 2^k is entry j times steps[k]. */
static const double *product_table(slong count, const ulong *steps, nmod_t q)
{
    double *table = flint_malloc(count * sizeof *table);
    table[0] = 1;
    for (slong filled = 1; filled < count; filled *= 2, steps++) {
        ulong quotient = n_mulmod_precomp_shoup(*steps, q.n);
        for (slong j = 0; j < filled; j++) {
            ulong entry = (ulong)((slong)table[j] + (slong)q.n);
            table[filled + j] = centered(n_mulmod_shoup(*steps, entry, quotient, q.n), q);
        }
    }
    return table;
}

static hs_transform *new_transform(int prime_index, slong length, int bits)
{
    nmod_t q;
    nmod_init(&q, hs_transform_primes[prime_index]);
    ulong steps[HS_MAX_TRANSFORM_BITS] = {0};
    slong power_of_two = WORD(1) << bits;
    if (longest[prime_index].count < power_of_two / 2) {
        for (int k = 0; k < bits - 1; k++)
            steps[k] = root_of_unity(WORD(4) << k, prime_index, q);
        longest[prime_index].count = power_of_two / 2;
        longest[prime_index].roots = product_table(power_of_two / 2, steps, q);
    }
    hs_transform *t = flint_malloc(sizeof *t);
    *t = (hs_transform){.length = length,
                        .prime = (double)q.n,
                        .reciprocal = 1 / (double)q.n,
                        .roots = longest[prime_index].roots};
    if (length != power_of_two) {
        for (int k = 0; k < bits; k++)
            steps[k] = root_of_unity(length >> k, prime_index, q);
        t->twists = product_table(power_of_two, steps, q);
        t->cube_root = centered(root_of_unity(3, prime_index, q), q);
    }

    ulong divisor = 1;
    for (int k = prime_index - 1; k >= 0; k--) {
        divisor = nmod_mul(divisor, hs_transform_primes[k] % q.n, q);
        t->garner[k] = centered(nmod_inv(divisor, q), q);
    }
    t->garner[prime_index] = centered(nmod_inv(nmod_mul(divisor, length, q), q), q);
    return t;
}

const hs_transform *hs_transform_for(int prime_index, slong length)
{
    int bits = __builtin_ctzl(length);
    hs_transform *_Atomic *slot = &transforms[prime_index][bits][length >> bits == 3];
    if (!*slot) {
        pthread_mutex_lock(&lock);
        if (!*slot)
            *slot = new_transform(prime_index, length, bits);
        pthread_mutex_unlock(&lock);
    }
    return *slot;
}

slong hs_transform_length(slong needed)
{
    slong length = WORD(1) << FLINT_CLOG2(FLINT_MAX(needed, HS_MIN_TRANSFORM));
    return length / 4 >= HS_MIN_TRANSFORM && length / 4 * 3 >= needed ? length / 4 * 3 : length;
}
