/* Products and divisions of single integers, by the kernel's transforms once they are long enough
 * for those to beat GMP. Outputs may be inputs. */
#ifndef HENSEL_SCALAR_LONG_INTEGER_H
#define HENSEL_SCALAR_LONG_INTEGER_H

#include "engine/scalar/scalar.h"

enum {
    HS_LONG_LIMBS = 450
};

static inline bool hs_integer_is_long(const fmpz_t a)
{
    return COEFF_IS_MPZ(*a) && FLINT_ABS(COEFF_TO_PTR(*a)->_mp_size) >= HS_LONG_LIMBS;
}

void hs_integer_mul(fmpz_t out, const fmpz_t a, const fmpz_t b);
void hs_integer_pow(fmpz_t out, const fmpz_t base, ulong exponent);

/* For `len` integers: the product by the modulus of s, which is not zero, the floor of the quotient
 * by it, and the least non-negative remainder. */
void hs_integers_mul_modulus(fmpz *out, const fmpz *a, slong len, const hs_scalars *s);
void hs_integers_div_modulus(fmpz *out, const fmpz *a, slong len, const hs_scalars *s);
void hs_integers_reduce(fmpz *out, const fmpz *a, slong len, const hs_scalars *s);

#endif
