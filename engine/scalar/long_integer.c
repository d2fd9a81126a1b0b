/* Barrett's division. Every estimate of a quotient ends in a plain division of what it leaves,
 * which takes linear time. So a poor estimate could only be slow, and never wrong. */
#include "engine/scalar/long_integer.h"

#include "engine/kernel/kernel.h"

enum {
    LONG_BITS = HS_LONG_LIMBS * FLINT_BITS,
    GUARD_BITS = 8,
    SUM_BITS = 128, /* a sum of products may pass the square of the modulus by this much */
};

static slong bits(const fmpz_t a)
{
    return (slong)fmpz_bits(a);
}

void hs_integer_mul(fmpz_t out, const fmpz_t a, const fmpz_t b)
{
    if (!hs_integer_is_long(a) || !hs_integer_is_long(b)) {
        fmpz_mul(out, a, b);
        return;
    }
    fmpz_t product;
    fmpz_init(product);
    hs_kernel_mul_integers(&(hs_window){product, 0, 1, 1, 1}, &(hs_grid){a, 1, 1, 1},
                           &(hs_grid){b, 1, 1, 1}, &(hs_context){0});
    fmpz_swap(out, product);
    fmpz_clear(product);
}

void hs_integer_pow(fmpz_t out, const fmpz_t base, ulong exponent)
{
    if (exponent < 2 || exponent * fmpz_bits(base) < UWORD(2) * LONG_BITS || fmpz_is_even(base)) {
        fmpz_pow_ui(out, base, exponent);
        return;
    }
    fmpz_t power;
    fmpz_init(power);
    hs_integer_pow(power, base, exponent / 2);
    hs_integer_mul(power, power, power);
    if (exponent % 2)
        hs_integer_mul(power, power, base);
    fmpz_swap(out, power);
    fmpz_clear(power);
}

/* About 2^(bits(m) + length) / m, by Newton's iteration. */
static void approximate_reciprocal(fmpz_t out, const fmpz_t m, slong length)
{
    fmpz_t head, error;
    fmpz_init(head);
    fmpz_init(error);
    fmpz_fdiv_q_2exp(head, m, FLINT_MAX(bits(m) - length - GUARD_BITS, 0));
    slong head_bits = bits(head), known = length / 2 + GUARD_BITS;
    if (known < LONG_BITS) {
        fmpz_setbit(error, head_bits + length);
        fmpz_fdiv_q(out, error, head);
    } else {
        approximate_reciprocal(out, head, known);
        hs_integer_mul(head, head, out);
        fmpz_setbit(error, head_bits + known);
        fmpz_sub(error, error, head);
        fmpz_fdiv_q_2exp(error, error, head_bits - known);
        hs_integer_mul(error, error, out);
        fmpz_fdiv_q_2exp(error, error, 3 * known - length);
        fmpz_mul_2exp(out, out, length - known);
        fmpz_add(out, out, error);
    }
    fmpz_clear(head);
    fmpz_clear(error);
}

static slong reciprocal_length(const hs_scalars *s)
{
    return bits(s->modulus) + SUM_BITS;
}

/* Made on first use, as many moduli never divide. Threads that share s may race to publish it. */
static fmpz reciprocal_of(const hs_scalars *s)
{
    fmpz *slot = (fmpz *)s->reciprocal, known = __atomic_load_n(slot, __ATOMIC_ACQUIRE), made = 0;
    if (known)
        return known;
    approximate_reciprocal(&made, s->modulus, reciprocal_length(s));
    if (__atomic_compare_exchange_n(slot, &known, made, false, __ATOMIC_ACQ_REL, __ATOMIC_ACQUIRE))
        return made;
    fmpz_clear(&made);
    return known;
}

/* Within a few units of a / modulus, for a quotient no longer than the reciprocal. */
static void estimate_quotient(fmpz_t out, const fmpz_t a, const hs_scalars *s)
{
    slong length = bits(a) - bits(s->modulus);
    fmpz reciprocal = reciprocal_of(s);
    fmpz_t head;
    fmpz_init(head);
    fmpz_fdiv_q_2exp(head, &reciprocal, reciprocal_length(s) - length);
    fmpz_fdiv_q_2exp(out, a, bits(s->modulus));
    hs_integer_mul(out, out, head);
    fmpz_fdiv_q_2exp(out, out, length);
    fmpz_clear(head);
}

/* Replaces `rest` by its remainder. */
static void divide(fmpz_t quotient, fmpz_t rest, const hs_scalars *s)
{
    slong length = bits(rest) - bits(s->modulus);
    if (length < LONG_BITS) {
        fmpz_fdiv_qr(quotient, rest, rest, s->modulus);
        return;
    }
    fmpz_t part;
    fmpz_init(part);
    if (length <= reciprocal_length(s)) {
        estimate_quotient(quotient, rest, s);
        hs_integer_mul(part, quotient, s->modulus);
        fmpz_sub(rest, rest, part);
    } else {
        slong low_bits = length / 2;
        fmpz_fdiv_q_2exp(part, rest, low_bits);
        fmpz_fdiv_r_2exp(rest, rest, low_bits);
        divide(quotient, part, s);
        fmpz_mul_2exp(quotient, quotient, low_bits);
        fmpz_mul_2exp(part, part, low_bits);
        fmpz_add(rest, rest, part);
    }
    divide(part, rest, s);
    fmpz_add(quotient, quotient, part);
    fmpz_clear(part);
}

static void divide_each(fmpz *out, const fmpz *a, slong len, bool wants_quotient,
                        const hs_scalars *s)
{
    fmpz_t quotient;
    fmpz_init(quotient);
    for (slong i = 0; i < len; i++) {
        fmpz_set(out + i, a + i);
        divide(quotient, out + i, s);
        if (wants_quotient)
            fmpz_swap(out + i, quotient);
    }
    fmpz_clear(quotient);
}

/* The k for a modulus 2^k, or 0. */
static slong binary_exponent(const hs_scalars *s)
{
    if (fmpz_is_odd(s->modulus))
        return 0;
    slong exponent = bits(s->modulus) - 1;
    return (slong)fmpz_val2(s->modulus) == exponent ? exponent : 0;
}

void hs_integers_mul_modulus(fmpz *out, const fmpz *a, slong len, const hs_scalars *s)
{
    slong exponent = binary_exponent(s);
    if (exponent)
        _fmpz_vec_scalar_mul_2exp(out, a, len, exponent);
    else
        for (slong i = 0; i < len; i++)
            hs_integer_mul(out + i, a + i, s->modulus);
}

void hs_integers_div_modulus(fmpz *out, const fmpz *a, slong len, const hs_scalars *s)
{
    slong exponent = binary_exponent(s);
    if (exponent)
        _fmpz_vec_scalar_fdiv_q_2exp(out, a, len, exponent);
    else if (hs_integer_is_long(s->modulus))
        divide_each(out, a, len, true, s);
    else
        _fmpz_vec_scalar_fdiv_q_fmpz(out, a, len, s->modulus);
}

void hs_integers_reduce(fmpz *out, const fmpz *a, slong len, const hs_scalars *s)
{
    slong exponent = binary_exponent(s);
    if (exponent)
        _fmpz_vec_scalar_fdiv_r_2exp(out, a, len, exponent);
    else if (hs_integer_is_long(s->modulus))
        divide_each(out, a, len, false, s);
    else
        _fmpz_vec_scalar_mod_fmpz(out, a, len, s->modulus);
}
