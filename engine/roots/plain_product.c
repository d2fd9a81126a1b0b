/* A product that shares no code with the engine's own, for checking its answers. */
#include "engine/roots/roots.h"

#include <flint/fmpq_poly.h>
#include <flint/fmpq_vec.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>

/* `count` runs of `run` scalars, set `gap` apart in a new vector. */
static void *spaced(const void *a, slong count, slong run, slong gap, const hs_scalars *s)
{
    void *out = hs_vec_new(count * gap, s);
    for (slong i = 0; i < count; i++)
        hs_vec_set(hs_at(out, i * gap, s), hs_at(a, i * run, s), run, s);
    return out;
}

static void mul_rationals(fmpq *out, const fmpq *a, slong a_len, const fmpq *b, slong b_len)
{
    fmpq_poly_t x, y;
    fmpq_poly_init2(x, a_len);
    fmpq_poly_init2(y, b_len);
    _fmpq_vec_get_fmpz_vec_fmpz(x->coeffs, x->den, a, a_len);
    _fmpq_vec_get_fmpz_vec_fmpz(y->coeffs, y->den, b, b_len);
    _fmpq_poly_set_length(x, a_len);
    _fmpq_poly_set_length(y, b_len);
    fmpq_poly_mul(x, x, y);
    for (slong i = 0; i < x->length; i++)
        fmpq_poly_get_coeff_fmpq(out + i, x, i);
    fmpq_poly_clear(x);
    fmpq_poly_clear(y);
}

static void *multiply(const void *a, slong a_len, const void *b, slong b_len, const hs_scalars *s);

static void mul_extension(void *out, const void *a, slong a_len, const void *b, slong b_len,
                          const hs_scalars *s)
{
    const hs_scalars *base = s->base;
    slong degree = s->degree, gap = 2 * degree - 1;
    void *x = spaced(a, a_len, degree, gap, base), *y = spaced(b, b_len, degree, gap, base);
    void *product = multiply(x, a_len * gap, y, b_len * gap, base);
    for (slong i = 0; i < a_len + b_len - 1; i++) {
        for (slong k = (i + 1) * gap - 1; k >= i * gap + degree; k--) {
            void *top = hs_at(product, k, base);
            hs_vec_neg(top, top, 1, base);
            hs_vec_addmul(hs_at(product, k - degree, base), s->minpoly, degree, top, base);
        }
        hs_vec_set(hs_at(out, i, s), hs_at(product, i * gap, base), degree, base);
    }
    hs_vec_free(x, a_len * gap, base);
    hs_vec_free(y, b_len * gap, base);
    hs_vec_free(product, (a_len + b_len) * gap, base);
}

/* A new vector of a_len + b_len scalars. */
static void *multiply(const void *a, slong a_len, const void *b, slong b_len, const hs_scalars *s)
{
    void *out = hs_vec_new(a_len + b_len, s);
    a_len = hs_vec_used_length(a, a_len, s);
    b_len = hs_vec_used_length(b, b_len, s);
    if (a_len == 0 || b_len == 0)
        return out;
    const void *longer = a_len >= b_len ? a : b, *shorter = a_len >= b_len ? b : a;
    slong long_len = FLINT_MAX(a_len, b_len), short_len = FLINT_MIN(a_len, b_len);
    if (s->kind == HS_EXTENSION)
        mul_extension(out, a, a_len, b, b_len, s);
    else if (s->kind == HS_RATIONAL)
        mul_rationals(out, a, a_len, b, b_len);
    else if (s->kind == HS_WORD)
        _nmod_poly_mul(out, longer, long_len, shorter, short_len, s->word);
    else
        _fmpz_poly_mul(out, longer, long_len, shorter, short_len);
    if (s->kind == HS_BIG)
        _fmpz_vec_scalar_mod_fmpz(out, out, a_len + b_len, s->modulus);
    return out;
}

void hs_poly_mul_plain(hs_poly *out, const hs_poly *a, const hs_poly *b, slong precision)
{
    hs_poly x = {0}, y = {0};
    hs_poly_truncate(&x, a, precision);
    hs_poly_truncate(&y, b, precision);
    hs_poly_zeros(out, x.ring, x.length && y.length ? x.length + y.length - 1 : 0, precision);
    if (out->length > 0) {
        const hs_scalars *s = hs_ring_scalars(x.ring, precision);
        slong width = hs_poly_width(out), gap = 2 * width - 1;
        void *x_line = spaced(x.coeffs, x.length, width, gap, s);
        void *y_line = spaced(y.coeffs, y.length, width, gap, s);
        void *product = multiply(x_line, x.length * gap, y_line, y.length * gap, s);
        for (slong j = 0; j < out->length; j++)
            hs_vec_set(hs_poly_coeff(out, j), hs_at(product, j * gap, s), width, s);
        hs_poly_normalise(out);
        hs_vec_free(x_line, x.length * gap, s);
        hs_vec_free(y_line, y.length * gap, s);
        hs_vec_free(product, (x.length + y.length) * gap, s);
    }
    hs_polys_clear(&x, &y);
}
