#include "engine/coding/points.h"

void hs_points_product(hs_poly *out, const void *points, slong count, const hs_ring *ring,
                       slong precision, hs_context *ctx)
{
    hs_tree tree;
    hs_points_tree(&tree, points, count, ring, precision, ctx);
    hs_poly_set(out, &tree.product);
    hs_tree_clear(&tree);
}

void hs_points_tree(hs_tree *tree, const void *points, slong count, const hs_ring *ring,
                    slong precision, hs_context *ctx)
{
    hs_poly *leaves = hs_poly_array_new(count);
    for (slong i = 0; i < count; i++) {
        hs_poly_set_term(leaves + i, ring, 1, 1, precision);
        hs_vec_neg(leaves[i].coeffs, hs_at(points, i, ring->storage), 1,
                   hs_ring_scalars(ring, precision));
    }
    hs_tree_init(tree, leaves, count, precision, ctx);
    hs_poly_array_free(leaves, count);
}

void hs_points_evaluate(void *values, const hs_poly *f, const hs_tree *tree, hs_context *ctx)
{
    const hs_scalars *storage = f->ring->storage;
    hs_poly *remainders = hs_poly_array_new(tree->count);
    hs_tree_remainders(remainders, f, tree, tree->product.precision, ctx);
    hs_vec_zero(values, tree->count, storage);
    for (slong i = 0; i < tree->count; i++)
        hs_vec_set(hs_at(values, i, storage), remainders[i].coeffs, remainders[i].length, storage);
    hs_poly_array_free(remainders, tree->count);
}

void hs_points_weights(void *weights, const hs_tree *tree, hs_context *ctx)
{
    hs_poly derivative = {0};
    hs_poly_derivative(&derivative, &tree->product);
    hs_points_evaluate(weights, &derivative, tree, ctx);
    hs_invert_units(weights, tree->count, derivative.ring, derivative.precision, ctx);
    hs_poly_clear(&derivative);
}

void hs_points_interpolate(hs_poly *out, const void *values, const hs_tree *tree, hs_context *ctx)
{
    const hs_ring *ring = tree->product.ring;
    slong count = tree->count, precision = tree->product.precision;
    void *weights = hs_vec_new(count, ring->storage);
    hs_points_weights(weights, tree, ctx);
    hs_poly *terms = hs_poly_array_new(count);
    for (slong i = 0; i < count; i++) {
        const hs_scalars *s = hs_ring_scalars(ring, precision);
        void *weight = hs_at(weights, i, s);
        hs_scalar_mul(weight, weight, hs_at(values, i, s), s);
        hs_poly_set_scalar(terms + i, ring, weight, precision);
    }
    hs_tree_combine(out, terms, tree, precision, ctx);
    hs_poly_array_free(terms, count);
    hs_vec_free(weights, count, ring->storage);
}

void hs_invert_units(void *units, slong count, const hs_ring *ring, slong precision,
                     hs_context *ctx)
{
    const hs_scalars *s = hs_ring_scalars(ring, precision);
    void *before = hs_vec_new(count + 1, s);
    hs_scalar_set_si(before, 1, s);
    for (slong i = 0; i < count; i++)
        hs_scalar_mul(hs_at(before, i + 1, s), hs_at(before, i, s), hs_at(units, i, s), s);

    hs_poly inverse = {0};
    hs_poly_set_scalar(&inverse, ring, hs_at(before, count, s), precision);
    hs_poly_invert_constant(&inverse, &inverse, precision, ctx);
    s = hs_ring_scalars(ring, precision);
    for (slong i = count - 1; i >= 0; i--) {
        hs_scalar_mul(hs_at(before, i, s), hs_at(before, i, s), inverse.coeffs, s);
        hs_scalar_mul(inverse.coeffs, inverse.coeffs, hs_at(units, i, s), s);
    }
    hs_vec_set(units, before, count, s);
    hs_vec_free(before, count + 1, s);
    hs_poly_clear(&inverse);
}

void *hs_gather(const void *vec, const slong *positions, slong count, const hs_scalars *s)
{
    void *out = hs_vec_new(count, s);
    for (slong i = 0; i < count; i++)
        hs_vec_set(hs_at(out, i, s), hs_at(vec, positions[i], s), 1, s);
    return out;
}
