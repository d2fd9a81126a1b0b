/* Tables 1 to 4 of Berthomieu, Lecerf and Quintin: s random linear factors times a random
 * polynomial, of degree d in all, modulo 73^n. */
#include <math.h>

#include "tests/bench/harness.h"
#include "tests/bench/workload.h"

enum {
    PRIME = 73,
    LEAST_DEGREE = 20,
    COLUMNS = 7,
};

/* A row ends after a run of more than this many seconds, which keeps the tables to a minute. */
static const double LAST_RUN_SECONDS = 1;

static void print_row(slong precision, bool has_half, hs_roots_algorithm algorithm)
{
    const char *names[] = {"auto", "Algorithm 1", "Algorithm 5"};
    printf("| %ld | %s | %s |", precision, has_half ? "d/2" : "√d", names[algorithm]);
    double seconds[COLUMNS];
    int done = 0;
    for (; done < COLUMNS && (done < 2 || seconds[done - 1] < LAST_RUN_SECONDS); done++) {
        slong degree = (slong)LEAST_DEGREE << done;
        slong roots = has_half ? degree / 2 : (slong)n_sqrt(degree);
        workload w;
        hs_poly cofactor = {0};
        flint_rand_t state;
        flint_rand_init(state);
        workload_init(&w, PADIC, roots, precision, PRIME);
        hs_poly_random(&cofactor, &w.ring, degree - roots + 1, precision, state);
        hs_poly_mul(&w.q, &w.q, &cofactor, precision, &(hs_context){0});
        /* The cofactor has roots too, so another algorithm gives the answer to expect. */
        hs_roots(&w.expected, &w.q, precision,
                 algorithm == HS_ROOTS_AUTO ? HS_ROOTS_ALEKHNOVICH : HS_ROOTS_AUTO,
                 &(hs_context){0});
        seconds[done] = time_roots(&w.q, &w.expected, algorithm, false).seconds;
        printf(" %s |", bench_time_text(seconds[done]));
        hs_poly_clear(&cofactor);
        workload_clear(&w);
        flint_rand_clear(state);
    }
    for (int column = done; column < COLUMNS; column++)
        printf(" |");
    printf(" %.1f |\n", log2(seconds[done - 1] / seconds[0]) / (done - 1));
}

static void blq_tables(void)
{
    bench_set_patience(0.1);
    puts("| n | s | algorithm | d = 20 | 40 | 80 | 160 | 320 | 640 | 1280 | exponent of d |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
    for (slong precision = 10; precision <= 100; precision *= 10)
        for (int has_half = 1; has_half >= 0; has_half--) {
            print_row(precision, has_half, HS_ROOTS_ROTH_RUCKENSTEIN);
            print_row(precision, has_half, HS_ROOTS_BLQ);
            print_row(precision, has_half, HS_ROOTS_AUTO);
        }
}
BENCH(blq_tables)
