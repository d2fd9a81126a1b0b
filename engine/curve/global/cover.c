/* The ramification of a cover, from its branches above every critical point (Poteaux and Weimann,
 * section 6). */
#include "engine/curve/global/cover.h"

#include "engine/curve/global/fibre.h"
#include "engine/curve/local/search.h"

void hs_cover_init(hs_cover *cover, const hs_poly *curve, hs_context *ctx)
{
    *cover = (hs_cover){0};
    hs_poly_set(&cover->curve, curve);
    hs_discriminant(&cover->discriminant, curve, ctx);
    if (cover->discriminant.length)
        hs_critical_parts(&cover->parts, &cover->discriminant, ctx);
    for (slong i = 0; i < cover->parts.count; i++)
        cover->branch_points += hs_poly_degree(&cover->parts.items[i].poly);
}

void hs_cover_clear(hs_cover *cover)
{
    hs_polys_clear(&cover->curve, &cover->discriminant);
    hs_factors_clear(&cover->parts);
}

typedef struct {
    hs_ramification *out;
    const hs_poly *curve;
    slong discriminant; /* its valuation at the points in hand */
} fibre_visit;

/* Later digits cannot change a singular part (Lemmas 6 and 7). */
static slong enough_digits(const fibre_visit *visit)
{
    return FLINT_MIN(visit->discriminant + 2, visit->curve->precision);
}

/* Most fibres need only about 2 / degree of those digits (Proposition 6), so `auto` starts there.
 */
static bool add_tame_fibre(const fibre_visit *visit, const hs_algebra *algebra, const void *x0,
                           hs_search *search)
{
    slong degree = hs_poly_degree(visit->curve), enough = enough_digits(visit);
    slong first = search->found.count, digits = enough;
    double roots = search->roots_found;
    if (search->algorithm == HS_CURVE_AUTO && algebra->parent)
        digits = 2 * visit->discriminant / degree + 2;
    hs_poly fibre = {0};
    bool ok;
    do {
        hs_local_branches_cut(&search->found, first);
        search->roots_found = roots;
        search->known = digits < enough ? digits : HS_KNOWN_EXACTLY;
        search->lacks_digits = false;
        hs_fibre_at(&fibre, visit->curve, algebra, x0, FLINT_MIN(digits, enough), search->ctx);
        ok = hs_search_fibre(search, &fibre, degree, visit->discriminant, algebra);
        digits *= 3;
    } while (search->lacks_digits);
    hs_poly_clear(&fibre);
    return ok;
}

/* The valuation of the discriminant is the degree of the different plus twice the delta invariants.
 */
static bool add_wild_fibre(const fibre_visit *visit, const hs_algebra *field, const void *x0,
                           hs_search *search)
{
    slong twice_delta, dimension = field->scalars->dimension, degree = hs_poly_degree(visit->curve);
    hs_poly fibre = {0};
    hs_fibre_at(&fibre, visit->curve, field, x0, enough_digits(visit), search->ctx);
    bool ok = hs_search_delta(&twice_delta, search, &fibre, degree, visit->discriminant, field);
    visit->out->degree +=
        (dimension * visit->discriminant - twice_delta) / visit->curve->ring->storage->dimension;
    hs_poly_clear(&fibre);
    return ok;
}

static bool visit_fibre(void *data, const hs_algebra *algebra, const void *x0, hs_search *search)
{
    slong first = search->found.count;
    bool ok = add_tame_fibre(data, algebra, x0, search);
    if (search->ctx->status != HS_UNSUPPORTED)
        return ok;
    search->ctx->status = HS_OK;
    hs_local_branches_cut(&search->found, first);
    return add_wild_fibre(data, algebra, x0, search);
}

/* Where the discriminant has a simple root, two sheets meet in one smooth branch. */
static bool search_part(hs_ramification *out, hs_search *search, const hs_poly *curve,
                        const hs_poly *part, slong multiplicity, const hs_algebra *field)
{
    fibre_visit visit = {out, curve, multiplicity};
    slong degree = hs_poly_degree(curve), before = out->degree;
    if (multiplicity <= 1) {
        out->degree += multiplicity * hs_poly_degree(part);
        out->is_total |= multiplicity == 1 && degree == 2;
        return true;
    }
    bool ok = hs_search_roots(search, part, field, visit_fibre, &visit);
    for (slong i = 0; i < search->found.count; i++) {
        const hs_local_branch *branch = search->found.items + i;
        out->degree += (branch->e - 1) * (branch->dimension / field->scalars->dimension);
        out->is_total |= branch->e == degree;
    }
    hs_local_branches_clear(&search->found);
    if (!hs_vec_is_zero(part->coeffs, 1, field->scalars))
        out->is_singular_inside |= out->degree - before < multiplicity * hs_poly_degree(part);
    return ok;
}

bool hs_cover_ramification(hs_ramification *out, const hs_cover *cover,
                           hs_curve_algorithm algorithm, hs_context *ctx)
{
    const hs_poly *curve = &cover->curve;
    slong degree = hs_poly_degree(curve), dimension = curve->ring->storage->dimension;
    hs_algebras pool = {0};
    const hs_algebra *field = hs_algebra_of(&pool, curve->ring);
    hs_search search;
    hs_search_init(&search, curve, algorithm, true, ctx);
    slong points = 1;
    for (slong i = 0; i < cover->parts.count; i++)
        if (cover->parts.items[i].multiplicity > 1)
            points += hs_poly_degree(&cover->parts.items[i].poly);
    search.roots_sought = (double)(points * degree * dimension);

    *out = (hs_ramification){0};
    hs_poly far = {0}, origin = {0};
    hs_fibre_at_infinity(&far, curve);
    hs_poly_set_term(&origin, curve->ring, 1, 1, 1);
    slong missing =
        (2 * degree - 2) * (curve->precision - 1) - hs_poly_degree(&cover->discriminant);
    bool ok = search_part(out, &search, &far, &origin, missing, field);
    for (slong i = 0; ok && i < cover->parts.count; i++)
        ok = search_part(out, &search, curve, &cover->parts.items[i].poly,
                         cover->parts.items[i].multiplicity, field);
    hs_polys_clear(&far, &origin);
    hs_algebras_clear(&pool);
    return ok;
}

slong hs_twice_delta_at_ends(const hs_poly *curve, hs_context *ctx)
{
    hs_algebras pool = {0};
    const hs_algebra *field = hs_algebra_of(&pool, curve->ring);
    hs_search search;
    hs_search_init(&search, curve, HS_CURVE_AUTO, true, ctx);
    hs_poly far = {0};
    hs_fibre_at_infinity(&far, curve);
    if (hs_search_fibre(&search, curve, hs_poly_degree(curve), 0, field))
        hs_search_fibre(&search, &far, hs_poly_degree(curve), 0, field);
    /* The slopes sum to the valuation of the discriminant. */
    slong sum = 0;
    for (slong i = 0; i < search.found.count; i++) {
        const hs_local_branch *branch = search.found.items + i;
        sum += (branch->slope - (branch->e - 1)) * branch->dimension;
    }
    hs_poly_clear(&far);
    hs_local_branches_clear(&search.found);
    hs_algebras_clear(&pool);
    return sum / curve->ring->storage->dimension;
}
