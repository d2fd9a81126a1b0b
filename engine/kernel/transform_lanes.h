/* The transform, written once for any vector width. Whoever includes this first defines LANES, the
 * types `lanes` (of doubles) and `word_lanes`, and broadcast, fused (a b + c), repeated (a load of
 * fewer doubles, over and over), zip and unzip.
 *
 * Residues are signed, and the comments bound them in multiples of the prime q. A product is exact
 * while its quotient by q stays under 2^51. So a constant (at most 1/2) may multiply anything under
 * 4; it turns a bound of b into 1/2 + b/8. Reducing leaves 1/2. */
#ifndef HENSEL_KERNEL_TRANSFORM_LANES_H
#define HENSEL_KERNEL_TRANSFORM_LANES_H

#include <string.h>

#include "engine/kernel/transform.h"

enum {
    CACHED_LENGTH = 2048 /* blocks of this size go through all their stages together */
};

/* Adding this rounds to an integer, which is then the low bits of the sum. */
static const double ROUNDER = 0x1.8p52;

typedef struct {
    lanes value, reciprocal;
} lane_modulus;

static inline lane_modulus modulus_of(const hs_transform *t)
{
    return (lane_modulus){broadcast(t->prime), broadcast(t->reciprocal)};
}

static inline lanes reduce(lanes a, lane_modulus q)
{
    lanes quotient = fused(a, q.reciprocal, broadcast(ROUNDER)) - ROUNDER;
    return fused(-quotient, q.value, a);
}

static inline lanes multiply(lanes a, lanes b, lane_modulus q)
{
    lanes rounded = a * b;
    return reduce(rounded, q) + fused(a, b, -rounded);
}

static inline lanes from_words(word_lanes small)
{
    return (lanes)(small + (word_lanes)broadcast(ROUNDER)) - ROUNDER;
}

static inline word_lanes to_words(lanes a)
{
    return (word_lanes)(a + ROUNDER) - (word_lanes)broadcast(ROUNDER);
}

static inline lanes load_words(const slong *words, lane_modulus q)
{
    word_lanes w;
    memcpy(&w, words, sizeof w);
    lanes high = from_words(((w + (UWORD(1) << 63)) >> 32) - (UWORD(1) << 31));
    return reduce(high * 0x1p32, q) + from_words(w & 0xffffffff);
}

/* Block j of a stage is a polynomial modulo x^n - roots[j]^2. It splits into blocks 2j and 2j + 1,
 * modulo x^(n/2) -+ roots[j]. Forward stages keep all values under 2.2. */

static inline void forward_2(lanes *low, lanes *high, lanes root, lane_modulus q)
{
    lanes a = reduce(*low, q), b = multiply(*high, root, q);
    *low = a + b;
    *high = a - b;
}

static inline void forward_4(lanes *x, slong quarter, const double *roots, slong j, lane_modulus q)
{
    lanes root = broadcast(roots[j]);
    lanes even = broadcast(roots[2 * j]), odd = broadcast(roots[2 * j + 1]);
    for (lanes *end = x + quarter; x < end; x++) {
        lanes a = reduce(x[0], q), b = x[quarter];
        lanes c = multiply(x[2 * quarter], root, q), d = multiply(x[3 * quarter], root, q);
        lanes upper = multiply(b + d, even, q), lower = multiply(b - d, odd, q);
        x[0] = a + c + upper;
        x[quarter] = a + c - upper;
        x[2 * quarter] = a - c + lower;
        x[3 * quarter] = a - c - lower;
    }
}

/* Blocks shorter than a vector. Zipping two vectors lines up the halves of the `blocks` blocks in
 * them, in the order of their roots. These stages end under 1.2. */
static inline void forward_within(lanes *x, slong count, const double *roots, slong j, int blocks,
                                  lane_modulus q)
{
    for (slong i = 0; i < count; i += 2) {
        lanes low = x[i], high = x[i + 1];
        zip(&low, &high);
        forward_2(&low, &high, repeated(roots + (j * count + i) * (blocks / 2), blocks), q);
        x[i] = low;
        x[i + 1] = high;
    }
}

static void forward_block(lanes *x, slong count, const double *roots, slong j, lane_modulus q)
{
    if (count * LANES > CACHED_LENGTH) {
        forward_4(x, count / 4, roots, j, q);
        for (slong k = 0; k < 4; k++)
            forward_block(x + k * (count / 4), count / 4, roots, 4 * j + k, q);
        return;
    }
    slong blocks = 1, size = count;
    if (__builtin_ctzl(count) % 2) {
        blocks = 2;
        size /= 2;
        for (slong i = 0; i < size; i++)
            forward_2(x + i, x + size + i, broadcast(roots[j]), q);
    }
    for (; size > 1; size /= 4, blocks *= 4)
        for (slong k = 0; k < blocks; k++)
            forward_4(x + k * size, size / 4, roots, j * blocks + k, q);
#pragma GCC unroll 3
    for (int within = 2; within <= LANES; within *= 2)
        forward_within(x, count, roots, j, within, q);
}

/* The backward stages are the transposes of the forward ones, so they use the same roots and leave
 * the coefficients reversed. They keep all values under 1. */

static inline void backward_2(lanes *low, lanes *high, lanes root, lane_modulus q)
{
    lanes a = *low, b = *high;
    *low = reduce(a + b, q);
    *high = multiply(a - b, root, q);
}

static inline void backward_4(lanes *x, slong quarter, const double *roots, slong j, lane_modulus q)
{
    lanes root = broadcast(roots[j]);
    lanes even = broadcast(roots[2 * j]), odd = broadcast(roots[2 * j + 1]);
    for (lanes *end = x + quarter; x < end; x++) {
        lanes a = x[0] + x[quarter], c = x[2 * quarter] + x[3 * quarter];
        lanes b = multiply(x[0] - x[quarter], even, q);
        lanes d = multiply(x[2 * quarter] - x[3 * quarter], odd, q);
        x[0] = reduce(a + c, q);
        x[quarter] = reduce(b + d, q);
        x[2 * quarter] = multiply(a - c, root, q);
        x[3 * quarter] = multiply(b - d, root, q);
    }
}

static inline void backward_within(lanes *x, slong count, const double *roots, slong j, int blocks,
                                   lane_modulus q)
{
    for (slong i = 0; i < count; i += 2) {
        lanes low = x[i], high = x[i + 1];
        backward_2(&low, &high, repeated(roots + (j * count + i) * (blocks / 2), blocks), q);
        unzip(&low, &high);
        x[i] = low;
        x[i + 1] = high;
    }
}

static void backward_block(lanes *x, slong count, const double *roots, slong j, lane_modulus q)
{
    if (count * LANES > CACHED_LENGTH) {
        for (slong k = 0; k < 4; k++)
            backward_block(x + k * (count / 4), count / 4, roots, 4 * j + k, q);
        backward_4(x, count / 4, roots, j, q);
        return;
    }
#pragma GCC unroll 3
    for (int within = LANES; within >= 2; within /= 2)
        backward_within(x, count, roots, j, within, q);
    for (slong size = 4, blocks = count / 4; size <= count; size *= 4, blocks /= 4)
        for (slong k = 0; k < blocks; k++)
            backward_4(x + k * size, size / 4, roots, j * blocks + k, q);
    if (__builtin_ctzl(count) % 2)
        for (slong i = 0; i < count / 2; i++)
            backward_2(x + i, x + count / 2 + i, broadcast(roots[j]), q);
}

/* A length of 3 2^k splits modulo x^(2^k) - w for the cube roots w of 1, and the twists turn each
 * part into one modulo x^(2^k) - 1. */

static inline void butterfly_3(lanes *x, slong third, lanes cube_root, lane_modulus q)
{
    lanes a = x[0], b = x[third], c = x[2 * third], turned = multiply(b - c, cube_root, q);
    x[0] = a + b + c;
    x[third] = a - c + turned;
    x[2 * third] = a - b - turned;
}

static inline void twist(lanes *x, slong third, const double *twists, lane_modulus q)
{
    lanes once = repeated(twists, LANES);
    x[third] = multiply(x[third], once, q);
    x[2 * third] = multiply(x[2 * third], multiply(once, once, q), q);
}

static void forward(double *out, const slong *words, slong count, const hs_transform *t)
{
    lane_modulus q = modulus_of(t);
    lanes *x = (lanes *)out;
    slong loaded = (count + LANES - 1) / LANES, parts = t->twists ? 3 : 1;
    slong size = t->length / LANES / parts;
    if (parts == 1 && size >= 4 && loaded <= size / 2) {
        /* With an upper half of zeros, the first stage is a copy. */
        for (slong i = 0; i < size / 2; i++)
            x[i] = x[size / 2 + i] = i < loaded ? load_words(words + i * LANES, q) : broadcast(0);
        forward_block(x, size / 2, t->roots, 0, q);
        forward_block(x + size / 2, size / 2, t->roots, 1, q);
        return;
    }
    for (slong i = 0; i < loaded; i++)
        x[i] = load_words(words + i * LANES, q);
    memset(x + loaded, 0, (size * parts - loaded) * sizeof *x);
    for (slong i = 0; t->twists && i < size; i++) {
        butterfly_3(x + i, size, broadcast(t->cube_root), q);
        twist(x + i, size, t->twists + i * LANES, q);
    }
    for (slong k = 0; k < parts; k++)
        forward_block(x + k * size, size, t->roots, 0, q);
}

static void backward(double *values, const hs_transform *t)
{
    lane_modulus q = modulus_of(t);
    lanes *x = (lanes *)values;
    slong parts = t->twists ? 3 : 1, size = t->length / LANES / parts;
    for (slong k = 0; k < parts; k++)
        backward_block(x + k * size, size, t->roots, 0, q);
    for (slong i = 0; t->twists && i < size; i++) {
        twist(x + i, size, t->twists + i * LANES, q);
        butterfly_3(x + i, size, broadcast(t->cube_root), q);
    }
    memcpy(values + t->length, values, HS_MAX_LANES * sizeof *values);
}

static void dot(double *out, const double *a, slong a_gap, const double *b, slong b_gap,
                slong count, const hs_transform *t)
{
    lane_modulus q = modulus_of(t);
    lanes *sum = (lanes *)out;
    slong size = t->length / LANES;
    const lanes *x = (const lanes *)a, *y = (const lanes *)b;
    for (slong i = 0; i < size; i++)
        sum[i] = multiply(x[i], y[i], q);
    /* A term is under 1, so four more can be added exactly before reducing. */
    slong x_gap = a_gap / LANES, y_gap = b_gap / LANES;
    for (slong first = 1; first < count; first += 4) {
        slong end = FLINT_MIN(first + 4, count);
        for (slong i = 0; i < size; i += 2) {
            lanes even = sum[i], odd = sum[i + 1];
            for (slong k = first; k < end; k++) {
                even += multiply(x[k * x_gap + i], y[k * y_gap + i], q);
                odd += multiply(x[k * x_gap + i + 1], y[k * y_gap + i + 1], q);
            }
            sum[i] = reduce(even, q);
            sum[i + 1] = reduce(odd, q);
        }
    }
}

__attribute__((always_inline)) static inline void
recombine_with(double *const *values, slong from, slong to, const hs_transform *const *t,
               int primes, ulong modulus, const double *radices)
{
    lane_modulus m = {broadcast((double)modulus), broadcast(1 / (double)FLINT_MAX(modulus, 1))};
    hs_transform own[HS_TRANSFORM_PRIMES]; /* a copy that no store can alias */
    for (int k = 0; k < primes; k++)
        own[k] = *t[k];
    for (slong i = from; i < to; i += LANES) {
        lanes digits[HS_TRANSFORM_PRIMES], sum = broadcast(0);
#pragma GCC unroll 3
        for (int k = 0; k < primes; k++) {
            lane_modulus q = modulus_of(own + k);
            lanes digit = multiply(*(lanes *)(values[k] + i), broadcast(own[k].garner[k]), q);
            for (int earlier = 0; earlier < k; earlier++)
                digit -= multiply(digits[earlier], broadcast(own[k].garner[earlier]), q);
            digits[k] = reduce(digit, q);
            if (modulus)
                sum += multiply(digits[k], broadcast(radices[k]), m);
            else
                *(word_lanes *)(values[k] + i) = to_words(digits[k]);
        }
        if (modulus) {
            word_lanes residue = to_words(reduce(sum, m));
            *(word_lanes *)(values[0] + i) = residue + (-(residue >> 63) & modulus);
        }
    }
}

static void recombine(double *const *values, slong from, slong to, const hs_transform *const *t,
                      int primes, ulong modulus, const double *radices)
{
    /* A constant count lets the compiler keep the digits in registers. */
    if (primes == 1)
        recombine_with(values, from, to, t, 1, modulus, radices);
    else if (primes == 2)
        recombine_with(values, from, to, t, 2, modulus, radices);
    else
        recombine_with(values, from, to, t, 3, modulus, radices);
}

#endif
