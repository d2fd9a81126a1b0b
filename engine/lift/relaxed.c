/* Relaxed lifting. A regular root z of g is recursive, as the fixed point of z - g(z)/g'(z_0):
 * that map has slope zero modulo pi, so no digit depends on itself. */
#include "engine/lift/equation.h"
#include "engine/lift/program.h"

typedef struct {
    hs_program program;
    hs_poly g; /* over the program's constants */
    hs_term z;
} root_program;

/* The sum of g_j z^(j - base) for base <= j < end, plus `higher`, which is used up. */
static void add_block(hs_term *higher, root_program *r, slong base, slong end, hs_context *ctx)
{
    hs_term *terms = flint_calloc(end - base + 1, sizeof *terms), power = {0};
    slong count = 1;
    terms[0] = *higher;
    *higher = (hs_term){0};
    for (slong j = base; j < end; j++) {
        hs_poly coefficient = hs_poly_view(&r->g, j, 1);
        if (coefficient.length == 0)
            continue;
        hs_term_set_constant(terms + count, &coefficient, &r->program);
        hs_term_pow(&power, &r->z, j - base, &r->program, ctx);
        hs_term_mul(terms + count, terms + count, &power, &r->program, ctx);
        count++;
    }
    hs_term_sum(higher, terms, count, &r->program);
    while (count > 0)
        hs_term_clear(terms + --count);
    hs_term_clear(&power);
    flint_free(terms);
}

/* Horner's rule in z^block. Equal powers share their steps. */
static void build_polynomial(hs_term *out, root_program *r, slong block, hs_context *ctx)
{
    hs_term power = {0};
    slong degree = hs_poly_degree(&r->g), previous = -1;
    for (slong base = degree - degree % block; base >= 0; base -= block) {
        if (base > 0 && hs_poly_view(&r->g, base, block).length == 0)
            continue;
        if (previous >= 0) {
            hs_term_pow(&power, &r->z, previous - base, &r->program, ctx);
            hs_term_mul(out, out, &power, &r->program, ctx);
        }
        add_block(out, r, base, base + block, ctx);
        previous = base;
    }
    hs_term_clear(&power);
}

/* `slope_inverse` is a residue. g is exact, over the series on the ring's storage. */
static void solve(hs_poly *z, const hs_poly *g, const hs_poly *slope_inverse, slong block,
                  slong precision, hs_context *ctx)
{
    root_program r = {0};
    hs_program_init(&r.program, z->ring, z, 1, precision);
    hs_rebase(&r.g, r.program.constants, g);
    hs_term_set_unknown(&r.z, 0, &r.program);

    hs_poly scalar = {0};
    hs_poly_zeros(&scalar, r.program.constants, 1, 1);
    hs_vec_convert(scalar.coeffs, scalar.ring->storage, slope_inverse->coeffs, 1, z->ring->storage);
    hs_poly_neg(&scalar, &scalar, 1);
    hs_term parts[2] = {0}, factor = {0};
    hs_term_set_constant(&factor, &scalar, &r.program);
    build_polynomial(parts, &r, block, ctx);
    hs_term_mul(parts, parts, &factor, &r.program, ctx);
    hs_term_set_unknown(parts + 1, 0, &r.program);
    hs_term_sum(parts, parts, 2, &r.program);
    hs_program_define(&r.program, 0, parts);
    hs_program_solve(z, &r.program, (const char *const[]){"y"}, ctx);

    hs_polys_clear(&parts[0].factor, &parts[1].factor, &factor.factor, &r.z.factor, &r.g, &scalar);
    hs_program_clear(&r.program);
}

/* f(head + pi^singular z) / pi^(slope + singular), cut to the precision and then taken as exact. */
static void regularise(hs_poly *g, const hs_equation *equation, const hs_poly *head, slong slope,
                       slong precision, hs_context *ctx)
{
    slong singular = head->precision, content = slope + singular;
    hs_localise(g, equation->f, equation->ring, content + precision);
    hs_poly_shift(g, g, head, content + precision, ctx);
    hs_poly_rescale(g, g, singular, content, precision);
    hs_take_as_exact(g, g, equation->f->ring);
}

void hs_lift_relaxed(hs_true_root *root, const hs_equation *equation, slong precision,
                     hs_context *ctx)
{
    if (root->value.precision >= precision)
        return;
    slong singular = hs_singular_digits(root), regular = precision - singular;
    hs_poly head = {0}, z = {0}, g = {0}, inverse = {0}, value = {0};
    hs_poly_truncate(&head, &root->value, singular);
    hs_poly_mul_pi(&z, &root->value, -singular, 1);
    hs_equation_evaluate(&value, &inverse, equation, &root->value, root->slope + 1, root->slope + 1,
                         ctx);
    hs_poly_mul_pi(&inverse, &inverse, -root->slope, 1);
    hs_poly_invert_constant(&inverse, &inverse, 1, ctx);
    if (root->slope > 0)
        regularise(&g, equation, &head, root->slope, regular, ctx);
    else
        hs_poly_truncate(&g, equation->f, FLINT_MIN(equation->f->precision, regular));

    bool is_short = 16 * (equation->digits + singular * g.length) <= regular;
    solve(&z, &g, &inverse, is_short ? (slong)n_sqrt(g.length) + 1 : 1, regular, ctx);
    hs_poly_mul_pi(&z, &z, singular, precision);
    hs_poly_add(&root->value, &z, &head, precision);
    hs_polys_clear(&head, &z, &g, &inverse, &value);
}
