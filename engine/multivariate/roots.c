#include "engine/multivariate/roots.h"

#include "engine/multivariate/search.h"

/* The most digits of a polynomial in a chart. */
#define MAX_CHART_SIZE 0x1p27

enum {
    MAX_CHARTS = 200
};

/* Algorithm 5 does not leave its chart: a factor H times its cofactor's value need not lie in R[y],
 * as BLQ's own Example 5 shows. So a point that turns out bad at any depth means a fresh start. */
static void search_in_charts(hs_multi_search *search, const hs_poly *q, slong precision,
                             hs_context *ctx)
{
    double size = hs_chart_element_size(search->ring) *
                  (double)FLINT_MAX(hs_multi_length(q, search->ring), 1);
    if (size > MAX_CHART_SIZE) {
        hs_fail(ctx, HS_TOO_LARGE,
                "blq's change of variables needs %.3g coefficients here, and at most %.3g are "
                "allowed; auto and roth-ruckenstein do without it",
                size, MAX_CHART_SIZE);
        return;
    }
    bool solved = false;
    for (slong attempt = 0; !solved && attempt < MAX_CHARTS; attempt++) {
        hs_chart chart;
        hs_chart_init(&chart, search->ring, attempt, ctx);
        hs_root_set_clear(search->set);
        search->chart = &chart;
        solved = hs_multi_search_run(search, q, precision, ctx);
        search->chart = NULL;
        hs_chart_clear(&chart);
    }
    if (!solved)
        hs_fail(ctx, HS_UNSUPPORTED,
                "blq found no good point for its change of variables in %d attempts; auto and "
                "roth-ruckenstein need none",
                MAX_CHARTS);
}

void hs_multi_roots(hs_root_set *set, const hs_poly *q, slong precision,
                    hs_roots_algorithm algorithm, const hs_multi_ring *ring, hs_context *ctx)
{
    hs_root_set_clear(set);
    hs_multi_search search = {.ring = ring, .set = set};
    search.split_first = search.lift_simple = search.jump_clusters = algorithm == HS_ROOTS_AUTO;
    if (algorithm == HS_ROOTS_BLQ)
        search_in_charts(&search, q, precision, ctx);
    else if (algorithm == HS_ROOTS_AUTO || algorithm == HS_ROOTS_ROTH_RUCKENSTEIN)
        hs_multi_search_run(&search, q, precision, ctx);
    else
        hs_fail(ctx, HS_UNSUPPORTED, "this algorithm needs a ring of dimension one");
    hs_root_set_sort(set);
}
