/* Parts the classes of the residue roots, by factoring or by substituting. */
#include "engine/poly/hensel.h"
#include "engine/roots/auto.h"

typedef struct {
    hs_poly *factors;
    hs_root_set *sets;
    const hs_factors *roots;
    hs_auto_branch parent;
} clusters;

static void solve_cluster(void *data, slong i, hs_context *ctx)
{
    clusters *c = data;
    bool is_zero = c->roots->items[i].poly.length == 0;
    hs_auto_branch b = hs_deeper(c->parent, is_zero ? c->parent.absent : 0);
    double share = 1 / (double)c->roots->count;
    hs_count_node(ctx, b.depth);
    hs_stage outer = hs_stage_begin(ctx, share * (double)i, share * (double)(i + 1));
    hs_auto_jump(c->sets + i, c->factors + i, b, ctx);
    hs_stage_end(ctx, outer);
    hs_poly_clear(c->factors + i);
}

void hs_auto_split(hs_root_set *set, const hs_poly *q, const hs_factors *roots, hs_auto_branch b,
                   hs_context *ctx)
{
    slong multiple_degree = 0;
    for (slong i = 0; i < roots->count; i++)
        if (roots->items[i].multiplicity > 1)
            multiple_degree += roots->items[i].multiplicity;
    double lifted = multiple_degree > 0 ? 0.4 : 1;
    clusters c = {hs_poly_array_new(roots->count), flint_calloc(roots->count, sizeof *set), roots,
                  b};

    hs_stage outer = hs_stage_begin(ctx, 0, lifted);
    hs_split_by_roots(c.factors, q, roots, q->precision, ctx);
    hs_stage_end(ctx, outer);
    outer = hs_stage_begin(ctx, lifted, 1);
    hs_parallel(solve_cluster, &c, roots->count, 8 * multiple_degree * q->precision, ctx);
    hs_stage_end(ctx, outer);

    for (slong i = 0; i < roots->count; i++)
        hs_root_set_append(set, c.sets + i);
    hs_poly_array_free(c.factors, roots->count);
    flint_free(c.sets);
}

void hs_auto_zoom(hs_root_set *set, const hs_poly *q, const hs_factors *roots, hs_auto_branch b,
                  hs_context *ctx)
{
    hs_poly *zooms = hs_poly_array_new(roots->count);
    hs_zoom_at_roots(zooms, q, roots, ctx);
    for (slong i = 0; i < roots->count; i++) {
        const hs_factor *root = roots->items + i;
        slong first = set->count;
        double share = 1 / (double)roots->count;
        if (zooms[i].precision == 0) {
            hs_root_set_push(set, &root->poly, 1, root->multiplicity);
            continue;
        }
        hs_stage outer = hs_stage_begin(ctx, share * (double)i, share * (double)(i + 1));
        if (b.lift_simple_roots && zooms[i].precision <= HS_TINY_PRECISION)
            hs_roots_alekhnovich(set, zooms + i, b.depth + 1, ctx);
        else
            hs_roots_auto(set, zooms + i, hs_deeper(b, 0), ctx);
        hs_stage_end(ctx, outer);
        hs_root_set_embed(set, first, &root->poly, 1);
    }
    hs_poly_array_free(zooms, roots->count);
}
