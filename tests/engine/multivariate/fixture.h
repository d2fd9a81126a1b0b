/* Rings in several variables, and random polynomials over them. */
#ifndef HENSEL_TESTS_MULTIVARIATE_FIXTURE_H
#define HENSEL_TESTS_MULTIVARIATE_FIXTURE_H

#include "engine/multivariate/roots.h"
#include "tests/engine/rings.h"

typedef struct {
    const char *prime; /* "0" for Q */
    bool is_padic;
    slong trace, norm; /* of a quadratic extension a^2 - trace a + norm; both 0 for none */
} multi_base;

/* Refers to itself, so it must not be copied. */
typedef struct {
    sample_ring base;
    hs_multi_ring ring;
} multi_fixture;

/* One of each kind of coefficient ring. The first MULTI_SMALL_BASES have at most 4 residues. */
enum {
    MULTI_SMALL_BASES = 6,
    MULTI_BASES = 15,
};
extern const multi_base multi_bases[MULTI_BASES];

void multi_fixture_init(multi_fixture *f, const multi_base *base, slong variables, slong precision);
void multi_fixture_clear(multi_fixture *f);

/* A polynomial over R with coefficients in m^order; each term is there with chance 1 / sparsity. */
void multi_random(hs_poly *out, slong length, slong order, ulong sparsity, flint_rand_t state,
                  const hs_multi_ring *ring);
/* A product of linear factors whose roots share prefixes, sometimes with a cofactor, a content and
 * a perturbation of high order. */
void multi_random_clusters(hs_poly *out, slong roots, flint_rand_t state,
                           const hs_multi_ring *ring);

#endif
