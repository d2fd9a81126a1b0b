/* Lifting as a shortcut for the root classes of a polynomial with short coefficients. */
#ifndef HENSEL_LIFT_SHORTCUT_H
#define HENSEL_LIFT_SHORTCUT_H

#include "engine/roots/roots.h"

/* For q that pi does not divide, with these residue roots. Takes q as exact and lifts its true
 * roots one by one, where that is expected to beat factoring. It appends their classes, and takes
 * their residues from the list. If q is not short, it returns at once.
 *
 * True if q is so short that the roots left are best substituted, which keeps it short. */
bool hs_roots_by_lifting(hs_root_set *set, const hs_poly *q, hs_factors *residues, hs_context *ctx);

#endif
