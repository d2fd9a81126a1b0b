/* The counting paper's values, and what a count leaves undone. */
#include "engine/roots/roots.h"
#include "tests/support/suite.h"

typedef struct {
    hs_scalars integers;
    hs_ring ring;
    hs_poly q;
    fmpz_t count;
} problem;

static void problem_init(problem *p, slong prime, slong precision, const slong *coefficients,
                         slong length)
{
    *p = (problem){0};
    hs_scalars_init_integers(&p->integers);
    hs_ring_init_padic(&p->ring, (fmpz_t){prime}, &p->integers);
    hs_poly_zeros(&p->q, &p->ring, length, precision);
    for (slong j = 0; j < length; j++)
        hs_scalar_set_si(hs_poly_coeff(&p->q, j), coefficients[j],
                         hs_ring_scalars(&p->ring, precision));
}

static void problem_clear(problem *p)
{
    fmpz_clear(p->count);
    hs_poly_clear(&p->q);
    hs_ring_clear(&p->ring);
    hs_scalars_clear(&p->integers);
}

/* Example 3.2: (y - 1)^2 (y - 2)^3 modulo 17^100. */
START_TEST(the_papers_tree_has_83_nodes)
{
    problem p;
    hs_count_tree tree = {0};
    hs_context ctx = {0};
    problem_init(&p, 17, 100, (slong[]){-8, 28, -38, 25, -8, 1}, 6);
    hs_count_roots(p.count, &tree, &p.q, 100, &ctx);
    ck_assert_int_eq(tree.count, 83);
    ck_assert_int_eq(ctx.counters.max_depth, 49);
    char *count = fmpz_get_str(NULL, 10, p.count);
    ck_assert_str_eq(
        count,
        "1620424537653706124196923258781575759359875675913436470380245486276378993995166018");
    flint_free(count);
    hs_count_tree_clear(&tree);
    problem_clear(&p);
}

START_TEST(a_count_lifts_no_simple_root)
{
    problem p;
    hs_context ctx = {0};
    problem_init(&p, 7, 5000, (slong[]){-2, 0, 1}, 3);
    hs_count_roots(p.count, NULL, &p.q, 5000, &ctx);
    ck_assert(fmpz_equal_ui(p.count, 2));
    ck_assert_int_eq(ctx.counters.hensel_steps, 0);
    ck_assert_int_lt(ctx.counters.multiplied_coefficients, 100);
    problem_clear(&p);
}

SUITE(counting, the_papers_tree_has_83_nodes, a_count_lifts_no_simple_root)
