/* Lifting as a shortcut for the root classes of a polynomial with short coefficients. */
#ifndef HENSEL_LIFT_SHORTCUT_H
#define HENSEL_LIFT_SHORTCUT_H

#include "engine/roots/roots.h"

/* For q that pi does not divide, with these residue roots. If all are simple, and lifting them one
 * by one is expected to beat remainder trees, appends their classes at q's precision. Otherwise it
 * returns false, and quickly. */
bool hs_roots_by_lifting(hs_root_set *set, const hs_poly *q, const hs_factors *residues,
                         hs_context *ctx);

#endif
