/* Horner's rule, stepping over gaps by powers of y that f and f' share. Where the coefficients are
 * short, a product by one is cheap, and blocks of terms go by Paterson and Stockmeyer's method. */
#include <math.h>

#include "engine/lift/equation.h"

enum {
    SHORT_RATIO = 16 /* of the precision to a coefficient's length */
};

/* The powers of y, made when first asked for. */
typedef struct {
    const hs_ring *ring;
    const hs_poly *y;
    hs_poly *powers;
    slong precision;
} power_table;

static const hs_poly *power(power_table *table, slong exponent, hs_context *ctx)
{
    hs_poly *wanted = table->powers + exponent;
    if (exponent == 1)
        return table->y;
    if (!wanted->ring) {
        slong part = exponent % 2 ? 1 : exponent / 2;
        const hs_poly *rest = power(table, exponent - part, ctx);
        hs_poly_mul(wanted, rest, power(table, part, ctx), table->precision, ctx);
    }
    return wanted;
}

static slong block_length(const hs_equation *equation, slong precision)
{
    slong root = (slong)n_sqrt(hs_poly_degree(equation->f)) + 1;
    return equation->digits * SHORT_RATIO <= precision && equation->terms > 2 * root ? root : 1;
}

double hs_equation_products(const hs_equation *equation, slong precision)
{
    double block = (double)block_length(equation, precision), terms = (double)equation->terms;
    return block > 1 ? 2 * block : (terms - 1) * (1 + log2((double)equation->f->length / terms));
}

/* Adds f_j y^exponent to a constant. Over Zq the sum is left unreduced, so that a short negative
 * coefficient stays short. */
static void add_term(hs_poly *sum, const hs_poly *f, slong j, slong exponent, power_table *table,
                     hs_context *ctx)
{
    const hs_scalars *s = table->ring->storage;
    const void *coefficient = hs_poly_coeff(f, j);
    slong width = hs_poly_width(sum);
    slong used = hs_vec_used_length(coefficient, FLINT_MIN(f->precision, width), s);
    if (exponent == 0 || used == 0) {
        hs_vec_add(sum->coeffs, sum->coeffs, coefficient, used, s);
        return;
    }
    const hs_poly *factor = power(table, exponent, ctx);
    slong length = factor->length * FLINT_MIN(hs_poly_width(factor), width);
    slong first = hs_vec_leading_zeros(coefficient, used, s);
    if (first == used - 1) {
        length = FLINT_MIN(length, width - first);
        hs_vec_addmul(hs_at(sum->coeffs, first, s), factor->coeffs, length,
                      hs_at(coefficient, first, s), s);
    } else if (length > 0) {
        void *product = hs_vec_new(width, s);
        hs_grid_mul(&(hs_window){product, 0, 1, width, width},
                    &(hs_grid){coefficient, 1, used, used},
                    &(hs_grid){factor->coeffs, 1, length, length}, s, ctx);
        hs_vec_add(sum->coeffs, sum->coeffs, product, width, s);
        hs_vec_free(product, width, s);
    }
}

static void finish_sum(hs_poly *sum)
{
    const hs_ring *ring = sum->ring;
    if (!ring->is_series)
        _fmpz_vec_scalar_mod_fmpz(sum->coeffs, sum->coeffs, ring->storage->dimension,
                                  hs_ring_scalars(ring, sum->precision)->modulus);
    hs_poly_normalise(sum);
}

/* The highest term below y^end, or -1. */
static slong term_below(const hs_poly *f, slong end)
{
    slong used = hs_vec_used_length(f->coeffs, end * f->precision, f->ring->storage);
    return (used + f->precision - 1) / f->precision - 1;
}

static void evaluate(hs_poly *out, const hs_poly *f, slong block, power_table *table,
                     hs_context *ctx)
{
    slong precision = table->precision, top = hs_poly_degree(f), previous = 0;
    hs_poly_zeros(out, table->ring, 0, precision);
    for (slong j = top; j >= 0;) {
        /* A leading term that would be a block by itself is cheaper as part of the next. */
        slong anchor = j == top && j % block == 0 ? term_below(f, j) : j;
        slong base = anchor < 0 ? 0 : anchor - anchor % block;
        if (out->length > 0)
            hs_poly_mul(out, out, power(table, previous - base, ctx), precision, ctx);
        if (out->length == 0)
            hs_poly_zeros(out, table->ring, 1, precision);
        for (; j >= base; j = term_below(f, j))
            add_term(out, f, j, j - base, table, ctx);
        finish_sum(out);
        previous = base;
    }
    if (previous > 0)
        hs_poly_mul(out, out, power(table, previous, ctx), precision, ctx);
}

void hs_equation_evaluate(hs_poly *value, hs_poly *derivative, const hs_equation *equation,
                          const hs_poly *y, slong precision, slong derivative_precision,
                          hs_context *ctx)
{
    slong length = equation->f->length, block = block_length(equation, precision);
    power_table table = {equation->ring, y, hs_poly_array_new(length), precision};
    evaluate(value, equation->f, block, &table, ctx);
    table.precision = derivative_precision;
    evaluate(derivative, &equation->derivative, block, &table, ctx);
    hs_poly_array_free(table.powers, length);
}
