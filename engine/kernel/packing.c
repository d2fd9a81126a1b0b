#include "engine/kernel/packing.h"

#include <string.h>

enum {
    PRIME_BITS = 50
};

hs_packing hs_packing_for(const nmod_t *modulus, const slong bits[2], slong terms, slong stride)
{
    hs_packing p = {.modulus = modulus, .stride = stride};
    slong product_bits = FLINT_CLOG2(terms);
    for (int side = 0; side < 2; side++) {
        /* Signed limbs may carry into two more bits. */
        p.limbs[side] = modulus ? 1 : (bits[side] + 1) / FLINT_BITS + 1;
        product_bits += FLINT_MIN(bits[side], FLINT_BITS - 1);
    }
    p.slot = p.limbs[0] + p.limbs[1] - 1;
    /* One bit is for the sign, and one covers the primes' distance from 2^50. */
    slong primes = (product_bits + 2 + PRIME_BITS - 1) / PRIME_BITS;
    p.primes = primes <= HS_TRANSFORM_PRIMES ? (int)primes : 0;
    return p;
}

slong hs_grid_bits(const hs_grid *a)
{
    slong bits = 0;
    for (slong j = 0; j < a->rows; j++) {
        slong row_bits = _fmpz_vec_max_bits((const fmpz *)a->data + j * a->stride, a->width);
        bits = FLINT_MAX(bits, FLINT_ABS(row_bits));
    }
    return bits;
}

slong hs_packed_length(const hs_grid *a, int side, const hs_packing *p)
{
    return a->rows == 0 ? 0 : ((a->rows - 1) * p->stride + a->width - 1) * p->slot + p->limbs[side];
}

slong hs_cyclic_length(const hs_window *out, const hs_grid *a, const hs_grid *b,
                       const hs_packing *p)
{
    slong a_length = hs_packed_length(a, 0, p), b_length = hs_packed_length(b, 1, p);
    slong start = out->first_row * p->stride * p->slot;
    slong end = start + ((out->rows - 1) * p->stride + out->width) * p->slot;
    return FLINT_MAX(FLINT_MAX(a_length, b_length),
                     FLINT_MAX(end, a_length + b_length - 1 - start));
}

/* Limbs between -2^63 and 2^63, into zeros. */
static void pack_integer(slong *limbs, const fmpz *value)
{
    if (!COEFF_IS_MPZ(*value)) {
        limbs[0] = *value;
        return;
    }
    const __mpz_struct *big = COEFF_TO_PTR(*value);
    slong size = FLINT_ABS(big->_mp_size);
    __int128 sign = big->_mp_size < 0 ? -1 : 1, carry = 0;
    for (slong k = 0; k < size; k++) {
        carry += sign * big->_mp_d[k];
        limbs[k] = (slong)carry;
        carry = (carry - limbs[k]) >> FLINT_BITS;
    }
    if (carry)
        limbs[size] = (slong)carry;
}

static void pack_residues(slong *words, const ulong *residues, slong count, ulong modulus)
{
    if (modulus <= WORD_MAX && count > 2)
        memcpy(words, residues, count * sizeof *words);
    else
        for (slong i = 0; i < count; i++)
            words[i] = (slong)(residues[i] > WORD_MAX ? residues[i] - modulus : residues[i]);
}

void hs_pack(slong *words, const hs_grid *a, int side, const hs_packing *p)
{
    slong length = hs_packed_length(a, side, p);
    if (p->modulus && a->width == p->stride && a->stride == p->stride) {
        pack_residues(words, a->data, length, p->modulus->n);
        memset(words + length, 0, HS_MAX_LANES * sizeof *words);
        return;
    }
    memset(words, 0, (length + HS_MAX_LANES) * sizeof *words);
    for (slong j = 0; j < a->rows; j++, words += p->stride * p->slot) {
        const ulong *row = (const ulong *)a->data + j * a->stride;
        if (p->modulus)
            pack_residues(words, row, a->width, p->modulus->n);
        for (slong i = 0; !p->modulus && i < a->width; i++)
            pack_integer(words + i * p->slot, (const fmpz *)row + i);
    }
}

/* The digits of the Chinese remainders. Coefficient k is at index -k. */
typedef struct {
    const slong *of_prime[HS_TRANSFORM_PRIMES];
    int primes;
    ulong radices[HS_TRANSFORM_PRIMES]; /* their weights, modulo a modulus */
} digit_arrays;

static slong digit(const digit_arrays *d, int prime, slong k)
{
    return prime < d->primes ? d->of_prime[prime][-k] : 0;
}

static void unpack_residues(ulong *out, slong count, const digit_arrays *d, slong first, nmod_t m)
{
    for (slong k = first; k < first + count; k++) {
        __int128 sum = ((__int128)m.n << (PRIME_BITS + 2)) + digit(d, 0, k) +
                       (__int128)digit(d, 1, k) * d->radices[1] +
                       (__int128)digit(d, 2, k) * d->radices[2];
        NMOD_RED2(out[k - first], (ulong)(sum >> FLINT_BITS), (ulong)sum, m);
    }
}

/* `limbs` has room for slot + 2. */
static void unpack_integer(fmpz_t out, ulong *limbs, slong slot, const digit_arrays *d, slong first)
{
    const slong first_prime = (slong)hs_transform_primes[0];
    const slong second_prime = (slong)hs_transform_primes[1];
    __int128 carry = 0;
    for (slong k = first; k < first + slot; k++) {
        __int128 upper = digit(d, 1, k) + (__int128)digit(d, 2, k) * second_prime;
        carry += digit(d, 0, k) + (__int128)((unsigned __int128)(ulong)upper * (ulong)first_prime);
        limbs[k - first] = (ulong)carry;
        carry = (carry >> FLINT_BITS) + (__int128)(slong)(upper >> FLINT_BITS) * first_prime;
    }
    limbs[slot] = (ulong)carry;
    limbs[slot + 1] = (ulong)(carry >> FLINT_BITS);
    fmpz_set_signed_ui_array(out, limbs, slot + 2);
}

static void unpack_row(ulong *out, slong width, const digit_arrays *d, slong first, ulong *limbs,
                       const hs_packing *p)
{
    if (!p->modulus)
        for (slong i = 0; i < width; i++)
            unpack_integer((fmpz *)out + i, limbs, p->slot, d, first + i * p->slot);
    else if (p->modulus->n >> PRIME_BITS)
        unpack_residues(out, width, d, first, *p->modulus);
    else
        for (slong i = 0; i < width; i++)
            out[i] = d->of_prime[0][-first - i];
}

void hs_unpack(const hs_window *out, double *const *values, const hs_transform *const *transforms,
               const hs_packing *p)
{
    const hs_transformer *code = hs_transformer_chosen();
    slong length = transforms[0]->length;
    digit_arrays d = {.primes = p->primes, .radices = {1}};
    double radices[HS_TRANSFORM_PRIMES];
    for (int k = 0; k < p->primes; k++) {
        d.of_prime[k] = (const slong *)values[k] + length;
        if (p->modulus && k > 0)
            d.radices[k] = n_mulmod2_preinv(d.radices[k - 1], hs_transform_primes[k - 1],
                                            p->modulus->n, p->modulus->ninv);
        radices[k] = (double)d.radices[k];
    }
    ulong short_modulus = p->modulus && !(p->modulus->n >> PRIME_BITS) ? p->modulus->n : 0;
    ulong *limbs = p->modulus ? NULL : flint_malloc((p->slot + 2) * sizeof *limbs);

    /* Wide rows are recombined one by one, which skips the gaps; narrow ones all together. */
    slong row_gap = p->stride * p->slot, row_length = out->width * p->slot;
    slong rows_at_once = row_gap - row_length > 8 * HS_MAX_LANES ? 1 : out->rows;
    bool is_one_run = out->width == p->stride && out->width == out->stride;
    for (slong j = 0; j < out->rows; j += rows_at_once) {
        slong first = (out->first_row + j) * row_gap;
        slong last = first + (rows_at_once - 1) * row_gap + row_length - 1;
        code->recombine(values, (length - last) & -HS_MAX_LANES,
                        (length - first + HS_MAX_LANES) & -HS_MAX_LANES, transforms, p->primes,
                        short_modulus, radices);
        for (slong i = 0; i < (is_one_run ? 1 : rows_at_once); i++)
            unpack_row((ulong *)out->data + (j + i) * out->stride,
                       out->width * (is_one_run ? out->rows : 1), &d, first + i * row_gap, limbs,
                       p);
    }
    flint_free(limbs);
}
