/* Polynomials with clusters of polynomial roots, and the exhaustive search for those. */
#ifndef HENSEL_TESTS_CODING_CLUSTERS_H
#define HENSEL_TESTS_CODING_CLUSTERS_H

#include "tests/engine/coding/small_rings.h"

/* Multiplies q by (y - root)^power, for a constant root. */
void add_root(hs_poly *q, const hs_poly *root, slong power);

/* A random cofactor times roots that repeat, or agree modulo powers of x and of p. Some are of a
 * degree above `bound`. */
void random_clusters(hs_poly *q, const test_galois_ring *ring, slong bound, flint_rand_t state);

/* Sets f to polynomial number `index` within the bound, in one variable. Returns whether q(f) = 0.
 */
bool try_polynomial(hs_poly *f, ulong index, const hs_poly *q, slong bound,
                    const test_galois_ring *ring);

ulong polynomial_count(const test_galois_ring *ring, slong bound);

#endif
