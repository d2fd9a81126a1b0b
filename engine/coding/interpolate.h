/* The first step of Guruswami and Sudan's decoder, over a field. */
#ifndef HENSEL_CODING_INTERPOLATE_H
#define HENSEL_CODING_INTERPOLATE_H

#include "engine/coding/decode.h"
#include "engine/poly/tree.h"

/* A word less the codeword that agrees with it at the first `dimension` points. The conditions at
 * those points then hold by construction, which is most of them in a code of high rate. The word's
 * own interpolant is message + head * quotient. */
typedef struct {
    hs_poly message, quotient;
    hs_poly head, tail; /* they vanish at those points, and at the others */
    const void *tail_points;
} hs_reencoded_word;

/* `tree` is that of the points, which are borrowed. */
void hs_reencode(hs_reencoded_word *out, const void *symbols, const void *points,
                 const hs_tree *tree, slong dimension, hs_context *ctx);
void hs_reencoded_word_clear(hs_reencoded_word *word);

/* An exact q(x, y), not zero, that vanishes to the plan's multiplicity at each point and symbol of
 * the re-encoded word. Every message within the radius of that word is a root. */
void hs_interpolate(hs_poly *q, const hs_reencoded_word *word, const hs_decode_plan *plan,
                    hs_decode_algorithm algorithm, hs_context *ctx);

#endif
