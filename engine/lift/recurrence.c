#include "engine/lift/recurrence.h"

#include <math.h>

enum {
    TERMS_PER_REPORT = 64
};

double hs_product_time(double bits)
{
    return 100 + bits * fmin(2, sqrt(bits) / 400 + 0.1);
}

/* A guess at the bits that each term of a root has more than the one before. */
static double growth(const hs_poly *f)
{
    slong bits = _fmpz_vec_max_bits(f->coeffs, 2 * f->length * f->precision);
    return 1 + (double)FLINT_ABS(bits) + log2((double)f->length);
}

static double newton_time(const hs_poly *f, double products, slong precision)
{
    double n = (double)precision;
    return (products + 2) * (hs_product_time(n * n * growth(f)) + 300 * n);
}

bool hs_lift_favours_recurrences(const hs_poly *q, slong precision)
{
    if (q->ring->storage->kind != HS_RATIONAL || q->length < 2)
        return false;
    /* The recurrences are those of the irreducible factors, so factoring must be worth its cost. */
    double width = (double)hs_poly_used_width(q), length = (double)q->length;
    double factoring = 5e4 + length * length * width * (width + length) * 10 * growth(q);
    return 2 * width <= (double)precision && factoring <= newton_time(q, 1, precision) / 4;
}

/* The factor of y_(n - back) in the equation for y_n: the sum over k of a coefficient of
 * coefficients[k] times the falling power (n - back)^k, by Horner's rule. */
static void weight(fmpz_t out, const hs_recurrence *r, slong n, slong back)
{
    fmpz_zero(out);
    for (slong k = r->ode.order; k >= 0; k--) {
        const fmpz_poly_struct *c = r->ode.coefficients + k;
        slong i = k + back - r->lead;
        fmpz_mul_si(out, out, n - back - k);
        if (i >= 0 && i < c->length)
            fmpz_add(out, out, c->coeffs + i);
    }
}

/* Returns the bits of the largest coefficient. */
static slong measure(hs_recurrence *r, slong precision)
{
    slong lowest = WORD_MAX, bits = 0;
    r->lead = WORD_MIN;
    for (slong k = 0; k <= r->ode.order; k++) {
        const fmpz_poly_struct *c = r->ode.coefficients + k;
        for (slong i = 0; i < c->length; i++) {
            if (fmpz_is_zero(c->coeffs + i))
                continue;
            r->lead = FLINT_MAX(r->lead, k - i);
            lowest = FLINT_MIN(lowest, k - i);
            bits = FLINT_MAX(bits, (slong)fmpz_bits(c->coeffs + i));
        }
    }
    r->length = r->lead - lowest;
    fmpz_t leading;
    fmpz_init(leading);
    for (r->first = precision; r->first > 0; r->first--) {
        weight(leading, r, r->first - 1, 0);
        if (fmpz_is_zero(leading))
            break;
    }
    fmpz_clear(leading);
    return bits;
}

bool hs_recurrence_init(hs_recurrence *recurrence, const hs_equation *equation, slong roots,
                        slong precision)
{
    const hs_poly *f = equation->f;
    double newton = newton_time(f, hs_equation_products(equation, precision), precision);
    if (!hs_ode_init(&recurrence->ode, f, (double)roots * newton))
        return false;
    double n = (double)precision, order = (double)recurrence->ode.order;
    double weight_words = 1 + ((double)measure(recurrence, precision) + order * log2(n)) / 64;
    double per_product = 20 * (order + 2) + weight_words * n * growth(f) / 256;
    bool pays = n * (double)recurrence->length * per_product < newton;
    if (!pays)
        hs_recurrence_clear(recurrence);
    return pays;
}

void hs_recurrence_clear(hs_recurrence *recurrence)
{
    hs_ode_clear(&recurrence->ode);
}

/* The last terms, over a denominator that grows only when it must. Term n is at n % size.
 */
typedef struct {
    fmpz *numerators;
    slong size;
    fmpz_t denominator;
    fmpz_t primes; /* divides the denominator, has all its prime factors, and stays small */
} window;

static void widen_denominator(window *w, const fmpz_t factor)
{
    if (fmpz_is_one(factor))
        return;
    _fmpz_vec_scalar_mul_fmpz(w->numerators, w->numerators, w->size, factor);
    fmpz_mul(w->denominator, w->denominator, factor);
    fmpz_lcm(w->primes, w->primes, factor);
}

static void remember(window *w, slong n, const fmpq_t term, fmpz_t scratch)
{
    fmpz_gcd(scratch, w->denominator, fmpq_denref(term));
    fmpz_divexact(scratch, fmpq_denref(term), scratch);
    widen_denominator(w, scratch);
    fmpz_divexact(scratch, w->denominator, fmpq_denref(term));
    fmpz_mul(w->numerators + n % w->size, scratch, fmpq_numref(term));
}

/* Knowing the primes, lowest terms need no gcd of two long numbers. */
static void set_reduced(fmpq_t out, const fmpz_t numerator, const window *w, fmpz_t common)
{
    if (fmpz_is_zero(numerator))
        return;
    fmpz_set(fmpq_numref(out), numerator);
    fmpz_set(fmpq_denref(out), w->denominator);
    for (fmpz_set(common, w->primes); !fmpz_is_one(common); fmpz_mul(common, common, common)) {
        fmpz_gcd(common, common, fmpq_numref(out));
        fmpz_gcd(common, common, fmpq_denref(out));
        fmpz_divexact(fmpq_numref(out), fmpq_numref(out), common);
        fmpz_divexact(fmpq_denref(out), fmpq_denref(out), common);
    }
}

static void next_term(fmpq_t out, window *w, const hs_recurrence *r, slong n, fmpz *scratch)
{
    fmpz *sum = scratch, *factor = scratch + 1, *common = scratch + 2;
    fmpz_zero(sum);
    if (n >= r->lead && n - r->lead < r->ode.right->length)
        fmpz_mul(sum, r->ode.right->coeffs + (n - r->lead), w->denominator);
    for (slong back = 1; back <= FLINT_MIN(r->length, n); back++) {
        weight(factor, r, n, back);
        fmpz_submul(sum, factor, w->numerators + (n - back) % w->size);
    }
    weight(factor, r, n, 0);
    fmpz_gcd(common, sum, factor);
    if (fmpz_sgn(factor) < 0)
        fmpz_neg(common, common);
    fmpz_divexact(factor, factor, common);
    widen_denominator(w, factor);
    fmpz_divexact(w->numerators + n % w->size, sum, common);
    set_reduced(out, w->numerators + n % w->size, w, common);
}

void hs_recurrence_extend(hs_poly *root, const hs_recurrence *recurrence, slong precision,
                          hs_context *ctx)
{
    slong known = root->precision;
    if (known >= precision)
        return;
    hs_poly_truncate(root, root, precision);
    if (root->length == 0)
        hs_poly_zeros(root, root->ring, 1, precision);
    fmpq *terms = root->coeffs;
    slong size = FLINT_MAX(recurrence->length, 1);
    window w = {_fmpz_vec_init(size), size, {1}, {1}};
    fmpz *scratch = _fmpz_vec_init(3);
    for (slong n = FLINT_MAX(0, known - size); n < known; n++)
        remember(&w, n, terms + n, scratch);
    for (slong n = known; n < precision; n++) {
        next_term(terms + n, &w, recurrence, n, scratch);
        if (n % TERMS_PER_REPORT == 0)
            hs_progress(ctx, pow((double)n / (double)precision, 2));
    }
    ctx->counters.hensel_steps += precision - known;
    hs_poly_normalise(root);
    _fmpz_vec_clear(scratch, 3);
    _fmpz_vec_clear(w.numerators, size);
    fmpz_clear(w.denominator);
    fmpz_clear(w.primes);
}
