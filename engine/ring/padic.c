/* Zp and its unramified extensions: an element is a residue modulo p^precision. */
#include <pthread.h>
#include <stdatomic.h>

#include "engine/ring/ring.h"
#include "engine/scalar/long_integer.h"

enum {
    CACHE_SETS = 64,
    CACHE_WAYS = 8,
};

/* The tower of a ring modulo p^precision, ground first. */
typedef struct {
    ulong serial, last_use;
    slong precision, height;
    hs_scalars *levels;
} quotient;

typedef struct {
    quotient sets[CACHE_SETS][CACHE_WAYS];
    ulong clock;
} quotient_cache;

static pthread_key_t cache_key;
static _Thread_local quotient_cache *cache;

static void quotient_clear(quotient *q)
{
    while (q->height > 0)
        hs_scalars_clear(q->levels + --q->height);
    flint_free(q->levels);
}

static void free_cache(void *of_thread)
{
    quotient_cache *ended = of_thread;
    for (int i = 0; i < CACHE_SETS; i++)
        for (int k = 0; k < CACHE_WAYS; k++)
            quotient_clear(&ended->sets[i][k]);
    flint_free(ended);
}

static void create_cache_key(void)
{
    pthread_key_create(&cache_key, free_cache);
}

static void reduce_tower(hs_scalars *top, const hs_scalars *order, const fmpz_t modulus)
{
    if (!order->base) {
        hs_scalars_init_mod_fmpz(top, modulus);
        return;
    }
    hs_scalars *base = top - 1;
    reduce_tower(base, order->base, modulus);
    void *minpoly = hs_vec_new(order->degree + 1, base);
    hs_vec_convert(minpoly, base, order->minpoly, order->degree + 1, order->base);
    hs_scalars_init_extension(top, base, minpoly, order->degree);
    hs_vec_free(minpoly, order->degree + 1, base);
}

static void quotient_init(quotient *q, const hs_ring *ring, slong precision)
{
    *q = (quotient){.serial = ring->serial, .precision = precision, .height = 1};
    for (const hs_scalars *level = ring->storage; level->base; level = level->base)
        q->height++;
    q->levels = flint_malloc(q->height * sizeof *q->levels);
    fmpz_t modulus;
    fmpz_init(modulus);
    hs_integer_pow(modulus, ring->prime, precision);
    reduce_tower(q->levels + q->height - 1, ring->storage, modulus);
    fmpz_clear(modulus);
}

static const hs_scalars *scalars(const hs_ring *ring, slong precision)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (!cache) {
        cache = flint_calloc(1, sizeof *cache);
        pthread_once(&once, create_cache_key);
        pthread_setspecific(cache_key, cache);
    }
    precision = FLINT_MAX(precision, 1);
    /* The residue field has a set to itself, so that it outlasts work at other precisions. */
    quotient *set = cache->sets[precision == 1 ? 0 : 1 + precision % (CACHE_SETS - 1)];
    quotient *found = NULL, *oldest = set;
    for (quotient *q = set; !found && q < set + CACHE_WAYS; q++) {
        if (q->serial == ring->serial && q->precision == precision)
            found = q;
        else if (q->last_use < oldest->last_use)
            oldest = q;
    }
    if (!found) {
        found = oldest;
        quotient_clear(found);
        quotient_init(found, ring, precision);
    }
    found->last_use = ++cache->clock;
    return found->levels + found->height - 1;
}

static const hs_scalars *prime_power(const hs_ring *ring, slong exponent)
{
    return scalars(ring, exponent)->ground;
}

static void mul_pi(void *out, slong out_precision, const void *a, slong precision, slong count,
                   slong shift, const hs_ring *ring)
{
    slong len = count * ring->storage->dimension;
    if (shift >= out_precision || -shift >= precision || precision == 0 || out_precision == 0)
        return;
    if (shift < 0) {
        hs_integers_div_modulus(out, a, len, prime_power(ring, -shift));
        a = out;
    }
    if (precision + shift > out_precision) {
        hs_integers_reduce(out, a, len, prime_power(ring, out_precision - FLINT_MAX(shift, 0)));
        a = out;
    }
    if (shift > 0)
        hs_integers_mul_modulus(out, a, len, prime_power(ring, shift));
    else
        _fmpz_vec_set(out, a, len);
}

static slong valuation(const void *a, slong bound, const hs_ring *ring)
{
    const fmpz *coordinates = a;
    fmpz_t unit;
    fmpz_init(unit);
    for (slong i = 0; bound > 0 && i < ring->storage->dimension; i++) {
        if (fmpz_is_zero(coordinates + i))
            continue;
        slong found = fmpz_equal_ui(ring->prime, 2)
                          ? (slong)fmpz_val2(coordinates + i)
                          : fmpz_remove(unit, coordinates + i, ring->prime);
        bound = FLINT_MIN(bound, found);
    }
    fmpz_clear(unit);
    return bound;
}

void hs_ring_init_padic(hs_ring *ring, const fmpz_t p, const hs_scalars *order)
{
    static const hs_ring_ops ops = {scalars, mul_pi, valuation};
    static _Atomic ulong rings_made;
    *ring = (hs_ring){.ops = &ops, .storage = order, .serial = ++rings_made};
    fmpz_set(ring->prime, p);
}
