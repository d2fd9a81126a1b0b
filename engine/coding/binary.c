#include "engine/coding/binary_runs.h"

enum {
    MAX_DEGREE = 16
};

static const hs_binary_field *field_of(const hs_scalars *s)
{
    return (const hs_binary_field *)s;
}

static ulong units(const hs_binary_field *field)
{
    return (UWORD(1) << field->usual->degree) - 1;
}

static void add(void *out, const void *a, const void *b, slong len, const hs_scalars *s)
{
    (void)s;
    for (slong i = 0; i < len; i++)
        ((ulong *)out)[i] = ((const ulong *)a)[i] ^ ((const ulong *)b)[i];
}

static void neg(void *out, const void *a, slong len, const hs_scalars *s)
{
    s->ops->set(out, a, len);
}

static void scale(void *out, const void *a, slong len, const void *c, const hs_scalars *s)
{
    const uint32_t *log = field_of(s)->log;
    const uint16_t *times_c = field_of(s)->power + log[*(const ulong *)c];
    for (slong i = 0; i < len; i++)
        ((ulong *)out)[i] = times_c[log[((const ulong *)a)[i]]];
}

static void addmul(void *out, const void *a, slong len, const void *c, const hs_scalars *s)
{
    const uint32_t *log = field_of(s)->log;
    const uint16_t *times_c = field_of(s)->power + log[*(const ulong *)c];
    for (slong i = 0; i < len; i++)
        ((ulong *)out)[i] ^= times_c[log[((const ulong *)a)[i]]];
}

static bool invert(void *out, const void *a, const hs_scalars *s)
{
    const hs_binary_field *field = field_of(s);
    ulong element = *(const ulong *)a;
    if (element != 0)
        *(ulong *)out = field->power[units(field) - field->log[element]];
    return element != 0;
}

static void set_fmpz(void *out, const fmpz_t value, const hs_scalars *s)
{
    (void)s;
    *(ulong *)out = fmpz_is_odd(value);
}

static ulong mul_by_shifts(ulong a, ulong b, ulong minpoly, slong degree)
{
    ulong product = 0;
    for (; b != 0; b >>= 1) {
        product ^= a & -(b & 1);
        a = (a << 1) ^ (minpoly & -(a >> (degree - 1)));
    }
    return product;
}

/* Lists the powers of `base`. False if they miss a unit. */
static bool fill_tables(hs_binary_field *field, ulong base)
{
    ulong order = units(field), element = 1;
    for (ulong i = 0; i < order; i++) {
        if (i > 0 && element == 1)
            return false;
        field->log[element] = (uint32_t)i;
        field->power[i] = field->power[i + order] = (uint16_t)element;
        element = mul_by_shifts(element, base, field->minpoly, field->usual->degree);
    }
    field->log[0] = (uint32_t)(2 * order);
    return true;
}

bool hs_binary_field_exists(const fmpz_t p, slong degree)
{
    return fmpz_equal_ui(p, 2) && degree >= 2 && degree <= MAX_DEGREE;
}

bool hs_binary_field_init(hs_binary_field *field, const hs_ring *usual_series)
{
    const hs_scalars *usual = usual_series->storage;
    slong degree = usual->degree;
    if (usual->base != usual->ground || !hs_binary_field_exists(usual->modulus, degree))
        return false;
    field->usual = usual;
    field->usual_series = usual_series;
    field->log = flint_malloc((units(field) + 1) * sizeof *field->log);
    field->power = flint_calloc(4 * units(field) + 1, sizeof *field->power);
    hs_binary_pack(&field->minpoly, usual->minpoly, 1, field);
    field->minpoly |= UWORD(1) << degree;
    ulong base = 2;
    while (!fill_tables(field, base))
        base++;
    if (degree == HS_CANTOR_DEGREE)
        hs_binary_find_cantor_basis(field);

    /* Words are stored, copied and compared as those of GF(2) are. */
    hs_scalars_init_mod(&field->scalars, usual->modulus);
    field->ops = *field->scalars.ops;
    field->ops.add = field->ops.sub = add;
    field->ops.neg = neg;
    field->ops.scale = scale;
    field->ops.addmul = addmul;
    field->ops.invert = invert;
    field->ops.set_fmpz = set_fmpz;
    field->ops.mul = hs_binary_mul;
    field->scalars.ops = &field->ops;
    field->scalars.kind = HS_OPAQUE;
    hs_ring_init_series(&field->series, &field->scalars);
    return true;
}

void hs_binary_field_clear(hs_binary_field *field)
{
    hs_ring_clear(&field->series);
    hs_scalars_clear(&field->scalars);
    flint_free(field->log);
    flint_free(field->power);
}

const hs_binary_field *hs_binary_field_of(const hs_ring *ring)
{
    return ring->storage->ops->mul == hs_binary_mul ? field_of(ring->storage) : NULL;
}

void hs_binary_pack(ulong *out, const void *usual, slong length, const hs_binary_field *field)
{
    const ulong *bits = usual;
    for (slong i = 0; i < length; i++) {
        out[i] = 0;
        for (slong j = 0; j < field->usual->degree; j++)
            out[i] |= *bits++ << j;
    }
}

void hs_binary_unpack(void *usual, const ulong *a, slong length, const hs_binary_field *field)
{
    ulong *bits = usual;
    for (slong i = 0; i < length; i++)
        for (slong j = 0; j < field->usual->degree; j++)
            *bits++ = (a[i] >> j) & 1;
}

void hs_binary_pack_poly(hs_poly *a, const hs_binary_field *field)
{
    hs_poly packed = {0};
    hs_poly_zeros(&packed, &field->series, a->length, a->precision);
    hs_binary_pack(packed.coeffs, a->coeffs, a->length * a->precision, field);
    hs_poly_move(a, &packed);
}

void hs_binary_unpack_poly(hs_poly *a, const hs_binary_field *field)
{
    hs_poly usual = {0};
    hs_poly_zeros(&usual, field->usual_series, a->length, a->precision);
    hs_binary_unpack(usual.coeffs, a->coeffs, a->length * a->precision, field);
    hs_poly_move(a, &usual);
}
