/* What sending a large job and reading its answer add to solving it, in M: the time of one product
 * by FLINT of the size of the input. The job has 256 simple roots at precision 4096. */
#include <flint/nmod_poly.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "tests/bench/service/figures.h"

enum {
    DEGREE = 256,
    PRECISION = 4096,
    PRIME = 2147483647,
    STRIDE = 2 * PRECISION, /* y is packed as x^STRIDE */
    RUNS = 5,
};

static test_daemon d;
static mp_limb_t roots[DEGREE][PRECISION];

static void multiply_out(nmod_poly_t product, int first, int count)
{
    if (count == 1) {
        nmod_poly_set_coeff_ui(product, STRIDE, 1);
        for (int i = 0; i < PRECISION; i++)
            nmod_poly_set_coeff_ui(product, i, PRIME - roots[first][i]);
        return;
    }
    nmod_poly_t other;
    nmod_poly_init(other, PRIME);
    multiply_out(product, first, count / 2);
    multiply_out(other, first + count / 2, count / 2);
    nmod_poly_mul(product, product, other);
    nmod_poly_clear(other);
    for (slong i = 0; i < product->length; i++)
        if (i % STRIDE >= PRECISION)
            product->coeffs[i] = 0;
}

/* Root j begins with j, and is random from there on. */
static void write_job(hs_buffer *job)
{
    unsigned seed = 1;
    for (int j = 0; j < DEGREE; j++)
        for (int i = 0; i < PRECISION; i++)
            roots[j][i] = (mp_limb_t)(i ? rand_r(&seed) % PRIME : j);
    nmod_poly_t product;
    nmod_poly_init(product, PRIME);
    multiply_out(product, 0, DEGREE);
    hs_buffer_print(job, "{\"ring\":\"GF(%d)[[x]]\",\"precision\":%d,\"polynomial\":[", PRIME,
                    PRECISION);
    for (int j = 0; j <= DEGREE; j++) {
        hs_buffer_put(job, j ? ",[" : "[");
        for (int i = 0; i < PRECISION; i++)
            hs_buffer_print(job, i ? ",%lu" : "%lu",
                            nmod_poly_get_coeff_ui(product, j * STRIDE + i));
        hs_buffer_put(job, "]");
    }
    hs_buffer_put(job, "]}");
    nmod_poly_clear(product);
}

static double product_seconds(void)
{
    nmod_poly_t a, b, product;
    nmod_poly_init(a, PRIME);
    nmod_poly_init(b, PRIME);
    nmod_poly_init(product, PRIME);
    for (int i = 0; i < DEGREE * PRECISION; i++) {
        nmod_poly_set_coeff_ui(a, i, roots[i / PRECISION][i % PRECISION]);
        nmod_poly_set_coeff_ui(b, i, roots[i % DEGREE][i / DEGREE]);
    }
    double best = INFINITY;
    for (int run = 0; run < RUNS; run++) {
        double start = hs_clock();
        nmod_poly_mul(product, a, b);
        best = fmin(best, hs_clock() - start);
    }
    nmod_poly_clear(a);
    nmod_poly_clear(b);
    nmod_poly_clear(product);
    return best;
}

static void assert_roots(const json_t *found)
{
    ck_assert_uint_eq(json_array_size(found), DEGREE);
    bool seen[DEGREE] = {false};
    for (size_t n = 0; n < DEGREE; n++) {
        const json_t *center = json_at(json_array_get(found, n), "center");
        ck_assert_uint_eq(json_array_size(center), PRECISION);
        mp_limb_t j = strtoul(json_string_value(json_array_get(center, 0)), NULL, 10) % DEGREE;
        bool right = !seen[j];
        for (size_t i = 0; i < PRECISION; i++)
            right &= strtoul(json_string_value(json_array_get(center, i)), NULL, 10) == roots[j][i];
        ck_assert(seen[j] = right);
    }
}

START_TEST(a_large_job)
{
    hs_buffer job = {0};
    write_job(&job);
    double unit = product_seconds(), added[RUNS], in_worker[RUNS], solving[RUNS];
    daemon_start(&d, "");
    for (int run = 0; run < RUNS; run++) {
        const test_reply *reply = ASSERT_STATUS(http_post(&d, job.data, "/v1/jobs?wait=200"), 200);
        assert_roots(json_at(reply->json, "result.roots"));
        solving[run] = number_at(reply, "cost.solve_seconds");
        added[run] = reply->seconds - solving[run];
        in_worker[run] = number_at(reply, "cost.wall_seconds") - solving[run];
    }
    show_at_most("split 256 4096: the request", (double)job.size / 1e6, 0, "MB");
    show_at_most("  M", 1e3 * unit, 0, "ms");
    show_at_most("  solving", quantile(solving, RUNS, 0.5) / unit, 0, "M");
    show_at_most("  all else, from sending to the answer's last byte",
                 quantile(added, RUNS, 0.5) / unit, 1, "M");
    show_at_most("    of which parsing and printing in the worker",
                 quantile(in_worker, RUNS, 0.5) / unit, 0, "M");
    hs_buffer_clear(&job);
    daemon_remove(&d);
}

SUITE(large, a_large_job)
