/* Rings of every type for the random tests to go through. */
#ifndef HENSEL_TESTS_RINGS_H
#define HENSEL_TESTS_RINGS_H

#include "engine/poly/poly.h"

typedef struct {
    const char *name;
    hs_scalars ground, extension;
    hs_ring ring;
} sample_ring;

/* The first few have at most 4 residues, for exhaustive search. */
enum {
    TINY_SAMPLE_RINGS = 6,
    SAMPLE_RINGS = 17,
};

const hs_ring *sample_ring_init(sample_ring *sample, int index);
void sample_ring_clear(sample_ring *sample);

/* Less than `bound`; over Q, where coefficients swell, less than a third of it. */
slong sample_size(const hs_ring *ring, slong bound, flint_rand_t state);

#endif
