/* From the singular parts that a search found to the branches of a result. */
#ifndef HENSEL_CURVE_FINISH_H
#define HENSEL_CURVE_FINISH_H

#include "engine/curve/curve.h"
#include "engine/curve/local/branch.h"

/* A curve with one point moved to x = 0, over that point's field. Each polynomial is kept for both
 * charts: as it is, and reversed in y. */
typedef struct {
    const hs_algebra *field;
    const hs_factors *parts;
    hs_poly radical[2];
    hs_poly *local_parts[2]; /* NULL if there is only one part */
} hs_neighbourhood;

/* Also finds the point's Newton polygon. `radical` is the product of the square-free parts. */
void hs_neighbourhood_init(hs_neighbourhood *near, hs_curve_point *point, const hs_poly *curve,
                           const hs_poly *radical, const hs_factors *parts, const hs_algebra *base,
                           hs_context *ctx);
void hs_neighbourhood_clear(hs_neighbourhood *near);

/* Sets all of `out` but its point, from a branch over a primitive field, which is used up. */
void hs_branch_finish(hs_branch *out, hs_local_branch *branch, const hs_neighbourhood *near,
                      bool at_infinity, slong precision, hs_context *ctx);
void hs_branch_clear(hs_branch *branch);

#endif
