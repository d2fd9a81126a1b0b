/* The multiplicity and list size that reach a radius, and what they cost. */
#include <math.h>

#include "engine/coding/decode.h"

enum {
    MAX_MULTIPLICITY = 2000,
    MAX_SPLITS = 256,
    SORTING_WORK = 10,
    WORK_PER_SYMBOL = 100, /* of the steps beside the interpolation */
};

slong hs_johnson_radius(slong length, slong dimension)
{
    return length - 1 - (slong)n_sqrt((ulong)length * (ulong)(dimension - 1));
}

/* Whether the monomials of weighted degree below s times the agreement, and of degree at most l in
 * y, outnumber the conditions. Each power of y must have one. */
static bool has_solution(const hs_decode_plan *plan, slong s, slong l)
{
    __int128 first_and_last = 2 * s * (plan->length - plan->errors) - l * (plan->dimension - 1);
    return (l + 1) * first_and_last > plan->length * s * (s + 1);
}

bool hs_decode_plan_choose(hs_decode_plan *plan)
{
    slong agreement = plan->length - plan->errors, weight = plan->dimension - 1;
    for (slong s = 1; s <= MAX_MULTIPLICITY; s++) {
        slong low = 0, high = weight > 0 ? (s * agreement - 1) / weight : plan->length;
        if (!has_solution(plan, s, high))
            continue;
        while (high - low > 1) {
            slong middle = low + (high - low) / 2;
            if (has_solution(plan, s, middle))
                high = middle;
            else
                low = middle;
        }
        plan->multiplicity = s;
        plan->list_size = high;
        return true;
    }
    return false;
}

double hs_decode_plan_size(const hs_decode_plan *plan, hs_decode_algorithm algorithm)
{
    if (algorithm == HS_DECODE_AUTO)
        algorithm = hs_decode_plan_favours_wu(plan) ? HS_DECODE_WU : HS_DECODE_FAST_KOETTER;
    double rows = (double)plan->list_size + 1, s = (double)plan->multiplicity;
    if (algorithm == HS_DECODE_WU)
        return rows * (rows - 1 - s) * (rows - 1 - s) * (double)plan->length;
    /* The conditions that re-encoding leaves, and the polynomial itself. */
    return rows * s * (s * (double)(plan->length - plan->dimension) + (double)plan->dimension);
}

bool hs_decode_plan_favours_wu(const hs_decode_plan *plan)
{
    return hs_decode_plan_size(plan, HS_DECODE_WU) <
           hs_decode_plan_size(plan, HS_DECODE_FAST_KOETTER);
}

double hs_decode_plan_work(const hs_decode_plan *plan)
{
    return (double)(plan->list_size + 1) * hs_decode_plan_size(plan, HS_DECODE_AUTO);
}

static double direct_work(slong length, slong dimension, slong errors)
{
    hs_decode_plan plan = {length, dimension, errors, 0, 0};
    if (dimension == 1)
        return SORTING_WORK * (double)length;
    if (!hs_decode_plan_choose(&plan))
        return INFINITY;
    return hs_decode_plan_work(&plan) + WORK_PER_SYMBOL * (double)length;
}

static void try_splitting(hs_decode_route *best, slong length, slong dimension, slong errors,
                          bool shortens)
{
    double side_work = 0;
    for (slong splits = 1; splits <= MAX_SPLITS && side_work < best->work; splits++) {
        if (dimension == 1 || 2 * errors <= length - dimension)
            return;
        length--;
        double punctured = direct_work(length, dimension, errors - 1);
        double shortened = direct_work(length, dimension - 1, errors);
        if (side_work + punctured + shortened < best->work)
            *best = (hs_decode_route){splits, shortens, side_work + punctured + shortened};
        side_work += shortens ? punctured : shortened;
        dimension -= shortens;
        errors -= !shortens;
    }
}

hs_decode_route hs_decode_route_choose(slong length, slong dimension, slong errors)
{
    hs_decode_route best = {.work = direct_work(length, dimension, errors)};
    try_splitting(&best, length, dimension, errors, true);
    try_splitting(&best, length, dimension, errors, false);
    return best;
}
