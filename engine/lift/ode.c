/* Cockle's method. In Q(x)[y]/(f), of dimension d, the derivatives of y are vectors N_k / delta^k.
 * Modulo the constants, d of them are linearly dependent, and that is the equation. */
#include "engine/lift/recurrence.h"

#include <flint/fmpz_poly_mat.h>
#include <flint/nmod_mat.h>

#include "engine/exact/rebase.h"

#define ENTRY fmpz_poly_mat_entry

/* A multiple of f over Z, as a column of its coefficients. */
static void init_column(fmpz_poly_mat_t column, const hs_poly *f)
{
    const fmpq *entries = f->coeffs;
    slong count = f->length * f->precision;
    fmpz_t denominator, numerator;
    fmpz_init_set_ui(denominator, 1);
    fmpz_init(numerator);
    for (slong k = 0; k < count; k++)
        fmpz_lcm(denominator, denominator, fmpq_denref(entries + k));
    fmpz_poly_mat_init(column, f->length, 1);
    for (slong k = count - 1; k >= 0; k--) {
        fmpz_divexact(numerator, denominator, fmpq_denref(entries + k));
        fmpz_mul(numerator, numerator, fmpq_numref(entries + k));
        fmpz_poly_set_coeff_fmpz(ENTRY(column, k / f->precision, 0), k % f->precision, numerator);
    }
    fmpz_clear(denominator);
    fmpz_clear(numerator);
}

/* Of fraction-free elimination, whose last entries have this length and these bits. */
static double elimination_time(double rows, double columns, double pivots, double length,
                               double bits)
{
    return rows * columns * pivots * hs_product_time(length * bits) / 3;
}

/* Divides `count` polynomials, and one more, by their gcd. */
static void remove_common_factor(fmpz_poly_struct *polys, slong count, fmpz_poly_t other)
{
    fmpz_poly_t gcd;
    fmpz_poly_init(gcd);
    fmpz_poly_set(gcd, other);
    for (slong i = 0; i < count && !fmpz_poly_is_one(gcd); i++)
        fmpz_poly_gcd(gcd, gcd, polys + i);
    for (slong i = 0; !fmpz_poly_is_one(gcd) && i <= count; i++) {
        fmpz_poly_struct *poly = i < count ? polys + i : other;
        fmpz_poly_div(poly, poly, gcd);
    }
    fmpz_poly_clear(gcd);
}

/* Sets column j of `derivation` to delta (y^j)'. That is a B with f_y B + f C = -j y^(j-1) f_x, so
 * it comes from Sylvester's matrix. */
static void find_derivation(fmpz_poly_mat_t derivation, fmpz_poly_t delta, const fmpz_poly_mat_t f)
{
    slong d = f->r - 1, size = 2 * d - 1;
    fmpz_poly_mat_t sylvester, right, solution;
    fmpz_poly_mat_init(sylvester, size, size);
    fmpz_poly_mat_init(right, size, d);
    fmpz_poly_mat_init(solution, size, d);
    for (slong j = 0; j < d; j++) {
        for (slong i = 0; i <= d; i++) {
            if (i > 0)
                fmpz_poly_scalar_mul_si(ENTRY(sylvester, j + i - 1, j), ENTRY(f, i, 0), i);
            if (j == 0)
                continue;
            fmpz_poly_struct *entry = ENTRY(right, j - 1 + i, j);
            fmpz_poly_set(ENTRY(sylvester, j - 1 + i, d + j - 1), ENTRY(f, i, 0));
            fmpz_poly_derivative(entry, ENTRY(f, i, 0));
            fmpz_poly_scalar_mul_si(entry, entry, -j);
        }
    }
    fmpz_poly_mat_solve(solution, delta, sylvester, right);
    for (slong k = 0; k < d * d; k++)
        fmpz_poly_swap(ENTRY(derivation, k / d, k % d), ENTRY(solution, k / d, k % d));
    remove_common_factor(derivation->entries, d * d, delta);
    fmpz_poly_mat_clear(sylvester);
    fmpz_poly_mat_clear(right);
    fmpz_poly_mat_clear(solution);
}

/* Sets column k + 1 to delta N_k' - k delta' N_k + derivation N_k. */
static void differentiate(fmpz_poly_mat_t columns, slong k, const fmpz_poly_mat_t derivation,
                          const fmpz_poly_t delta)
{
    fmpz_poly_t slope, term;
    fmpz_poly_init(slope);
    fmpz_poly_init(term);
    fmpz_poly_derivative(slope, delta);
    fmpz_poly_scalar_mul_si(slope, slope, -k);
    for (slong i = 0; i < columns->r; i++) {
        fmpz_poly_struct *sum = ENTRY(columns, i, k + 1);
        fmpz_poly_derivative(sum, ENTRY(columns, i, k));
        fmpz_poly_mul(sum, sum, delta);
        fmpz_poly_mul(term, slope, ENTRY(columns, i, k));
        fmpz_poly_add(sum, sum, term);
        for (slong j = 0; j < columns->r; j++) {
            fmpz_poly_mul(term, ENTRY(derivation, i, j), ENTRY(columns, j, k));
            fmpz_poly_add(sum, sum, term);
        }
    }
    fmpz_poly_clear(slope);
    fmpz_poly_clear(term);
}

/* False proves that the first columns are independent below row 0. */
static bool seem_dependent(const fmpz_poly_mat_t columns, slong count)
{
    const ulong p = hs_image_prime(0), point = UWORD(0x123456789abcdef);
    nmod_mat_t image;
    nmod_mat_init(image, columns->r - 1, count, p);
    for (slong i = 1; i < columns->r; i++)
        for (slong k = 0; k < count; k++)
            nmod_mat_entry(image, i - 1, k) =
                fmpz_poly_evaluate_mod(ENTRY(columns, i, k), point, p);
    bool dependent = nmod_mat_rank(image) < count;
    nmod_mat_clear(image);
    return dependent;
}

static void init_order(hs_ode *ode, slong order)
{
    ode->order = order;
    ode->coefficients = flint_malloc((order + 1) * sizeof *ode->coefficients);
    for (slong k = 0; k <= order; k++)
        fmpz_poly_init(ode->coefficients + k);
    fmpz_poly_init(ode->right);
}

static bool init_from_relation(hs_ode *ode, const fmpz_poly_mat_t columns, slong order,
                               const fmpz_poly_t delta)
{
    fmpz_poly_mat_t window, kernel;
    fmpz_poly_mat_window_init(window, columns, 1, 0, columns->r, order + 1);
    fmpz_poly_mat_init(kernel, order + 1, order + 1);
    bool found = fmpz_poly_mat_nullspace(kernel, window) > 0;
    if (found) {
        fmpz_poly_t term;
        fmpz_poly_init(term);
        init_order(ode, order);
        for (slong k = 0; k <= order; k++) {
            fmpz_poly_mul(term, ENTRY(kernel, k, 0), ENTRY(columns, 0, k));
            fmpz_poly_add(ode->right, ode->right, term);
            fmpz_poly_pow(term, delta, k);
            fmpz_poly_mul(ode->coefficients + k, ENTRY(kernel, k, 0), term);
        }
        remove_common_factor(ode->coefficients, order + 1, ode->right);
        fmpz_poly_clear(term);
    }
    fmpz_poly_mat_window_clear(window);
    fmpz_poly_mat_clear(kernel);
    return found;
}

static bool init_by_elimination(hs_ode *ode, const fmpz_poly_mat_t f, double budget)
{
    slong d = f->r - 1;
    fmpz_poly_mat_t derivation, columns;
    fmpz_poly_t delta;
    fmpz_poly_mat_init(derivation, d, d);
    fmpz_poly_mat_init(columns, d, d);
    fmpz_poly_init(delta);
    find_derivation(derivation, delta, f);
    fmpz_poly_one(ENTRY(columns, 1, 0));
    bool found = false;
    for (slong order = 1; !found && order < d; order++) {
        differentiate(columns, order - 1, derivation, delta);
        /* The columns grow linearly, so a minor is as large as half of them at the last size. */
        double halves = (double)(order + 1) / 2;
        double length = halves * (double)fmpz_poly_mat_max_length(columns);
        double bits = halves * (double)FLINT_ABS(fmpz_poly_mat_max_bits(columns));
        if (elimination_time((double)d, (double)order + 1, (double)order, length, bits) > budget)
            break;
        found =
            seem_dependent(columns, order + 1) && init_from_relation(ode, columns, order, delta);
    }
    fmpz_poly_mat_clear(derivation);
    fmpz_poly_mat_clear(columns);
    fmpz_poly_clear(delta);
    return found;
}

bool hs_ode_init(hs_ode *ode, const hs_poly *f, double budget)
{
    fmpz_poly_mat_t column;
    init_column(column, f);
    double size = 2 * (double)hs_poly_degree(f);
    double length = size * (double)(f->precision - 1) + 1;
    double bits = size * (double)(FLINT_ABS(fmpz_poly_mat_max_bits(column)) + 2);
    bool found = hs_poly_degree(f) == 1;
    if (found) {
        init_order(ode, 0);
        fmpz_poly_set(ode->coefficients, ENTRY(column, 1, 0));
        fmpz_poly_neg(ode->right, ENTRY(column, 0, 0));
    } else if (elimination_time(size, size, size, length / 2, bits / 2) <= budget) {
        found = init_by_elimination(ode, column, budget);
    }
    fmpz_poly_mat_clear(column);
    return found;
}

void hs_ode_clear(hs_ode *ode)
{
    for (slong k = 0; k <= ode->order; k++)
        fmpz_poly_clear(ode->coefficients + k);
    flint_free(ode->coefficients);
    fmpz_poly_clear(ode->right);
}
