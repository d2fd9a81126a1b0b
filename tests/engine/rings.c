#include "tests/engine/rings.h"

static const ring_description descriptions[SAMPLE_RINGS] = {
    {"GF(2)[[x]]", "2", true, 0, {0}},
    {"GF(3)[[x]]", "3", true, 0, {0}},
    {"GF(4)[[x]]", "2", true, 2, {1, 1, 1}},
    {"Zp(2)", "2", false, 0, {0}},
    {"Zp(3)", "3", false, 0, {0}},
    {"Zq(2^2)", "2", false, 2, {1, 1, 1}},
    {"GF(7)[[x]]", "7", true, 0, {0}},
    {"GF(2^31 - 1)[[x]]", "2147483647", true, 0, {0}},
    {"GF(2^64 - 59)[[x]]", "18446744073709551557", true, 0, {0}},
    {"GF(2^127 - 1)[[x]]", BIG_PRIME, true, 0, {0}},
    {"GF((2^31 - 1)^2)[[x]]", "2147483647", true, 2, {1, 0, 1}},
    {"GF((2^127 - 1)^2)[[x]]", BIG_PRIME, true, 2, {1, 0, 1}},
    {"Zp(73)", "73", false, 0, {0}},
    {"Zp(2^64 - 59)", "18446744073709551557", false, 0, {0}},
    {"Zq(5^3)", "5", false, 3, {3, 3, 0, 1}},
    {"QQ[[x]]", "0", true, 0, {0}},
    {"QQ(a)[[x]]", "0", true, 2, {-2, 0, 1}},
};

const hs_ring *sample_ring_build(sample_ring *sample, const ring_description *description)
{
    fmpz_t prime;
    fmpz_init(prime);
    fmpz_set_str(prime, description->prime, 10);
    *sample = (sample_ring){.name = description->name};
    if (!description->is_series)
        hs_scalars_init_integers(&sample->ground);
    else if (fmpz_is_zero(prime))
        hs_scalars_init_rationals(&sample->ground);
    else
        hs_scalars_init_mod(&sample->ground, prime);

    const hs_scalars *top = &sample->ground;
    slong degree = description->degree;
    if (degree > 0) {
        void *minpoly = hs_vec_new(degree + 1, top);
        for (slong i = 0; i <= degree; i++)
            hs_scalar_set_si(hs_at(minpoly, i, top), description->minpoly[i], top);
        hs_scalars_init_extension(&sample->extension, top, minpoly, degree);
        hs_vec_free(minpoly, degree + 1, top);
        top = &sample->extension;
    }
    if (description->is_series)
        hs_ring_init_series(&sample->ring, top);
    else
        hs_ring_init_padic(&sample->ring, prime, top);
    fmpz_clear(prime);
    return &sample->ring;
}

const hs_ring *sample_ring_init(sample_ring *sample, int index)
{
    return sample_ring_build(sample, descriptions + index);
}

void sample_ring_clear(sample_ring *sample)
{
    hs_ring_clear(&sample->ring);
    hs_scalars_clear(&sample->extension);
    hs_scalars_clear(&sample->ground);
}

slong sample_size(const hs_ring *ring, slong bound, flint_rand_t state)
{
    return (slong)n_urandint(state, fmpz_is_zero(ring->prime) ? (bound + 2) / 3 : bound);
}
