#include "engine/curve/algebra/algebra.h"

static hs_algebra *allocate(hs_algebras *pool)
{
    hs_algebra *algebra = flint_calloc(1, sizeof *algebra);
    algebra->pool = pool;
    algebra->older = pool->newest;
    pool->newest = algebra;
    return algebra;
}

const hs_algebra *hs_algebra_of(hs_algebras *pool, const hs_ring *ring)
{
    hs_algebra *field = allocate(pool);
    field->ring = ring;
    field->scalars = ring->storage;
    field->is_primitive = field->is_irreducible = true;
    return field;
}

hs_algebra *hs_algebra_new(const hs_algebra *parent, const hs_poly *relation,
                           const hs_scalars *base, const void *minpoly, slong degree)
{
    hs_algebra *algebra = allocate(parent->pool);
    hs_scalars_init_extension(&algebra->own_scalars, base, minpoly, degree);
    hs_ring_init_series(&algebra->own_ring, &algebra->own_scalars);
    algebra->scalars = &algebra->own_scalars;
    algebra->ring = &algebra->own_ring;
    algebra->parent = parent;
    hs_poly_set(&algebra->relation, relation);
    algebra->root = hs_vec_new(1, algebra->scalars);
    algebra->from_parent = (hs_map){.from = parent->scalars, .to = algebra};
    return algebra;
}

const hs_algebra *hs_algebra_extend(const hs_algebra *parent, const hs_poly *relation,
                                    bool is_irreducible)
{
    hs_algebra *tower = hs_algebra_new(parent, relation, parent->scalars, relation->coeffs,
                                       hs_poly_degree(relation));
    hs_scalar_set_generator(tower->root, tower->scalars);
    tower->is_irreducible = is_irreducible;
    tower->is_primitive = is_irreducible && parent->scalars->base == NULL;
    return tower;
}

void hs_algebras_clear(hs_algebras *pool)
{
    hs_poly_clear(&pool->factor);
    /* Projections lead to younger algebras, so they go first. */
    for (hs_algebra *algebra = pool->newest; algebra; algebra = algebra->older) {
        for (slong i = 0; i < algebra->field_count; i++)
            hs_map_clear(algebra->fields + i);
        flint_free(algebra->fields);
    }
    while (pool->newest) {
        hs_algebra *algebra = pool->newest;
        pool->newest = algebra->older;
        if (algebra->parent) {
            hs_map_clear(&algebra->to_tower);
            hs_map_clear(&algebra->from_parent);
            hs_vec_free(algebra->root, 1, algebra->scalars);
            hs_poly_clear(&algebra->relation);
            hs_ring_clear(&algebra->own_ring);
            hs_scalars_clear(&algebra->own_scalars);
        }
        flint_free(algebra);
    }
    *pool = (hs_algebras){0};
}

/* The power sums of a tower's relation, which are the traces of 1, w, w^2 ... */
static void power_sums(void *sums, const hs_scalars *tower)
{
    const hs_scalars *s = tower->base;
    slong degree = tower->degree;
    void *reversed = hs_vec_new(degree, s);
    for (slong k = 1; k < degree; k++) {
        hs_vec_neg(hs_at(reversed, k, s), hs_at(tower->minpoly, degree - k, s), 1, s);
        hs_vec_scale_si(hs_at(sums, k, s), hs_at(reversed, k, s), 1, k, s);
    }
    hs_scalar_set_si(sums, degree, s);
    for (slong k = 1; k + 1 < degree; k++)
        hs_vec_addmul(hs_at(sums, k + 1, s), hs_at(reversed, 1, s), degree - k - 1,
                      hs_at(sums, k, s), s);
    hs_vec_free(reversed, degree, s);
}

/* Applies the trace, or else takes the constant coordinate, to go from a tower to its base. */
static void project_tower(void *out, const void *a, slong len, const hs_scalars *tower, bool trace)
{
    const hs_scalars *s = tower->base;
    slong used = trace ? tower->degree : 1;
    void *weights = hs_vec_new(used, s), *column = hs_vec_new(len, s);
    if (trace)
        power_sums(weights, tower);
    else
        hs_scalar_set_si(weights, 1, s);
    for (slong k = 0; k < used; k++) {
        if (hs_vec_is_zero(hs_at(weights, k, s), 1, s))
            continue;
        for (slong i = 0; i < len; i++)
            hs_vec_set(hs_at(column, i, s), hs_at(hs_at(a, i, tower), k, s), 1, s);
        hs_vec_addmul(out, column, len, hs_at(weights, k, s), s);
    }
    hs_vec_free(column, len, s);
    hs_vec_free(weights, used, s);
}

static void project(void *out, const void *a, slong len, const hs_algebra *from,
                    const hs_algebra *to, bool trace)
{
    if (from == to) {
        hs_vec_set(out, a, len, to->scalars);
        return;
    }
    const hs_algebra *next = from->to_tower.to ? from->to_tower.to : from->parent;
    void *step = hs_vec_new(len, next->scalars);
    if (from->to_tower.to)
        hs_map_vec(step, a, len, &from->to_tower);
    else
        project_tower(step, a, len, from->scalars, trace);
    project(out, step, len, next, to, trace);
    hs_vec_free(step, len, next->scalars);
}

void hs_algebra_trace(void *out, const void *a, slong len, const hs_algebra *from,
                      const hs_algebra *to)
{
    project(out, a, len, from, to, true);
}

void hs_algebra_descend(void *out, const void *a, slong len, const hs_algebra *from,
                        const hs_algebra *to)
{
    project(out, a, len, from, to, false);
}
