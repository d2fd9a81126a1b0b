/* The fast solver. It factors q until each factor is linear or vanishes on a class, and cuts the
 * degree by a constant ratio every few steps. The residue roots choose among three steps:
 *
 *   split  no root is heavy: lift one factor for each, all at once
 *   jump   there is one root only: skip all the digits that the cluster shares
 *   cut    one root has most of the degree: follow the path of heavy digits, and part the roots
 *          that leave it early from those that leave it late
 */
#include "engine/lift/shortcut.h"
#include "engine/poly/hensel.h"
#include "engine/roots/solvers.h"

enum {
    MIN_CUT_DEGREE = 8 /* below this, splitting at every digit is cheaper */
};

/* The roots of y^absent q(y), but for those that another branch answers for: a cut has taken away
 * `absent` roots that follow the digits 0, 0, ... further than any root of q does. */
typedef struct {
    slong absent;
    slong depth;
    bool lift_simple_roots;
} branch;

static void solve(hs_root_set *set, const hs_poly *q, branch b, hs_context *ctx);

static branch deeper(branch b, slong absent)
{
    return (branch){absent, b.depth + 1, b.lift_simple_roots};
}

static void solve_in_stage(hs_root_set *set, const hs_poly *q, branch b, double from, double to,
                           hs_context *ctx)
{
    hs_stage outer = hs_stage_begin(ctx, from, to);
    solve(set, q, b, ctx);
    hs_stage_end(ctx, outer);
}

/* The number of leading zero digits of all roots of q, as far as the precision asks for digits. */
static slong shared_zeros(const hs_poly *q)
{
    slong degree = hs_poly_degree(q), zeros = (q->precision + degree - 1) / degree;
    for (slong j = 0; j < degree && zeros > 1; j++) {
        slong valuation = hs_poly_coeff_valuation(q, j);
        if (valuation < q->precision)
            zeros = FLINT_MIN(zeros, valuation / (degree - j));
    }
    return FLINT_MAX(zeros, 1);
}

/* For q = c (y - r)^degree modulo pi, where r = 0 if roots are absent. */
static void jump(hs_root_set *set, const hs_poly *q, branch b, hs_context *ctx)
{
    slong degree = hs_poly_degree(q), first = set->count;
    hs_poly center = {.ring = q->ring}, rest = {0};
    if (b.absent == 0)
        hs_cluster_center(&center, q, ctx);
    if (degree == 1 && b.absent == 0) {
        hs_root_set_push(set, &center, q->precision, 1);
        hs_poly_clear(&center);
        return;
    }
    hs_poly_shift(&rest, q, &center, q->precision, ctx);
    slong digits = shared_zeros(&rest);
    hs_zoom(&rest, &rest, digits);
    if (rest.precision == 0) {
        hs_root_set_push(set, &center, digits, degree);
    } else {
        hs_poly_truncate(&rest, &rest, rest.precision - digits * b.absent);
        solve(set, &rest, deeper(b, b.absent), ctx);
        hs_root_set_embed(set, first, &center, digits);
    }
    hs_polys_clear(&center, &rest);
}

typedef struct {
    hs_poly *factors;
    hs_root_set *sets;
    const hs_factors *roots;
    branch parent;
} clusters;

static void solve_cluster(void *data, slong i, hs_context *ctx)
{
    clusters *c = data;
    bool is_zero = c->roots->items[i].poly.length == 0;
    branch b = deeper(c->parent, is_zero ? c->parent.absent : 0);
    double share = 1 / (double)c->roots->count;
    hs_count_node(ctx, b.depth);
    hs_stage outer = hs_stage_begin(ctx, share * (double)i, share * (double)(i + 1));
    jump(c->sets + i, c->factors + i, b, ctx);
    hs_stage_end(ctx, outer);
    hs_poly_clear(c->factors + i);
}

/* A simple residue root lifts to exactly one solution, which is all that a count needs to know. */
static void settle_simple_roots(hs_root_set *set, hs_factors *roots, slong precision, slong absent)
{
    slong kept = 0;
    for (slong i = 0; i < roots->count; i++) {
        hs_factor root = roots->items[i];
        if (root.multiplicity > 1 || (absent > 0 && root.poly.length == 0)) {
            roots->items[kept++] = root;
        } else {
            hs_root_set_push(set, &root.poly, precision, 1);
            hs_poly_clear(&root.poly);
        }
    }
    roots->count = kept;
}

static void split(hs_root_set *set, const hs_poly *q, hs_factors *roots, branch b, hs_context *ctx)
{
    if (!b.lift_simple_roots)
        settle_simple_roots(set, roots, q->precision, b.absent);
    if (roots->count == 0)
        return;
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

/* The greatest t at which q does not yet vanish and more than half its roots begin with t zeros. */
static slong median_depth(const hs_poly *q, slong absent)
{
    slong *valuations = flint_malloc(q->length * sizeof *valuations), t = 1;
    for (slong j = 0; j < q->length; j++)
        valuations[j] = hs_poly_coeff_valuation(q, j);
    for (;; t++) {
        slong degree = 0;
        for (slong j = 1; j < q->length; j++)
            if (valuations[j] + t * j <= valuations[degree] + t * degree)
                degree = j;
        if (2 * degree <= hs_poly_degree(q) ||
            valuations[degree] + t * (degree + absent) >= q->precision)
            break;
    }
    flint_free(valuations);
    return t - 1;
}

typedef struct {
    hs_poly parts[2]; /* early, and late in the variable y / pi^t */
    branch branches[2];
    hs_root_set sets[2];
} halves;

static void solve_half(void *data, slong i, hs_context *ctx)
{
    halves *h = data;
    double from = 0.4 + 0.3 * (double)i;
    solve_in_stage(h->sets + i, h->parts + i, h->branches[i], from, from + 0.3, ctx);
    hs_poly_clear(h->parts + i);
}

/* Parts the roots with at least t leading zeros from the others. */
static void cut_at(hs_root_set *set, const hs_poly *q, slong t, branch b, hs_context *ctx)
{
    slong precision = q->precision, valuation = hs_poly_valuation(q, t);
    halves h = {0};
    hs_poly *early = h.parts, *late = h.parts + 1;
    hs_poly_rescale(late, q, t, valuation, 1);
    hs_poly_make_monic(late, late, 1, ctx);
    slong degree = hs_poly_degree(late);

    /* Undoing the scaling costs t digits a degree, so `late` needs that many more to divide q. */
    hs_poly_rescale(early, q, t, valuation, precision - valuation + t * (degree - 1));
    hs_stage outer = hs_stage_begin(ctx, 0, 0.4);
    hs_hensel_lift(late, 1, early, early->precision, ctx);
    hs_stage_end(ctx, outer);
    hs_poly_rescale(early, late, -t, -t * degree, precision);
    hs_poly_divrem(early, NULL, q, early, precision, ctx);
    hs_poly_truncate(late, late, precision - valuation - t * b.absent);

    h.branches[0] = deeper(b, b.absent + degree);
    h.branches[1] = deeper(b, b.absent);
    hs_parallel(solve_half, &h, 2, 8 * q->length * precision, ctx);
    hs_root_set_embed(h.sets + 1, 0, &(hs_poly){0}, t);
    hs_root_set_append(set, h.sets);
    hs_root_set_append(set, h.sets + 1);
}

/* False, with nothing added, if the heavy roots do not stay together for a whole digit. */
static bool cut(hs_root_set *set, const hs_poly *q, branch b, hs_context *ctx)
{
    hs_poly path = {.ring = q->ring}, shifted = {0};
    if (b.absent == 0)
        hs_heavy_path(&path, q, hs_poly_degree(q) / 2, ctx);
    hs_poly_shift(&shifted, q, &path, q->precision, ctx);
    slong first = set->count, t = median_depth(&shifted, b.absent);
    if (t > 0) {
        cut_at(set, &shifted, t, b, ctx);
        hs_root_set_embed(set, first, &path, 0);
    }
    hs_polys_clear(&path, &shifted);
    return t > 0;
}

static void choose_step(hs_root_set *set, const hs_poly *q, hs_factors *roots, branch b,
                        hs_context *ctx)
{
    const hs_factor *heaviest = roots->items;
    for (slong i = 1; i < roots->count; i++)
        if (roots->items[i].multiplicity > heaviest->multiplicity)
            heaviest = roots->items + i;
    slong degree = hs_poly_degree(q);
    bool is_free = b.absent == 0 || heaviest->poly.length == 0;

    if (heaviest->multiplicity == degree) {
        b.absent = is_free ? b.absent : 0;
        jump(set, q, b, ctx);
    } else if (!is_free || degree < MIN_CUT_DEGREE || 4 * heaviest->multiplicity <= 3 * degree ||
               !cut(set, q, b, ctx)) {
        split(set, q, roots, b, ctx);
    }
}

static void solve(hs_root_set *set, const hs_poly *q, branch b, hs_context *ctx)
{
    hs_factors roots = {0};
    hs_count_node(ctx, b.depth);
    hs_residue_roots(&roots, q, ctx);
    if (q->precision == 1)
        hs_root_set_push_residues(set, &roots);
    else if (roots.count > 0 && (b.depth > 0 || !hs_roots_by_lifting(set, q, &roots, ctx)))
        choose_step(set, q, &roots, b, ctx);
    hs_factors_clear(&roots);
    hs_progress(ctx, 1);
}

void hs_roots_auto(hs_root_set *set, const hs_poly *q, bool lift_simple_roots, hs_context *ctx)
{
    solve(set, q, (branch){.lift_simple_roots = lift_simple_roots}, ctx);
}
