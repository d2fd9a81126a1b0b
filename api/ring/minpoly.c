/* The polynomial that defines an extension. */
#include "api/read/evaluate.h"
#include "api/ring/build.h"
#include "engine/poly/residue.h"

#include <flint/fmpz_mod.h>
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>
#include <flint/fq.h>

static bool conway_polynomial(fmpz_mod_poly_t out, slong degree, const fmpz_mod_ctx_t modulo)
{
    fq_ctx_t field;
    if (!_fq_ctx_init_conway(field, fmpz_mod_ctx_modulus(modulo), degree, "a"))
        return false;
    fmpz_mod_poly_set(out, fq_ctx_modulus(field), modulo);
    fq_ctx_clear(field);
    return true;
}

/* Counts through the lower coefficients in a small base, since for most p and degrees no binomial
 * is irreducible. Unlike a random search, this gives one answer in every release. */
static void first_irreducible(fmpz_mod_poly_t out, slong degree, const fmpz_mod_ctx_t modulo)
{
    const fmpz *p = fmpz_mod_ctx_modulus(modulo);
    ulong base = fmpz_cmp_ui(p, 256) < 0 ? fmpz_get_ui(p) : 256;
    for (ulong counter = 1;; counter++) {
        fmpz_mod_poly_zero(out, modulo);
        fmpz_mod_poly_set_coeff_ui(out, degree, 1, modulo);
        ulong rest = counter;
        for (slong i = 0; i < degree - 1; i++, rest /= base)
            fmpz_mod_poly_set_coeff_ui(out, i, rest % base, modulo);
        fmpz_mod_poly_set_coeff_ui(out, degree - 1, rest, modulo);
        if (counter % base != 0 && fmpz_mod_poly_is_irreducible(out, modulo))
            return;
    }
}

static void default_minpoly(hs_poly *out, const hs_ring *rationals, const fmpz_t p, slong degree)
{
    fmpz_mod_ctx_t modulo;
    fmpz_mod_poly_t found;
    fmpz_mod_ctx_init(modulo, p);
    fmpz_mod_poly_init(found, modulo);
    if (!conway_polynomial(found, degree, modulo))
        first_irreducible(found, degree, modulo);
    hs_poly_zeros(out, rationals, degree + 1, 1);
    for (slong j = 0; j <= degree; j++)
        hs_scalar_set_fmpz(hs_poly_coeff(out, j), found->coeffs + j, rationals->storage);
    fmpz_mod_poly_clear(found, modulo);
    fmpz_mod_ctx_clear(modulo);
}

static void convert(hs_poly *out, const hs_ring *ring, const hs_poly *a)
{
    hs_poly converted = {0};
    hs_poly_zeros(&converted, ring, a->length, 1);
    hs_vec_convert(converted.coeffs, ring->storage, a->coeffs, a->length, a->ring->storage);
    hs_poly_normalise(&converted);
    hs_poly_move(out, &converted);
}

static bool is_irreducible(const hs_poly *a, const hs_ring *prime_field)
{
    hs_poly image = {0};
    hs_factors factors = {0};
    hs_context uncounted = {0};
    convert(&image, prime_field, a);
    hs_residue_factor(&factors, &image, &uncounted);
    bool irreducible = factors.count == 1 && factors.items[0].multiplicity == 1;
    hs_factors_clear(&factors);
    hs_poly_clear(&image);
    return irreducible;
}

static bool is_monic_over_integers(const hs_poly *a)
{
    for (slong j = 0; j < a->length; j++)
        if (!fmpz_is_one(fmpq_denref((const fmpq *)hs_poly_coeff(a, j))))
            return false;
    return hs_poly_is_monic(a);
}

static bool check_degree(hs_job *job, slong found, slong wanted)
{
    if (wanted > 0 && found != wanted)
        return hs_job_refuse(job, "invalid_ring", "minpoly",
                             "the minpoly has degree %ld, but the ring needs degree %ld", found,
                             wanted);
    if (wanted == 0 && found < 2)
        return hs_job_refuse(job, "invalid_ring", "minpoly",
                             "the minpoly of a number field needs degree 2 or more");
    return true;
}

static bool given_minpoly(hs_poly *out, hs_job *job, const hs_ring *rationals,
                          const hs_ring *prime_field, slong degree)
{
    bool over_field = hs_spec_over_field(&job->spec);
    hs_context uncounted = {0};
    if (!hs_read_minpoly(out, job, over_field ? prime_field : rationals) ||
        !check_degree(job, hs_poly_degree(out), degree))
        return false;
    if (over_field) {
        hs_poly_make_monic(out, out, 1, &uncounted);
        convert(out, rationals, out);
    } else if (!is_monic_over_integers(out)) {
        return hs_job_refuse(job, "invalid_ring", "minpoly",
                             "the minpoly must be monic, with integer coefficients");
    }
    return is_irreducible(out, prime_field) ||
           hs_job_refuse(job, "invalid_ring", "minpoly", "the minpoly is reducible %s",
                         fmpz_is_zero(job->ring.prime) ? "over QQ" : "modulo the ring's prime");
}

bool hs_choose_minpoly(hs_poly *out, hs_job *job, const hs_ring *rationals, slong degree)
{
    if (hs_job_field(job, "minpoly").type == HS_JSON_ABSENT) {
        if (degree > 1)
            default_minpoly(out, rationals, job->ring.prime, degree);
        return true;
    }
    if (fmpz_is_zero(job->ring.prime))
        return given_minpoly(out, job, rationals, rationals, degree);
    hs_scalars residues;
    hs_ring prime_field;
    hs_scalars_init_mod(&residues, job->ring.prime);
    hs_ring_init_series(&prime_field, &residues);
    bool valid = given_minpoly(out, job, rationals, &prime_field, degree);
    if (!valid || degree == 1)
        hs_poly_clear(out);
    hs_ring_clear(&prime_field);
    hs_scalars_clear(&residues);
    return valid;
}
