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
    /* To be written in the powers of the new generator: z, w and its own n-th power. */
    enum {
        Z,
        W,
        POWER,
        TARGETS
    };
    const hs_scalars *s = tower->scalars, *ground = s->ground;
    slong n = s->dimension;
    void *powers = hs_vec_new(n, s), *generator = hs_vec_new(1, s);
    void *targets = hs_vec_new(TARGETS, s), *found = hs_vec_new(TARGETS, s);
    hs_scalar_set_generator(hs_at(targets, Z, s), s->base);
    hs_vec_set(hs_at(targets, W, s), tower->root, 1, s);
    hs_scalar_set_si(powers, 1, s);

    flint_rand_t state;
    flint_rand_init(state);
    slong attempt = 0;
    do {
        candidate(generator, attempt++, tower, state);
        for (slong i = 1; i <= n; i++)
            hs_scalar_mul(i < n ? hs_at(powers, i, s) : hs_at(targets, POWER, s),
                          hs_at(powers, i - 1, s), generator, s);
    } while (!hs_solve_rows(found, powers, n, targets, TARGETS, ground));
    flint_rand_clear(state);

    void *minpoly = hs_vec_new(n + 1, ground);
    hs_vec_neg(minpoly, hs_at(found, POWER, s), n, ground);
    hs_scalar_set_si(hs_at(minpoly, n, ground), 1, ground);
    hs_algebra *field = hs_algebra_new(tower->parent, &tower->relation, ground, minpoly, n);
    field->is_primitive = field->is_irreducible = true;
    field->to_tower = (hs_map){.from = field->scalars, .to = tower, .images = powers};
    hs_map_init_extension(&field->from_parent, s->base, &(hs_map){.from = ground, .to = field},
                          hs_at(found, Z, s));
    hs_vec_set(field->root, hs_at(found, W, s), 1, field->scalars);

    hs_vec_free(minpoly, n + 1, ground);
    hs_vec_free(generator, 1, s);
    hs_vec_free(found, TARGETS, s);
    hs_vec_free(targets, TARGETS, s);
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

/* Horner's rule in the tower's root. It is for few elements, which use few of its powers. */
static void project(void *out, const void *a, slong len, const hs_scalars *from,
                    const hs_projection *projection)
{
    const hs_projection *below = projection->below;
    const hs_scalars *s = projection->field->scalars, *base = from->base;
    if (!below) {
        hs_vec_set(out, a, len, s);
        return;
    }
    slong used = 0;
    for (slong i = 0; i < len; i++)
        used = FLINT_MAX(used, hs_vec_used_length(hs_at(a, i, from), from->degree, base));
    void *column = hs_vec_new(len, base), *image = hs_vec_new(len, below->field->scalars);
    void *term = hs_vec_new(len, s);
    hs_vec_zero(out, len, s);
    for (slong k = used - 1; k >= 0; k--) {
        for (slong i = 0; i < len; i++)
            hs_vec_set(hs_at(column, i, base), hs_at(hs_at(a, i, from), k, base), 1, base);
        project(image, column, len, base, below);
        bool is_new = projection->field != below->field;
        if (is_new)
            hs_map_vec(term, image, len, &projection->field->from_parent);
        hs_vec_scale(out, out, len, projection->root, s);
        hs_vec_add(out, out, is_new ? term : image, len, s);
    }
    hs_vec_free(column, len, base);
    hs_vec_free(image, len, below->field->scalars);
    hs_vec_free(term, len, s);
}

void hs_project_poly(hs_poly *out, const hs_poly *a, const hs_projection *projection)
{
    hs_poly_zeros(out, projection->field->ring, a->length, a->precision);
    if (a->length)
        project(out->coeffs, a->coeffs, a->length * a->precision, a->ring->storage, projection);
    hs_poly_normalise(out);
}

static void add_field(hs_algebra *algebra, hs_projection projection)
{
    algebra->fields =
        flint_realloc(algebra->fields, (algebra->field_count + 1) * sizeof *algebra->fields);
    algebra->fields[algebra->field_count++] = projection;
}

/* Adds the fields of a tower that lie over one field of its parent. */
static bool split_over(hs_algebra *tower, const hs_projection *below, hs_context *ctx)
{
    hs_poly relation = {0};
    hs_factors factors = {0};
    hs_project_poly(&relation, &tower->relation, below);
    if (tower->is_irreducible)
        hs_factors_push(&factors, &relation, 1);
    else
        hs_field_factor(&factors, &relation, below->field, ctx);
    for (slong i = 0; i < factors.count && ctx->status == HS_OK; i++) {
        void *root;
        const hs_algebra *field = hs_field_adjoin(&root, below->field, &factors.items[i].poly, ctx);
        if (field)
            add_field(tower, (hs_projection){field, below, root});
    }
    hs_factors_clear(&factors);
    hs_poly_clear(&relation);
    return ctx->status == HS_OK;
}

const hs_projection *hs_algebra_fields(slong *count, const hs_algebra *algebra, hs_context *ctx)
{
    hs_algebra *cache = (hs_algebra *)algebra;
    if (!algebra->fields && algebra->is_primitive) {
        add_field(cache, (hs_projection){.field = algebra});
    } else if (!algebra->fields) {
        slong below_count;
        const hs_projection *below = hs_algebra_fields(&below_count, algebra->parent, ctx);
        for (slong i = 0; below && i < below_count; i++)
            if (!split_over(cache, below + i, ctx))
                return NULL;
    }
    *count = algebra->field_count;
    return algebra->fields;
}
