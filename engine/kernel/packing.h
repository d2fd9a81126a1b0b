/* Kronecker's substitution between grids and transforms. Entry (j, i) of a grid starts at
 * coefficient (j * stride + i) * slot, and an integer takes one coefficient for each limb. */
#ifndef HENSEL_KERNEL_PACKING_H
#define HENSEL_KERNEL_PACKING_H

#include "engine/kernel/grid.h"
#include "engine/kernel/transform.h"

/* For the products of one call. Side 0 is the left factors, and side 1 the right ones. */
typedef struct {
    const nmod_t *modulus; /* NULL for integers */
    slong limbs[2], slot, stride;
    int primes; /* 0 if the coefficients could outgrow all the primes */
} hs_packing;

/* For entries of these numbers of bits, and sums of up to `terms` of their products. */
hs_packing hs_packing_for(const nmod_t *modulus, const slong bits[2], slong terms, slong stride);

/* Whether this CPU has a transform for the packing, of at least this length. */
static inline bool hs_can_transform(slong needed, const hs_packing *p)
{
    return p->primes > 0 && hs_transformer_chosen() && needed >> HS_MAX_TRANSFORM_BITS == 0;
}

/* The bits of the largest of a grid's integers. */
slong hs_grid_bits(const hs_grid *a);

/* The number of coefficients of a packed factor. */
slong hs_packed_length(const hs_grid *a, int side, const hs_packing *p);
/* The least cyclic length at which nothing wraps around into the window. */
slong hs_cyclic_length(const hs_window *out, const hs_grid *a, const hs_grid *b,
                       const hs_packing *p);

/* Writes the coefficients, and HS_MAX_LANES zeros after them. */
void hs_pack(slong *words, const hs_grid *a, int side, const hs_packing *p);
/* Fills the window from the primes' backward transforms, which it overwrites. */
void hs_unpack(const hs_window *out, double *const *values, const hs_transform *const *transforms,
               const hs_packing *p);

#endif
