/* The decoders behind hs_decode. Each takes a plain code, with no multipliers and a word with no
 * erasures, and appends in any order the messages that agree with it in at least `agreement`
 * places. That number must be above the Johnson bound. */
#ifndef HENSEL_CODING_DECODERS_H
#define HENSEL_CODING_DECODERS_H

#include "engine/coding/decode.h"

/* In dimension 1 the codewords are constant, so it is enough to count each symbol. */
void hs_decode_repetition(hs_messages *list, const hs_code *code, const void *symbols,
                          slong agreement);

/* Over a field, by one interpolation at most. */
void hs_decode_directly(hs_messages *list, const hs_code *code, const void *symbols,
                        slong agreement, hs_decode_algorithm algorithm, hs_context *ctx);

/* Over a field. HS_DECODE_AUTO goes through shorter codes where that is cheaper. */
void hs_decode_field(hs_messages *list, const hs_code *code, const void *symbols, slong agreement,
                     hs_decode_algorithm algorithm, hs_context *ctx);

void hs_decode_galois(hs_messages *list, const hs_code *code, const void *symbols, slong agreement,
                      hs_decode_algorithm algorithm, hs_context *ctx);

/* Whether a codeword with that many agreements leaves no room for another in the list: two
 * codewords share fewer than `dimension` symbols. */
static inline bool hs_excludes_others(const hs_code *code, slong agreements, slong agreement)
{
    return code->dimension - 1 + code->length - agreements < agreement;
}

#endif
