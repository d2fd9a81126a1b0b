/* Restricts a polynomial to a class. */
#include "engine/roots/solvers.h"

enum {
    MIN_DROPPED_SHARE = 4, /* of the coefficients, for a division before the shift to pay */
    MIN_DROPPED = 16,
};

void hs_zoom(hs_poly *out, const hs_poly *q, slong t)
{
    slong valuation = hs_poly_valuation(q, t);
    if (t == 0 && valuation == 0)
        hs_poly_set(out, q);
    else
        hs_poly_rescale(out, q, t, valuation, q->precision - valuation);
}

void hs_zoom_at(hs_poly *out, const hs_poly *q, const hs_poly *center, slong t, hs_context *ctx)
{
    /* Only the first coefficients of the shift outlast y -> pi^t y. */
    slong precision = q->precision, kept = (precision + t - 1) / t;
    if (q->length > MIN_DROPPED_SHARE * kept + MIN_DROPPED) {
        hs_poly power = {0};
        hs_poly_set_term(&power, q->ring, 1, 1, precision);
        hs_poly_sub(&power, &power, center, precision);
        hs_poly_pow(&power, &power, kept, precision, ctx);
        hs_poly_divrem(NULL, out, q, &power, precision, ctx);
        hs_poly_clear(&power);
        q = out;
    }
    hs_poly_shift(out, q, center, precision, ctx);
    hs_zoom(out, out, t);
}
