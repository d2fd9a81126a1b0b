/* The key equation of a word over a field: locator * word = locator * message at every point.
 *
 * Its solutions are the lines q = P[0] head + P[1] y through the re-encoded word. A message at
 * distance e is the root of one whose P[1] has degree e and vanishes at the errors. */
#ifndef HENSEL_CODING_KEY_EQUATION_H
#define HENSEL_CODING_KEY_EQUATION_H

#include "engine/coding/decode.h"
#include "engine/coding/interpolate.h"
#include "engine/poly/residue.h"

typedef struct {
    const hs_reencoded_word *word;
    /* Each message within the radius comes from a combination of these rows, of which there are at
     * most two. The factor of row i has degree at most slack[i], and slack[0] >= slack[1]. */
    hs_poly_matrix lines;
    slong slack[2];
} hs_key_equation;

/* For a plan with length > dimension. The word is borrowed. */
void hs_key_equation_init(hs_key_equation *key, const hs_reencoded_word *word,
                          const hs_decode_plan *plan, hs_context *ctx);
void hs_key_equation_clear(hs_key_equation *key);

/* Appends the root of the line with these two entries, if it is a message that the list lacks. */
void hs_line_root(hs_factors *candidates, const hs_poly *line, const hs_reencoded_word *word,
                  hs_context *ctx);

/* For a key equation with two rows, which it may change. Appends different messages, among which is
 * each one within the radius of the re-encoded word. */
void hs_wu_candidates(hs_factors *candidates, hs_key_equation *key, hs_points *points,
                      const hs_decode_plan *plan, hs_context *ctx);

#endif
