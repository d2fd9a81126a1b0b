/* Primitive elements, and the splitting of a tower into the fields that it is the product of. */
#include "engine/curve/algebra/algebra.h"

#include "engine/curve/algebra/linear.h"

enum {
    MAX_PRIMITIVE_DEGREE = 4096, /* a primitive element costs a linear system of this order */
    SMALL_CANDIDATES = 4,
};

/* w, w + z, w + 2z ..., which keep numbers small. A small finite field may need other elements. */
static void candidate(void *out, slong attempt, const hs_algebra *tower, flint_rand_t state)
{
    const hs_scalars *s = tower->scalars;
    if (attempt >= SMALL_CANDIDATES && !fmpz_is_zero(s->modulus)) {
        hs_vec_random(out, 1, state, s);
        return;
    }
    hs_vec_set(out, tower->root, 1, s);
    hs_scalar_set_si(hs_at(out, 1, s->ground), attempt, s->ground);
}

/* The primitive field with the same elements as a tower of two fields. */
static const hs_algebra *make_primitive(const hs_algebra *tower)
{
    const hs_scalars *s = tower->scalars, *ground = s->ground;
    slong n = s->dimension, below = s->base->dimension, count = below + 2;
    /* To be written in the powers of the new generator: the parent's basis, w, the n-th power. */
    void *powers = hs_vec_new(n, s), *targets = hs_vec_new(count, s), *found = hs_vec_new(count, s);
    void *generator = hs_vec_new(1, s), *minpoly = hs_vec_new(n + 1, ground);
    for (slong i = 0; i < below; i++)
        hs_scalar_set_si(hs_at(targets, i * n + i, ground), 1, ground);
    hs_vec_set(hs_at(targets, below, s), tower->root, 1, s);
    hs_scalar_set_si(powers, 1, s);

    flint_rand_t state;
    flint_rand_init(state);
    slong attempt = 0;
    do {
        candidate(generator, attempt++, tower, state);
        for (slong i = 1; i <= n; i++)
            hs_scalar_mul(i < n ? hs_at(powers, i, s) : hs_at(targets, below + 1, s),
                          hs_at(powers, i - 1, s), generator, s);
    } while (!hs_solve_rows(found, powers, n, targets, count, ground));
    flint_rand_clear(state);

    hs_vec_neg(minpoly, hs_at(found, below + 1, s), n, ground);
    hs_scalar_set_si(hs_at(minpoly, n, ground), 1, ground);
    hs_algebra *field = hs_algebra_new(tower->parent, &tower->relation, ground, minpoly, n);
    field->is_primitive = field->is_irreducible = true;
    field->to_tower = (hs_map){.from = field->scalars, .to = tower, .images = powers};
    field->from_parent.images = hs_vec_new(below, field->scalars);
    hs_vec_set(field->from_parent.images, found, below, field->scalars);
    hs_vec_set(field->root, hs_at(found, below, s), 1, field->scalars);

    hs_vec_free(minpoly, n + 1, ground);
    hs_vec_free(generator, 1, s);
    hs_vec_free(found, count, s);
    hs_vec_free(targets, count, s);
    return field;
}

const hs_algebra *hs_field_adjoin(void **root, const hs_algebra *parent, const hs_poly *irreducible,
                                  hs_context *ctx)
{
    slong degree = hs_poly_degree(irreducible), dimension = degree * parent->scalars->dimension;
    if (degree == 1) {
        *root = hs_vec_new(1, parent->scalars);
        hs_vec_neg(*root, irreducible->coeffs, 1, parent->scalars);
        return parent;
    }
    if (dimension > degree && dimension > MAX_PRIMITIVE_DEGREE) {
        hs_fail(ctx, HS_TOO_LARGE,
                "a branch needs a field of degree %ld over the prime field; the limit is %d",
                dimension, MAX_PRIMITIVE_DEGREE);
        return NULL;
    }
    const hs_algebra *field = hs_algebra_extend(parent, irreducible, true);
    if (!field->is_primitive)
        field = make_primitive(field);
    *root = hs_vec_new(1, field->scalars);
    hs_vec_set(*root, field->root, 1, field->scalars);
    return field;
}

static hs_map *next_field(hs_algebra *algebra)
{
    algebra->fields = flint_realloc(algebra->fields, ++algebra->field_count * sizeof(hs_map));
    return algebra->fields + algebra->field_count - 1;
}

/* Adds the fields of a tower that lie over one field of its parent. */
static bool split_over(hs_algebra *tower, const hs_map *below, hs_context *ctx)
{
    hs_poly relation = {0};
    hs_factors factors = {0};
    hs_map_poly(&relation, &tower->relation, below);
    if (tower->is_irreducible)
        hs_factors_push(&factors, &relation, 1);
    else
        hs_residue_factor(&factors, &relation, ctx);
    for (slong i = 0; i < factors.count && ctx->status == HS_OK; i++) {
        void *root;
        const hs_algebra *field = hs_field_adjoin(&root, below->to, &factors.items[i].poly, ctx);
        if (!field)
            break;
        hs_map inclusion, on_base;
        hs_map_init_inclusion(&inclusion, below->to, field);
        hs_map_init_composite(&on_base, below, &inclusion);
        hs_map_init_extension(next_field(tower), tower->scalars, &on_base, root);
        hs_map_clear(&on_base);
        hs_map_clear(&inclusion);
        hs_vec_free(root, 1, field->scalars);
    }
    hs_factors_clear(&factors);
    hs_poly_clear(&relation);
    return ctx->status == HS_OK;
}

const hs_map *hs_algebra_fields(slong *count, const hs_algebra *algebra, hs_context *ctx)
{
    hs_algebra *cache = (hs_algebra *)algebra;
    if (!algebra->fields && algebra->is_primitive) {
        hs_map_init_inclusion(next_field(cache), algebra, algebra);
    } else if (!algebra->fields) {
        slong below_count;
        const hs_map *below = hs_algebra_fields(&below_count, algebra->parent, ctx);
        for (slong i = 0; below && i < below_count; i++)
            if (!split_over(cache, below + i, ctx))
                return NULL;
    }
    *count = algebra->field_count;
    return algebra->fields;
}
