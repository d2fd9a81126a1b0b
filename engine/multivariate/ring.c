#include "engine/multivariate/ring.h"

#include <string.h>

double hs_multi_element_size(slong variables, slong precision)
{
    double size = (double)precision;
    for (slong i = 0; i < variables; i++)
        size = size * ((double)precision + (double)i) / (double)(i + 1);
    return size;
}

static void count_monomials(hs_multi_ring *ring)
{
    slong columns = ring->precision + 1;
    ring->below = flint_calloc(ring->variables * columns, sizeof *ring->below);
    for (slong i = ring->variables - 1; i >= 0; i--) {
        slong *row = ring->below + i * columns;
        for (slong k = 1; k < columns; k++)
            row[k] = row[k - 1] + (i == ring->variables - 1 ? 1 : row[columns + k]);
    }
    ring->monomials = ring->below[ring->precision];
}

static void list_monomials(hs_multi_ring *ring)
{
    slong v = ring->variables;
    ring->tails = flint_calloc(ring->monomials * v, sizeof *ring->tails);
    for (slong monomial = 1; monomial < ring->monomials; monomial++) {
        int *tails = ring->tails + monomial * v;
        const int *previous = tails - v;
        slong raised = v - 1;
        while (raised > 0 && previous[raised] == previous[raised - 1])
            raised--;
        memcpy(tails, previous, (raised + 1) * sizeof *tails);
        tails[raised]++;
    }
}

void hs_multi_ring_init(hs_multi_ring *ring, const hs_ring *base, slong variables, slong precision)
{
    *ring = (hs_multi_ring){.base = base, .variables = variables, .precision = precision};
    count_monomials(ring);
    list_monomials(ring);
}

void hs_multi_ring_clear(hs_multi_ring *ring)
{
    flint_free(ring->tails);
    flint_free(ring->below);
}

void hs_monomial_exponents(ulong *exponents, slong monomial, const hs_multi_ring *ring)
{
    const int *tails = hs_monomial_tails(monomial, ring);
    for (slong i = 0; i < ring->variables; i++)
        exponents[i] = tails[i] - (i + 1 < ring->variables ? tails[i + 1] : 0);
}

/* What tail degree i adds to a monomial's number. */
static slong tail_offset(slong i, slong tail, const hs_multi_ring *ring)
{
    return ring->below[i * (ring->precision + 1) + tail];
}

slong hs_monomial_from_exponents(const ulong *exponents, const hs_multi_ring *ring)
{
    slong monomial = 0, tail = 0;
    for (slong i = ring->variables - 1; i >= 0; i--) {
        if (exponents[i] >= (ulong)(ring->precision - tail))
            return -1;
        tail += (slong)exponents[i];
        monomial += tail_offset(i, tail, ring);
    }
    return monomial;
}

slong hs_monomial_product(slong a, slong b, const hs_multi_ring *ring)
{
    const int *a_tails = hs_monomial_tails(a, ring), *b_tails = hs_monomial_tails(b, ring);
    if (a_tails[0] + b_tails[0] >= ring->precision)
        return -1;
    slong monomial = 0;
    for (slong i = 0; i < ring->variables; i++)
        monomial += tail_offset(i, a_tails[i] + b_tails[i], ring);
    return monomial;
}

slong hs_monomial_quotient(slong a, slong b, const hs_multi_ring *ring)
{
    const int *a_tails = hs_monomial_tails(a, ring), *b_tails = hs_monomial_tails(b, ring);
    slong monomial = 0, previous = 0;
    for (slong i = ring->variables - 1; i >= 0; i--) {
        slong tail = a_tails[i] - b_tails[i];
        if (tail < previous)
            return -1;
        monomial += tail_offset(i, tail, ring);
        previous = tail;
    }
    return monomial;
}
