/* The radius, multiplicity and list size of Guruswami and Sudan's decoder. */
#include "engine/coding/binary.h"
#include "engine/coding/decode.h"

enum {
    PRACTICAL_MULTIPLICITY = 8,
    PRACTICAL_SIZE = 1 << 18,
};

slong hs_johnson_radius(slong length, slong dimension)
{
    return length - 1 - (slong)n_sqrt((ulong)length * (ulong)(dimension - 1));
}

/* The least degree in y at which the monomials of weighted degree below multiplicity times the
 * agreement outnumber the conditions, or 0 if they never do. */
static slong least_list_size(const hs_decode_plan *plan, slong multiplicity)
{
    slong conditions = plan->length * (multiplicity * (multiplicity + 1) / 2);
    slong monomials = multiplicity * (plan->length - plan->errors);
    for (slong degree = 0; monomials > 0; degree++, monomials -= plan->dimension - 1) {
        conditions -= monomials;
        if (conditions < 0)
            return degree;
    }
    return 0;
}

/* The symbols in the conditions that re-encoding leaves, and in the interpolation polynomial. */
static double interpolation_size(const hs_decode_plan *plan, slong multiplicity, slong list_size)
{
    double conditions = (double)multiplicity * (double)(plan->length - plan->dimension);
    return (double)(list_size + 1) * (double)multiplicity * (conditions + (double)plan->dimension);
}

bool hs_decode_plan_choose(hs_decode_plan *plan, double max_size)
{
    for (slong s = 1; s == 1 || interpolation_size(plan, s, s) <= max_size; s++) {
        plan->multiplicity = s;
        plan->list_size = least_list_size(plan, s);
        if (plan->list_size > 0)
            return plan->list_size == 1 || interpolation_size(plan, s, plan->list_size) <= max_size;
    }
    return false;
}

/* Plans for the largest radius within both bounds. */
static void plan_furthest(hs_decode_plan *plan, slong max_multiplicity, double max_size)
{
    slong reached = (plan->length - plan->dimension) / 2;
    slong beyond = hs_johnson_radius(plan->length, plan->dimension) + 1;
    while (beyond - reached > 1) {
        plan->errors = reached + (beyond - reached) / 2;
        if (hs_decode_plan_choose(plan, max_size) && plan->multiplicity <= max_multiplicity)
            reached = plan->errors;
        else
            beyond = plan->errors;
    }
    plan->errors = reached;
    hs_decode_plan_choose(plan, max_size);
}

static double words_per_symbol(const hs_ring *ring)
{
    slong degree = ring->storage->dimension;
    return hs_binary_field_exists(ring->prime, degree)
               ? 1
               : (double)(degree * (slong)fmpz_size(ring->prime));
}

bool hs_decode_plan_init(hs_decode_plan *plan, const hs_code *code, const hs_word *word,
                         slong errors, double max_words, hs_decode_algorithm algorithm,
                         hs_context *ctx)
{
    slong erasures = 0, dimension = code->dimension;
    for (slong i = 0; word->erased && i < code->length; i++)
        erasures += word->erased[i];
    slong length = code->length - erasures;
    if (length < dimension)
        return hs_fail(ctx, HS_INVALID_JOB,
                       "%ld erasures leave %ld symbols, too few for dimension %ld: at most %ld may "
                       "be erased",
                       erasures, length, dimension, code->length - dimension);
    slong johnson = hs_johnson_radius(length, dimension);
    if (errors > johnson)
        return hs_fail(ctx, HS_INVALID_JOB,
                       "errors = %ld is past the Johnson bound for length %ld, dimension %ld and "
                       "%ld erasures: the largest radius possible is %ld",
                       errors, code->length, dimension, erasures, johnson);

    double max_size = max_words / words_per_symbol(code->ring);
    *plan = (hs_decode_plan){.length = length, .dimension = dimension, .errors = errors};
    if (errors < 0) {
        plan_furthest(plan, PRACTICAL_MULTIPLICITY, FLINT_MIN(max_size, PRACTICAL_SIZE));
        return true;
    }
    bool interpolates = dimension > 1 || algorithm != HS_DECODE_AUTO;
    if (hs_decode_plan_choose(plan, max_size) || !interpolates)
        return true;
    slong needed = plan->multiplicity + (plan->list_size == 0);
    plan_furthest(plan, WORD_MAX, max_size);
    return hs_fail(ctx, HS_TOO_LARGE,
                   "errors = %ld is so near the Johnson bound that the interpolation, of "
                   "multiplicity %ld or more, would pass --max-coefficients: the largest radius "
                   "that works is %ld (multiplicity %ld, list size %ld)",
                   errors, needed, plan->errors, plan->multiplicity, plan->list_size);
}
