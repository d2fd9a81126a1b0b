/* Equal entries of a vector, by sorting: a fault among a code's points, and the messages of a code
 * of dimension 1 among a word's symbols. */
#include <stdlib.h>

#include "engine/coding/decoders.h"

typedef struct {
    const void *value;
    const hs_scalars *scalars;
    slong position;
} entry;

static int compare_values(const entry *a, const entry *b)
{
    return hs_vec_compare(a->value, b->value, 1, a->scalars);
}

static int compare_entries(const void *first, const void *second)
{
    const entry *a = first, *b = second;
    int order = compare_values(a, b);
    return order ? order : (a->position > b->position) - (a->position < b->position);
}

/* The entries of a vector, with equal ones side by side in the order of their positions. */
static entry *sorted_entries(const void *vec, slong length, const hs_scalars *s)
{
    entry *entries = flint_malloc(length * sizeof *entries);
    for (slong i = 0; i < length; i++)
        entries[i] = (entry){hs_at(vec, i, s), s, i};
    qsort(entries, length, sizeof *entries, compare_entries);
    return entries;
}

bool hs_code_check(const hs_code *code, hs_context *ctx)
{
    const hs_scalars *field = hs_ring_scalars(code->ring, 1), *storage = code->ring->storage;
    const char *modulo = code->precision > 1 ? " modulo p" : "";
    void *residues = hs_vec_new(code->length, field);
    hs_vec_convert(residues, field, code->points, code->length, storage);
    entry *points = sorted_entries(residues, code->length, field);
    bool is_valid = true;
    for (slong i = 1; is_valid && i < code->length; i++)
        if (compare_values(points + i - 1, points + i) == 0)
            is_valid = hs_fail(ctx, HS_INVALID_JOB,
                               "points[%ld] and points[%ld] are equal%s: all points must differ%s, "
                               "so a code is no longer than the %sfield has elements",
                               points[i - 1].position, points[i].position, modulo, modulo,
                               code->precision > 1 ? "residue " : "");
    if (code->multipliers)
        hs_vec_convert(residues, field, code->multipliers, code->length, storage);
    for (slong i = 0; is_valid && code->multipliers && i < code->length; i++)
        if (hs_vec_is_zero(hs_at(residues, i, field), 1, field))
            is_valid =
                hs_fail(ctx, HS_INVALID_JOB,
                        "multipliers[%ld] is zero%s: every multiplier must be a unit", i, modulo);
    flint_free(points);
    hs_vec_free(residues, code->length, field);
    return is_valid;
}

void hs_decode_repetition(hs_messages *list, const hs_code *code, const void *symbols,
                          slong agreement)
{
    entry *entries = sorted_entries(symbols, code->length, code->ring->storage);
    for (slong first = 0, end = 0; first < code->length; first = end) {
        while (end < code->length && compare_values(entries + first, entries + end) == 0)
            end++;
        if (end - first < agreement)
            continue;
        hs_poly message = {0};
        hs_poly_set_scalar(&message, code->ring, entries[first].value, code->precision);
        slong *positions = flint_malloc((end - first) * sizeof *positions);
        for (slong i = first; i < end; i++)
            positions[i - first] = entries[i].position;
        hs_messages_push(list, &message, positions, end - first);
    }
    flint_free(entries);
}
