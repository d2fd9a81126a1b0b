/* The kinds roots and count over rings in several variables. */
#include "api/print.h"
#include "api/read/read.h"
#include "api/several/print.h"
#include "api/several/read.h"
#include "engine/multivariate/roots.h"

typedef bool (*solver)(hs_job *job, const hs_poly *q, const hs_multi_ring *ring);

static bool is_finite(const hs_multi_ring *ring)
{
    return !fmpz_is_zero(ring->base->prime);
}

static bool check_classes(hs_job *job, const hs_root_set *set, const hs_poly *q,
                          const hs_multi_ring *ring)
{
    return !job->verify || hs_multi_roots_verify(set, q, job->precision, ring) ||
           hs_fail(&job->ctx, HS_INTERNAL, "a root class failed its verification");
}

static bool find_classes(hs_root_set *set, fmpz_t count, hs_job *job, const hs_poly *q,
                         const hs_multi_ring *ring)
{
    hs_solve_begin(job);
    hs_multi_roots(set, q, job->precision, job->algorithm, ring, &job->ctx);
    if (is_finite(ring))
        hs_multi_set_count(count, set, job->precision, ring, &job->ctx);
    return hs_solve_end(job) && check_classes(job, set, q, ring);
}

static void write_classes(hs_job *job, const hs_root_set *set, const hs_multi_ring *ring)
{
    hs_output *out = &job->out;
    hs_write_array(out, "roots");
    for (slong i = 0; i < set->count && !out->full; i++) {
        const hs_root_class *class = set->classes + i;
        hs_write_object(out, NULL);
        hs_write_multi_element(job, "center", &class->center, ring);
        hs_write_integer(out, "order", class->order);
        if (class->order == 0)
            hs_write_null(out, "multiplicity");
        else
            hs_write_integer(out, "multiplicity", class->multiplicity);
        hs_write_multi_class(job, "text", &class->center, ring);
        hs_write_object_end(out);
    }
    hs_write_array_end(out);
}

static bool solve_roots(hs_job *job, const hs_poly *q, const hs_multi_ring *ring)
{
    hs_root_set set = {0};
    fmpz_t count;
    fmpz_init(count);
    bool solved = find_classes(&set, count, job, q, ring);
    if (solved)
        write_classes(job, &set, ring);
    if (solved && is_finite(ring))
        hs_write_fmpz(&job->out, "count", count);
    fmpz_clear(count);
    hs_root_set_clear(&set);
    return solved;
}

static void write_tree(hs_job *job, const hs_multi_tree *tree, const hs_multi_ring *ring)
{
    hs_output *out = &job->out;
    hs_write_array(out, "tree");
    for (slong i = 0; i < tree->count && !out->full; i++) {
        const hs_multi_node *node = tree->nodes + i;
        hs_write_object(out, NULL);
        if (node->parent < 0)
            hs_write_null(out, "parent");
        else
            hs_write_integer(out, "parent", node->parent);
        hs_write_integer(out, "depth", node->depth);
        hs_write_integer(out, "precision", node->precision);
        hs_write_multi_element(job, "digit", &node->digit, ring);
        hs_write_integer(out, "simple_roots", node->simple_roots);
        hs_write_integer(out, "full_roots", node->full_roots);
        hs_write_fmpz(out, "solutions", &node->solutions);
        hs_write_object_end(out);
    }
    hs_write_array_end(out);
}

/* A count has nothing to substitute, so the classes are found as well, and verified. */
static bool check_count(hs_job *job, const fmpz_t count, const hs_poly *q,
                        const hs_multi_ring *ring)
{
    if (!job->verify)
        return true;
    hs_context uncounted = {0};
    hs_root_set set = {0};
    fmpz_t expected;
    fmpz_init(expected);
    hs_multi_roots(&set, q, job->precision, HS_ROOTS_AUTO, ring, &uncounted);
    hs_multi_set_count(expected, &set, job->precision, ring, &uncounted);
    bool right = check_classes(job, &set, q, ring) &&
                 (fmpz_equal(count, expected) ||
                  hs_fail(&job->ctx, HS_INTERNAL, "the count differs from that of the classes"));
    fmpz_clear(expected);
    hs_root_set_clear(&set);
    return right;
}

static bool solve_count(hs_job *job, const hs_poly *q, const hs_multi_ring *ring)
{
    if (!is_finite(ring))
        return hs_job_refuse(job, "unsupported", "ring", "counting needs a finite residue field");
    bool wants_tree = hs_job_flag(job, "tree");
    hs_multi_tree tree = {0};
    hs_root_set set = {0};
    fmpz_t count;
    fmpz_init(count);
    bool solved;
    if (job->algorithm == HS_ROOTS_AUTO || wants_tree) {
        hs_solve_begin(job);
        hs_multi_count_roots(count, wants_tree ? &tree : NULL, q, job->precision, ring, &job->ctx);
        solved = hs_solve_end(job) && check_count(job, count, q, ring);
    } else {
        solved = find_classes(&set, count, job, q, ring);
    }
    if (solved)
        hs_write_fmpz(&job->out, "count", count);
    if (solved && wants_tree)
        write_tree(job, &tree, ring);
    fmpz_clear(count);
    hs_root_set_clear(&set);
    hs_multi_tree_clear(&tree);
    return solved;
}

static bool run(hs_job *job, solver solve)
{
    slong variables = hs_spec_dimension(&job->spec) - 1, precision = FLINT_MAX(job->precision, 1);
    if (!hs_job_fits(job, "an element of the ring",
                     hs_multi_element_size(variables, precision) *
                         hs_digit_words(job->ring.local, 0)))
        return false;
    hs_multi_ring ring;
    hs_multi_ring_init(&ring, job->ring.local, variables, precision);
    hs_poly q = {0};
    bool solved = hs_read_polynomial_in_several_variables(&q, job, &ring) && solve(job, &q, &ring);
    hs_poly_clear(&q);
    hs_multi_ring_clear(&ring);
    return solved;
}

bool hs_run_roots_in_several_variables(hs_job *job)
{
    return run(job, solve_roots);
}

bool hs_run_count_in_several_variables(hs_job *job)
{
    return run(job, solve_count);
}
