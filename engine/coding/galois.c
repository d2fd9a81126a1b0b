#include <stdlib.h>

#include "engine/coding/galois.h"
#include "engine/coding/polynomial_roots.h"

void hs_residue_field_init(hs_residue_field *field, const hs_ring *padic)
{
    const hs_scalars *order = padic->storage, *prime_field = &field->prime_field;
    hs_scalars_init_mod(&field->prime_field, padic->prime);
    if (order->base) {
        void *minpoly = hs_vec_new(order->degree + 1, prime_field);
        hs_vec_convert(minpoly, prime_field, order->minpoly, order->degree + 1, order->base);
        hs_scalars_init_extension(&field->extension, prime_field, minpoly, order->degree);
        hs_vec_free(minpoly, order->degree + 1, prime_field);
    }
    hs_ring_init_series(&field->series, order->base ? &field->extension : prime_field);
}

void hs_residue_field_clear(hs_residue_field *field)
{
    bool is_extension = field->series.storage == &field->extension;
    hs_ring_clear(&field->series);
    if (is_extension)
        hs_scalars_clear(&field->extension);
    hs_scalars_clear(&field->prime_field);
}

void hs_poly_from_scalars(hs_poly *out, const hs_ring *ring, slong precision, const void *vec,
                          slong length, const hs_scalars *from)
{
    hs_poly_zeros(out, ring, length, precision);
    hs_vec_convert(out->coeffs, hs_ring_scalars(ring, precision), vec, length, from);
    hs_poly_normalise(out);
}

static int compare_classes(const void *first, const void *second)
{
    const hs_root_class *a = first, *b = second;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    return hs_coefficients_compare(&a->center, &b->center);
}

void hs_galois_polynomial_roots(hs_root_set *set, const hs_poly *q, const hs_ring *padic,
                                slong exponent, slong bound, hs_roots_algorithm algorithm,
                                hs_context *ctx)
{
    hs_root_set_clear(set);
    if (q->length == 0) {
        hs_poly zero = {0};
        hs_poly_zeros(&zero, padic, 0, 1);
        hs_root_set_push(set, &zero, 0, 0);
        hs_poly_clear(&zero);
    } else if (algorithm == HS_ROOTS_AUTO) {
        hs_galois_roots_digits(set, q, padic, exponent, bound, ctx);
    } else {
        hs_galois_roots_blq(set, q, padic, exponent, bound, algorithm, ctx);
    }
    if (set->count > 1)
        qsort(set->classes, set->count, sizeof *set->classes, compare_classes);
    hs_progress(ctx, 1);
}

void hs_galois_polynomial_roots_count(fmpz_t out, const hs_root_set *set, const hs_ring *padic,
                                      slong exponent, slong bound)
{
    fmpz_t size;
    fmpz_init(size);
    fmpz_zero(out);
    for (slong i = 0; i < set->count; i++) {
        slong free_digits = (exponent - set->classes[i].order) * (bound + 1);
        fmpz_pow_ui(size, padic->prime, free_digits * padic->storage->dimension);
        fmpz_add(out, out, size);
    }
    fmpz_clear(size);
}
