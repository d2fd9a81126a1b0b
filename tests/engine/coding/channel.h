/* A code, and words made from its codewords. */
#ifndef HENSEL_TESTS_CODING_CHANNEL_H
#define HENSEL_TESTS_CODING_CHANNEL_H

#include "engine/coding/decode.h"
#include "tests/engine/coding/small_rings.h"

typedef struct {
    ulong p;
    slong exponent, degree, length, dimension;
} shape;

/* A code on the first points of the residue field, each moved by a multiple of p. */
typedef struct {
    test_galois_ring ring;
    hs_scalars ground, extension; /* the symbols, in the storage that the code's ring has */
    const hs_scalars *s;
    hs_code code;
    hs_word word;
    void *points, *multipliers, *symbols, *message, *value;
    bool *erased;
    flint_rand_t state;
} channel;

void channel_init(channel *c, shape form);
void channel_clear(channel *c);

/* The word of BLQ, section 4.2: codewords with a common beginning take turns after it. The last
 * one's message stays in c->message. */
void channel_splice(channel *c, slong codewords, slong shared);

/* Adds an error of random valuation. */
void channel_corrupt(channel *c, slong position);

/* From the word to the codeword of c->message, or limit + 1 if that is less. */
slong channel_distance(channel *c, slong limit);

#endif
