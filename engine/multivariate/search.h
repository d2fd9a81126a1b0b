/* The walk through the tree of digits that all the algorithms share. */
#ifndef HENSEL_MULTIVARIATE_SEARCH_H
#define HENSEL_MULTIVARIATE_SEARCH_H

#include "engine/multivariate/chart.h"
#include "engine/multivariate/roots.h"

/* With no option set, the walk is BLQ's Algorithm 1. */
typedef struct {
    const hs_multi_ring *ring;
    const hs_chart *chart; /* Algorithm 5: work in this chart, and split where the roots part */
    bool split_first;      /* split once, if many simple or multiple roots part at depth 0 */
    bool lift_simple;      /* take a simple root to its end by Newton's iteration */
    bool jump_clusters;    /* pass the digits that a cluster shares in one shift */

    hs_root_set *set; /* receives the classes; if it is NULL, `count` does */
    fmpz *count;
    hs_multi_tree *tree; /* optional, when counting */
    double progress;     /* the most that was reported */
} hs_multi_search;

/* Adds to the set or the count. False if the chart's point was bad, which leaves them partial. */
bool hs_multi_search_run(hs_multi_search *search, const hs_poly *q, slong precision,
                         hs_context *ctx);

/* Adds the number of elements of a class modulo m^precision to `count`. */
void hs_multi_add_class_size(fmpz_t count, slong order, slong precision, const hs_multi_ring *ring,
                             hs_context *ctx);

/* Appends a node with no roots yet, and returns its index. */
slong hs_multi_tree_push(hs_multi_tree *tree, slong parent, slong depth, slong precision,
                         const hs_poly *digit);

#endif
