/* The terms a_i b_j are tiled by squares: those with min(i, j) in [s, 2s), for s a power of 2, by
 * squares of side s. A square is multiplied when its last digit arrives, which is just before its
 * first term is needed. The narrow strips along the two axes go one digit at a time. */
#include "engine/lift/online.h"

void hs_online_init(hs_online *online, const hs_scalars *scalars, slong precision)
{
    slong block = scalars->kind == HS_WORD ? 32 : 8;
    *online = (hs_online){scalars, precision, block, hs_vec_new(precision, scalars)};
}

void hs_online_clear(hs_online *online)
{
    hs_vec_free(online->buffer, online->precision, online->scalars);
}

/* Adds `digit` times b_1 ... b_last, from sum n + 1 on. */
static void add_strip(void *sums, const void *digit, hs_online_factor b, slong last, slong n,
                      const hs_online *online, hs_context *ctx)
{
    const hs_scalars *s = online->scalars;
    last = FLINT_MIN(FLINT_MIN(last, online->block - 1), b.length - 1);
    last = FLINT_MIN(last, online->precision - 1 - n);
    if (last <= 0 || hs_vec_is_zero(digit, 1, s))
        return;
    hs_vec_addmul(hs_at(sums, n + 1, s), hs_at(b.digits, 1, s), last, digit, s);
    ctx->counters.multiplications++;
    ctx->counters.multiplied_coefficients += 1 + last;
}

/* Adds, `times` over, the square of a_i b_j with known - side <= i < known and side <= j < 2 side.
 */
static void add_square(void *sums, hs_online_factor a, hs_online_factor b, slong known, slong side,
                       int times, const hs_online *online, hs_context *ctx)
{
    const hs_scalars *s = online->scalars;
    slong room = online->precision - known, most = FLINT_MIN(side, room);
    slong a_length = FLINT_MIN(most, a.length - (known - side));
    slong b_length = FLINT_MIN(most, b.length - side);
    if (a_length <= 0 || b_length <= 0)
        return;
    slong length = FLINT_MIN(room, a_length + b_length - 1);
    hs_vec_mul(online->buffer, 0, length, hs_at(a.digits, known - side, s), a_length,
               hs_at(b.digits, side, s), b_length, s, ctx);
    void *target = hs_at(sums, known, s);
    while (times-- > 0)
        hs_vec_add(target, target, online->buffer, length, s);
}

void hs_online_advance(void *sums, hs_online_factor a, hs_online_factor b, slong n,
                       const hs_online *online, hs_context *ctx)
{
    const hs_scalars *s = online->scalars;
    bool symmetric = a.digits == b.digits;
    if (symmetric && n >= online->block && n < a.length) {
        const void *digit = hs_at(a.digits, n, s);
        hs_vec_add(online->buffer, digit, digit, 1, s);
        add_strip(sums, online->buffer, a, n, n, online, ctx);
    } else {
        if (n < a.length)
            add_strip(sums, hs_at(a.digits, n, s), b, n, n, online, ctx);
        if (n < b.length)
            add_strip(sums, hs_at(b.digits, n, s), a, n - 1, n, online, ctx);
    }
    slong known = n + 1;
    for (slong side = online->block; (known & (side - 1)) == 0 && 2 * side <= known; side *= 2) {
        bool mirrored = known > 2 * side;
        add_square(sums, a, b, known, side, mirrored && symmetric ? 2 : 1, online, ctx);
        if (mirrored && !symmetric)
            add_square(sums, b, a, known, side, 1, online, ctx);
    }
}
