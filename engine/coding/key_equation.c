#include "engine/coding/key_equation.h"

void hs_key_equation_init(hs_key_equation *key, const hs_reencoded_word *word,
                          const hs_decode_plan *plan, hs_context *ctx)
{
    slong degrees[2], widest = plan->errors + plan->dimension - 1;
    hs_interpolation shape = {
        .multiplicity = 1, .degree = 1, .numerator = plan->dimension - 1, .bound = widest + 1};
    *key = (hs_key_equation){.word = word};
    hs_interpolation_basis(&key->lines, degrees, word, &shape, false, ctx);
    bool swaps = key->lines.rows == 2 && degrees[0] > degrees[1];
    for (slong j = 0; swaps && j < 2; j++)
        hs_poly_swap(hs_poly_matrix_entry(&key->lines, 0, j),
                     hs_poly_matrix_entry(&key->lines, 1, j));
    for (slong i = 0; i < key->lines.rows; i++)
        key->slack[i] = widest - degrees[swaps ? 1 - i : i];
}

void hs_key_equation_clear(hs_key_equation *key)
{
    hs_poly_matrix_clear(&key->lines);
}

static bool is_listed(const hs_factors *list, const hs_poly *f)
{
    for (slong i = 0; i < list->count; i++)
        if (hs_poly_equal(&list->items[i].poly, f, 1))
            return true;
    return false;
}

void hs_line_root(hs_factors *candidates, const hs_poly *line, const hs_reencoded_word *word,
                  hs_context *ctx)
{
    /* The root must have less degree than the head. */
    if (line[0].length >= line[1].length)
        return;
    const hs_scalars *field = word->head.ring->storage;
    hs_poly root = {0}, divisor = {0}, remainder = {0};
    void *inverse = hs_vec_new(1, field);
    hs_scalar_invert(inverse, hs_poly_coeff(line + 1, line[1].length - 1), field);
    hs_poly_scale(&divisor, line + 1, inverse);
    hs_vec_neg(inverse, inverse, 1, field);
    hs_poly_scale(&root, line, inverse);
    hs_poly_mul(&root, &root, &word->head, 1, ctx);
    hs_poly_divrem(&root, &remainder, &root, &divisor, 1, ctx);
    if (remainder.length == 0 && !is_listed(candidates, &root))
        hs_factors_push(candidates, &root, 1);
    hs_vec_free(inverse, 1, field);
    hs_polys_clear(&root, &divisor, &remainder);
}
