/* Reduces a code with multipliers and erasures to a plain one, and picks its decoder. */
#include <stdlib.h>

#include "engine/coding/decoders.h"
#include "engine/coding/points.h"
#include "engine/coding/polynomial_roots.h"
#include "engine/grow.h"

void hs_messages_push(hs_messages *list, hs_poly *polynomial, slong *positions, slong agreements)
{
    list->items = hs_grow(list->items, list->count, &list->allocated, sizeof *list->items);
    hs_message *message = list->items + list->count++;
    *message = (hs_message){.positions = positions, .agreements = agreements};
    hs_poly_move(&message->polynomial, polynomial);
}

void hs_messages_clear(hs_messages *list)
{
    for (slong i = 0; i < list->count; i++) {
        hs_poly_clear(&list->items[i].polynomial);
        flint_free(list->items[i].positions);
    }
    flint_free(list->items);
    *list = (hs_messages){0};
}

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

static void remove_multipliers(void *symbols, const hs_code *code, const slong *kept, slong count,
                               hs_context *ctx)
{
    void *inverses = hs_gather(code->multipliers, kept, count, code->ring->storage);
    hs_invert_units(inverses, count, code->ring, code->precision, ctx);
    const hs_scalars *s = hs_ring_scalars(code->ring, code->precision);
    for (slong i = 0; i < count; i++)
        hs_scalar_mul(hs_at(symbols, i, s), hs_at(symbols, i, s), hs_at(inverses, i, s), s);
    hs_vec_free(inverses, count, s);
}

static int compare_messages(const void *first, const void *second)
{
    const hs_message *a = first, *b = second;
    if (a->agreements != b->agreements)
        return a->agreements > b->agreements ? -1 : 1;
    return hs_coefficients_compare(&a->polynomial, &b->polynomial);
}

void hs_decode(hs_messages *list, const hs_code *code, const hs_word *word,
               const hs_decode_plan *plan, hs_decode_algorithm algorithm, hs_context *ctx)
{
    const hs_scalars *storage = code->ring->storage;
    slong *kept = flint_malloc(code->length * sizeof *kept), count = 0;
    for (slong i = 0; i < code->length; i++)
        if (!word->erased || !word->erased[i])
            kept[count++] = i;
    void *points = hs_gather(code->points, kept, count, storage);
    void *symbols = hs_gather(word->symbols, kept, count, storage);
    if (code->multipliers)
        remove_multipliers(symbols, code, kept, count, ctx);

    hs_code plain = {code->ring, code->precision, count, code->dimension, points, NULL};
    slong agreement = count - plan->errors;
    hs_messages_clear(list);
    if (code->dimension == 1 && algorithm == HS_DECODE_AUTO)
        hs_decode_repetition(list, &plain, symbols, agreement);
    else if (code->ring->is_series)
        hs_decode_field(list, &plain, symbols, agreement, algorithm, ctx);
    else
        hs_decode_galois(list, &plain, symbols, agreement, algorithm, ctx);

    for (slong i = 0; i < list->count; i++)
        for (slong j = 0; j < list->items[i].agreements; j++)
            list->items[i].positions[j] = kept[list->items[i].positions[j]];
    if (list->count > 1)
        qsort(list->items, list->count, sizeof *list->items, compare_messages);
    hs_progress(ctx, 1);
    hs_vec_free(points, count, storage);
    hs_vec_free(symbols, count, storage);
    flint_free(kept);
}
