/* Q. Products are made over Z, on a common denominator. */
#include "engine/kernel/kernel.h"
#include "engine/scalar/ground.h"

static void init(void *vec, slong len)
{
    for (slong i = 0; i < len; i++)
        fmpq_init((fmpq *)vec + i);
}

static void zero(void *vec, slong len)
{
    for (slong i = 0; i < len; i++)
        fmpq_zero((fmpq *)vec + i);
}

static void set(void *out, const void *a, slong len)
{
    hs_integer_ops.set(out, a, 2 * len);
}

static slong leading_zeros(const void *a, slong len)
{
    slong i = 0;
    while (i < len && fmpq_is_zero((const fmpq *)a + i))
        i++;
    return i;
}

static slong used_length(const void *a, slong len)
{
    while (len > 0 && fmpq_is_zero((const fmpq *)a + len - 1))
        len--;
    return len;
}

static void add(void *out, const void *a, const void *b, slong len, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        fmpq_add((fmpq *)out + i, (const fmpq *)a + i, (const fmpq *)b + i);
}

static void sub(void *out, const void *a, const void *b, slong len, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        fmpq_sub((fmpq *)out + i, (const fmpq *)a + i, (const fmpq *)b + i);
}

static void neg(void *out, const void *a, slong len, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        fmpq_neg((fmpq *)out + i, (const fmpq *)a + i);
}

static void scale(void *out, const void *a, slong len, const void *c, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        fmpq_mul((fmpq *)out + i, (const fmpq *)a + i, c);
}

static void addmul(void *out, const void *a, slong len, const void *c, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        if (!fmpq_is_zero((const fmpq *)a + i))
            fmpq_addmul((fmpq *)out + i, (const fmpq *)a + i, c);
}

static bool invert(void *out, const void *a, const hs_scalars *s)
{
    (void)s;
    if (fmpq_is_zero(a))
        return false;
    fmpq_inv(out, a);
    return true;
}

static void set_fmpz(void *out, const fmpz_t value, const hs_scalars *s)
{
    (void)s;
    hs_integer_ops.get_fmpq(out, value);
}

static void get_fmpq(fmpq_t out, const void *a)
{
    fmpq_set(out, a);
}

static const fmpq *element(const hs_grid *a, slong index, const hs_scalars *s)
{
    return hs_at(a->data, index / a->width * a->stride + index % a->width, s);
}

hs_grid hs_grid_numerators(fmpz_t denominator, const hs_grid *a, slong slot, const hs_scalars *s)
{
    slong count = a->rows * a->width;
    fmpz *out = _fmpz_vec_init(count * slot);
    fmpz_one(denominator);
    /* Denominators of series grow, so that the last is often a multiple of the others. */
    for (slong i = count - 1; i >= 0; i--)
        for (const fmpq *c = element(a, i, s), *end = c + s->degree; c < end; c++)
            if (!fmpz_divisible(denominator, fmpq_denref(c)))
                fmpz_lcm(denominator, denominator, fmpq_denref(c));
    for (slong i = 0; i < count; i++) {
        const fmpq *c = element(a, i, s);
        for (fmpz *n = out + i * slot, *end = n + s->degree; n < end; n++, c++) {
            if (fmpq_is_zero(c))
                continue;
            fmpz_divexact(n, denominator, fmpq_denref(c));
            fmpz_mul(n, n, fmpq_numref(c));
        }
    }
    return (hs_grid){out, a->rows, a->width * slot, a->width * slot};
}

static void mul(const hs_window *out, const hs_grid *a, const hs_grid *b, const hs_scalars *s,
                hs_context *ctx)
{
    fmpz_t denominator, b_denominator;
    fmpz_init(denominator);
    fmpz_init(b_denominator);
    hs_grid x = hs_grid_numerators(denominator, a, 1, s);
    hs_grid y = hs_grid_numerators(b_denominator, b, 1, s);
    fmpz *product = _fmpz_vec_init(out->rows * out->width);
    fmpz_mul(denominator, denominator, b_denominator);

    hs_kernel_mul_integers(&(hs_window){product, out->first_row, out->rows, out->width, out->width},
                           &x, &y, ctx);
    for (slong j = 0; j < out->rows; j++)
        for (slong i = 0; i < out->width; i++) {
            fmpq *target = (fmpq *)out->data + j * out->stride + i;
            fmpz_swap(fmpq_numref(target), product + j * out->width + i);
            fmpz_set(fmpq_denref(target), denominator);
            fmpq_canonicalise(target);
        }

    _fmpz_vec_clear(product, out->rows * out->width);
    _fmpz_vec_clear((fmpz *)x.data, x.rows * x.width);
    _fmpz_vec_clear((fmpz *)y.data, y.rows * y.width);
    fmpz_clear(denominator);
    fmpz_clear(b_denominator);
}

const hs_ground_ops hs_rational_ops = {init,        zero,   set,      zero,     leading_zeros,
                                       used_length, add,    sub,      neg,      scale,
                                       addmul,      invert, set_fmpz, get_fmpq, mul};
