/* Guruswami and Sudan's decoder over a field: interpolate, find the roots, keep the near ones. */
#include <float.h>

#include "engine/coding/binary.h"
#include "engine/coding/decoders.h"
#include "engine/coding/interpolate.h"
#include "engine/coding/points.h"
#include "engine/coding/polynomial_roots.h"

typedef struct {
    const hs_code *code;
    const void *symbols;
    const hs_binary_field *packed; /* the field of the two above, if that is packed */
    const hs_ring *usual;          /* of the messages */
    hs_tree tree;
    hs_reencoded_word word;
} decoder;

/* Encoding a candidate gives its distance, which is wanted anyway, and is all the check it needs.
 */
static void keep_if_near(hs_messages *list, hs_poly *message, const decoder *d, slong agreement,
                         hs_context *ctx)
{
    const hs_scalars *field = d->code->ring->storage;
    slong length = d->code->length, agreements = 0;
    void *errors = hs_vec_new(length, field);
    slong *positions = flint_malloc(length * sizeof *positions);
    hs_points_evaluate(errors, message, &d->tree, ctx);
    hs_vec_sub(errors, errors, d->symbols, length, field);
    for (slong i = 0; i < length; i++)
        if (hs_vec_is_zero(hs_at(errors, i, field), 1, field))
            positions[agreements++] = i;
    if (agreements >= agreement) {
        if (d->packed)
            hs_binary_unpack_poly(message, d->usual, d->packed);
        hs_messages_push(list, message, positions, agreements);
    } else {
        flint_free(positions);
    }
    hs_vec_free(errors, length, field);
}

/* A q of degree 1 has at most one root, which is a quotient. */
static void divide(hs_factors *candidates, const hs_poly *q, slong bound, hs_context *ctx)
{
    hs_poly constant = hs_poly_view(q, 0, 1), linear = hs_poly_view(q, 1, 1);
    hs_poly root = {0}, divisor = {0};
    hs_poly_transpose(&root, &constant);
    hs_poly_transpose(&divisor, &linear);
    if (root.length - divisor.length <= bound) {
        const hs_scalars *field = q->ring->storage;
        void *inverse = hs_vec_new(1, field);
        hs_scalar_invert(inverse, hs_poly_coeff(&divisor, divisor.length - 1), field);
        hs_poly_scale(&divisor, &divisor, inverse);
        hs_vec_neg(inverse, inverse, 1, field);
        hs_poly_scale(&root, &root, inverse);
        hs_poly_divrem(&root, NULL, &root, &divisor, 1, ctx);
        hs_factors_push(candidates, &root, 1);
        hs_vec_free(inverse, 1, field);
    }
    hs_polys_clear(&root, &divisor);
}

static void find_candidates(hs_factors *candidates, hs_poly *q, const decoder *d, hs_context *ctx)
{
    slong bound = d->code->dimension - 1;
    if (hs_poly_degree(q) == 1) {
        divide(candidates, q, bound, ctx);
        return;
    }
    if (d->packed)
        hs_binary_unpack_poly(q, d->usual, d->packed);
    hs_root_candidates(candidates, q, bound, WORD_MAX, HS_ROOTS_AUTO, ctx);
    for (slong i = 0; d->packed && i < candidates->count; i++)
        hs_binary_pack_poly(&candidates->items[i].poly, d->packed);
}

static void decode_within(hs_messages *list, const decoder *d, const hs_decode_plan *plan,
                          hs_decode_algorithm algorithm, hs_context *ctx)
{
    hs_poly q = {0};
    hs_factors candidates = {0};
    hs_stage outer = hs_stage_begin(ctx, 0, 0.85);
    hs_interpolate(&q, &d->word, plan, algorithm, ctx);
    hs_stage_end(ctx, outer);
    outer = hs_stage_begin(ctx, 0.85, 0.95);
    find_candidates(&candidates, &q, d, ctx);
    hs_stage_end(ctx, outer);
    for (slong i = 0; i < candidates.count; i++) {
        hs_poly *message = &candidates.items[i].poly;
        hs_poly_add(message, message, &d->word.message, 1);
        keep_if_near(list, message, d, plan->length - plan->errors, ctx);
    }
    hs_factors_clear(&candidates);
    hs_poly_clear(&q);
}

/* Most words are near one codeword. Unique decoding finds that at a fraction of the cost, and if it
 * is near enough it is the whole list. */
static bool decode_uniquely(hs_messages *list, const decoder *d, slong agreement, hs_context *ctx)
{
    const hs_code *code = d->code;
    hs_decode_plan plan = {code->length, code->dimension, (code->length - code->dimension) / 2, 1,
                           1};
    hs_messages near = {0};
    decode_within(&near, d, &plan, HS_DECODE_FAST_KOETTER, ctx);
    hs_message *only = near.items;
    bool is_complete = near.count == 1 && hs_excludes_others(code, only->agreements, agreement);
    if (is_complete) {
        hs_messages_push(list, &only->polynomial, only->positions, only->agreements);
        only->positions = NULL;
    }
    hs_messages_clear(&near);
    return is_complete;
}

static void run(hs_messages *list, decoder d, slong agreement, hs_decode_algorithm algorithm,
                hs_context *ctx)
{
    const hs_code *code = d.code;
    hs_decode_plan plan = {code->length, code->dimension, code->length - agreement, 0, 0};
    hs_decode_plan_choose(&plan, DBL_MAX);
    hs_points_tree(&d.tree, code->points, code->length, code->ring, 1, ctx);
    hs_reencode(&d.word, d.symbols, code->points, &d.tree, code->dimension, ctx);

    hs_stage outer = hs_stage_begin(ctx, 0.05, 0.1);
    bool is_done = algorithm == HS_DECODE_AUTO && plan.list_size > 1 &&
                   decode_uniquely(list, &d, agreement, ctx);
    hs_stage_end(ctx, outer);
    outer = hs_stage_begin(ctx, 0.1, 1);
    if (!is_done)
        decode_within(list, &d, &plan, algorithm, ctx);
    hs_stage_end(ctx, outer);
    hs_reencoded_word_clear(&d.word);
    hs_tree_clear(&d.tree);
}

void hs_guruswami_sudan(hs_messages *list, const hs_code *code, const void *symbols,
                        slong agreement, hs_decode_algorithm algorithm, hs_context *ctx)
{
    hs_binary_field field;
    if (!hs_binary_field_init(&field, code->ring->storage)) {
        run(list, (decoder){.code = code, .symbols = symbols}, agreement, algorithm, ctx);
        return;
    }
    ulong *points = flint_malloc(2 * code->length * sizeof *points), *word = points + code->length;
    hs_binary_pack(points, code->points, code->length, &field);
    hs_binary_pack(word, symbols, code->length, &field);
    hs_code packed = {&field.series, 1, code->length, code->dimension, points, NULL};
    decoder d = {.code = &packed, .symbols = word, .packed = &field, .usual = code->ring};
    run(list, d, agreement, algorithm, ctx);
    flint_free(points);
    hs_binary_field_clear(&field);
}
