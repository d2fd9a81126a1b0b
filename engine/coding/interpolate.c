/* With s the multiplicity, write q = sum of P[i] head^max(s - i, 0) y^i. It vanishes to order s at
 * the other points just when the sum of P[i] head^max(i - s, 0) (quotient + tail z)^i is zero
 * modulo tail^s and z^s. So P is a relation between fractions, with a column for each power of z.
 */
#include "engine/coding/interpolate.h"
#include "engine/coding/points.h"
#include "engine/coding/relations.h"

enum {
    LEAF_NODES = 32
};

void hs_reencode(hs_reencoded_word *out, const void *symbols, const void *points,
                 const hs_tree *tree, slong dimension, hs_context *ctx)
{
    const hs_ring *ring = tree->product.ring;
    hs_poly interpolant = {0};
    *out = (hs_reencoded_word){.tail_points = hs_at(points, dimension, ring->storage)};
    hs_points_interpolate(&interpolant, symbols, tree, ctx);
    hs_points_product(&out->head, points, dimension, ring, 1, ctx);
    hs_poly_divrem(&out->tail, NULL, &tree->product, &out->head, 1, ctx);
    hs_poly_divrem(&out->quotient, &out->message, &interpolant, &out->head, 1, ctx);
    hs_poly_clear(&interpolant);
}

void hs_reencoded_word_clear(hs_reencoded_word *word)
{
    hs_polys_clear(&word->message, &word->quotient, &word->head, &word->tail);
}

/* The quotient of x^power by a monic polynomial of no more degree. */
static void reciprocal(hs_poly *out, const hs_poly *denominator, slong power, hs_context *ctx)
{
    slong length = power - hs_poly_degree(denominator) + 1;
    hs_poly_reverse(out, denominator, denominator->length);
    hs_poly_invert_series(out, out, length, 1, ctx);
    hs_poly_reverse(out, out, length);
}

/* Replaces a by the coefficients first ... first + count - 1 of factor * a, for a row a. */
static void scale_row(hs_poly_matrix *a, hs_poly *factor, slong first, slong count, hs_context *ctx)
{
    hs_poly_matrix scalar = {a->ring, factor, 1, 1}, product;
    hs_poly_matrix_mul(&product, &scalar, a, first, count, ctx);
    hs_poly_matrix_clear(a);
    *a = product;
}

/* Multiplies a row, as a polynomial in z, by constant + linear z. */
static void multiply_by_line(hs_poly_matrix *row, const hs_poly *line, hs_context *ctx)
{
    hs_poly constant = hs_poly_view(line, 0, line[0].length);
    hs_poly product = {0};
    for (slong j = row->columns - 1; j >= 0; j--) {
        hs_poly_mul(row->entries + j, row->entries + j, &constant, 1, ctx);
        if (j > 0) {
            hs_poly_mul(&product, row->entries + j - 1, line + 1, 1, ctx);
            hs_poly_add(row->entries + j, row->entries + j, &product, 1);
        }
    }
    hs_poly_clear(&product);
}

static void build_fractions(hs_poly_matrix *fractions, const hs_reencoded_word *word,
                            const hs_decode_plan *plan, hs_poly *denominator, hs_context *ctx)
{
    const hs_ring *ring = denominator->ring;
    slong s = plan->multiplicity, count = hs_poly_degree(denominator);
    hs_poly line[2] = {{0}}, inverse = {0};
    hs_poly_set(line, &word->quotient);
    hs_poly_set(line + 1, &word->tail);
    /* A numerator is a reduced one times a coefficient of the line, so no longer than this. */
    slong longest = count + FLINT_MIN(plan->length, count);
    reciprocal(&inverse, denominator, count + longest, ctx);

    hs_poly_matrix row;
    hs_poly_matrix_init(fractions, ring, plan->list_size + 1, s);
    hs_poly_matrix_init(&row, ring, 1, s);
    hs_poly_set_term(row.entries, ring, 1, 0, 1);
    for (slong i = 0;; i++) {
        scale_row(&row, &inverse, longest, count, ctx);
        for (slong j = 0; j < s; j++)
            hs_poly_set(hs_poly_matrix_entry(fractions, i, j), row.entries + j);
        if (i == plan->list_size)
            break;
        scale_row(&row, denominator, count, count, ctx);
        for (slong j = 0; i == s && j < 2; j++)
            hs_poly_mulmod(line + j, line + j, &word->head, denominator, 1, ctx);
        multiply_by_line(&row, line, ctx);
    }
    hs_poly_matrix_clear(&row);
    hs_polys_clear(line, line + 1, &inverse);
}

static void find_relation(hs_poly_matrix *relation, const hs_reencoded_word *word,
                          const hs_decode_plan *plan, hs_decode_algorithm algorithm,
                          hs_context *ctx)
{
    const hs_ring *ring = word->head.ring;
    const hs_scalars *field = ring->storage;
    slong s = plan->multiplicity, k = plan->dimension, count = s * (plan->length - k);
    void *nodes = hs_vec_new(count, field);
    for (slong c = 0; c < count; c++)
        hs_vec_set(hs_at(nodes, c, field), hs_at(word->tail_points, c / s, field), 1, field);
    hs_relation_problem problem = {.nodes = nodes,
                                   .count = count,
                                   .degrees = flint_malloc((plan->list_size + 1) * sizeof(slong)),
                                   .bound = s * (plan->length - plan->errors),
                                   .only_least = true};
    for (slong i = 0; i <= plan->list_size; i++)
        problem.degrees[i] = k * FLINT_MAX(s - i, 0) + i * (k - 1);

    hs_tree tree;
    hs_poly_matrix fractions;
    hs_relations_tree(&tree, nodes, count, algorithm == HS_DECODE_KOETTER ? count : LEAF_NODES,
                      ring, ctx);
    build_fractions(&fractions, word, plan, &tree.product, ctx);
    hs_stage outer = hs_stage_begin(ctx, 0.1, 0.95);
    hs_relations(relation, &fractions, &problem, &tree, ctx);
    hs_stage_end(ctx, outer);
    hs_poly_matrix_clear(&fractions);
    hs_tree_clear(&tree);
    flint_free(problem.degrees);
    hs_vec_free(nodes, count, field);
}

void hs_interpolate(hs_poly *q, const hs_reencoded_word *word, const hs_decode_plan *plan,
                    hs_decode_algorithm algorithm, hs_context *ctx)
{
    const hs_ring *ring = word->head.ring;
    slong s = plan->multiplicity;
    if (plan->length == plan->dimension) {
        hs_poly_set_term(q, ring, 1, s, 1);
        return;
    }
    hs_poly_matrix relation;
    find_relation(&relation, word, plan, algorithm, ctx);

    hs_poly power = {0};
    hs_poly_set_term(&power, ring, 1, 0, 1);
    hs_poly_zeros(q, ring, plan->list_size + 1, s * (plan->length - plan->errors));
    for (slong i = FLINT_MAX(plan->list_size, s); i >= 0; i--) {
        if (i < s)
            hs_poly_mul(&power, &power, &word->head, 1, ctx);
        if (i > plan->list_size)
            continue;
        hs_poly *coefficient = relation.entries + i;
        if (i < s)
            hs_poly_mul(coefficient, coefficient, &power, 1, ctx);
        hs_vec_set(hs_poly_coeff(q, i), coefficient->coeffs, coefficient->length, ring->storage);
    }
    hs_poly_normalise(q);
    hs_poly_clear(&power);
    hs_poly_matrix_clear(&relation);
}
