/* The speed, growth and memory of `roots`. */
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "engine/kernel/kernel.h"
#include "tests/bench/harness.h"
#include "tests/bench/workload.h"

#define PRIME UWORD(2147483647)

static double status_bytes(const char *name)
{
    char text[8192] = "";
    FILE *status = fopen("/proc/self/status", "r");
    bench_require(status && fread(text, 1, sizeof text - 1, status) > 0, "/proc/self/status");
    fclose(status);
    const char *line = strstr(text, name);
    return line ? 1024 * strtod(line + strlen(name), NULL) : 0;
}

/* The process's peak resident memory from here on. */
static void reset_peak_memory(void)
{
    malloc_trim(0);
    FILE *file = fopen("/proc/self/clear_refs", "w");
    bench_require(file && fputs("5", file) >= 0 && fclose(file) == 0, "resetting peak memory");
}

static void print_header(void)
{
    puts("| workload | prime | time | M | in M | all cores, in M | peak memory | products | "
         "coefficients multiplied |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- |");
}

static double print_row(workload_family family, slong degree, slong precision, ulong prime)
{
    workload w;
    workload_init(&w, family, degree, precision, prime);
    reset_peak_memory();
    timing alone = time_roots(&w.q, &w.expected, HS_ROOTS_AUTO, false);
    double peak = status_bytes("VmHWM:");
    timing shared = time_roots(&w.q, &w.expected, HS_ROOTS_AUTO, true);
    bench_require(!memcmp(&alone.counters, &shared.counters, sizeof(hs_counters)), "the counters");
    double unit = time_flint_product(degree * precision, prime);
    printf("| %s %ld %ld | %lu | %s | %s | %.1f | %.1f | %.0f MB | %ld | %ld |\n",
           family_names[family], degree, precision, prime, bench_time_text(alone.seconds),
           bench_time_text(unit), alone.seconds / unit, shared.seconds / unit, peak / 1e6,
           alone.counters.multiplications, alone.counters.multiplied_coefficients);
    workload_clear(&w);
    return alone.seconds;
}

static void print_families(ulong prime)
{
    for (workload_family family = SPLIT; family <= MULTIPLE; family++)
        if (prime > 2 || family == CLUSTERED || family == COMB)
            print_row(family, family == COMB ? 32 : 64, 1024, prime);
}

static void roots(void)
{
    print_header();
    print_families(PRIME);
    print_row(PADIC, 1280, 100, 73);
    print_row(PADIC, 64, 2000, 73);
}
BENCH(roots)

static void other_primes(void)
{
    print_header();
    print_families(65537);
    print_families((UWORD(1) << 61) - 1);
    print_families(2);
}
BENCH(other_primes)

static void other_sizes(void)
{
    print_header();
    print_row(SPLIT, 75, 1100, 1000000007);
    print_row(CLUSTERED, 32, 2900, 1000000007);
    print_row(COMB, 37, 1500, 1000000007);
    print_row(MULTIPLE, 80, 777, 1000000007);
    print_row(SPLIT, 256, 4096, PRIME);
}
BENCH(other_sizes)

static void growth(void)
{
    puts("| workload | time | times the first |\n| --- | --- | --- |");
    for (workload_family family = SPLIT; family <= MULTIPLE; family++) {
        double first = 0;
        for (slong scale = 1; scale <= 4; scale *= 2) {
            workload w;
            slong precision = 1024 * scale * (family == COMB ? scale : 1);
            workload_init(&w, family, 32 * scale, precision, PRIME);
            double seconds = time_roots(&w.q, &w.expected, HS_ROOTS_AUTO, false).seconds;
            first = scale == 1 ? seconds : first;
            printf("| %s %ld %ld | %s | %.1f |\n", family_names[family], 32 * scale, precision,
                   bench_time_text(seconds), seconds / first);
            workload_clear(&w);
        }
    }
}
BENCH(growth)

/* Doubling either size would multiply quadratic work by 4. */
static void nrs_growth(void)
{
    const slong sizes[][2] = {{16, 256}, {32, 256},  {64, 256}, {128, 256},
                              {16, 512}, {16, 1024}, {16, 2048}};
    puts("| workload | coefficients multiplied | per input coefficient | time |\n"
         "| --- | --- | --- | --- |");
    for (int i = 0; i < 7; i++) {
        workload w;
        workload_init(&w, SPLIT, sizes[i][0], sizes[i][1], PRIME);
        timing t = time_roots(&w.q, &w.expected, HS_ROOTS_NRS, false);
        printf("| split %ld %ld | %ld | %ld | %s |\n", sizes[i][0], sizes[i][1],
               t.counters.multiplied_coefficients,
               t.counters.multiplied_coefficients / (sizes[i][0] * sizes[i][1]),
               bench_time_text(t.seconds));
        workload_clear(&w);
    }
}
BENCH(nrs_growth)

static void small_jobs(void)
{
    const struct {
        workload_family family;
        slong degree, precision;
    } jobs[] = {{SPLIT, 1, 1},       {SPLIT, 2, 2},      {SPLIT, 2, 4},     {SPLIT, 3, 8},
                {SPLIT, 8, 3},       {SPLIT, 8, 32},     {CLUSTERED, 2, 8}, {CLUSTERED, 4, 16},
                {CLUSTERED, 16, 64}, {COMB, 3, 9},       {COMB, 10, 100},   {MULTIPLE, 16, 2},
                {MULTIPLE, 16, 8},   {MULTIPLE, 16, 40}, {PADIC, 2, 3},     {PADIC, 4, 10},
                {PADIC, 20, 5},      {PADIC, 200, 2}};
    puts("| workload | auto | roth-ruckenstein | blq | alekhnovich | nrs | auto / best |\n"
         "| --- | --- | --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        workload w;
        workload_init(&w, jobs[i].family, jobs[i].degree, jobs[i].precision,
                      jobs[i].family == PADIC ? 73 : PRIME);
        printf("| %s %ld %ld |", family_names[jobs[i].family], jobs[i].degree, jobs[i].precision);
        double seconds[HS_ROOTS_NRS + 1], best = 1e9;
        for (hs_roots_algorithm a = HS_ROOTS_AUTO; a <= HS_ROOTS_NRS; a++) {
            seconds[a] = time_roots(&w.q, &w.expected, a, false).seconds;
            best = a == HS_ROOTS_AUTO ? best : FLINT_MIN(best, seconds[a]);
            printf(" %s |", bench_time_text(seconds[a]));
        }
        printf(" %.2f |\n", seconds[HS_ROOTS_AUTO] / best);
        workload_clear(&w);
    }
}
BENCH(small_jobs)

typedef struct {
    ulong *words; /* two factors, then the product */
    slong length;
    nmod_t modulus;
} product;

static void run_kernel(void *data)
{
    const product *p = data;
    hs_kernel_mul_words(&(hs_window){p->words + 2 * p->length, 0, 2 * p->length - 1, 1, 1},
                        &(hs_grid){p->words, p->length, 1, 1},
                        &(hs_grid){p->words + p->length, p->length, 1, 1}, p->modulus,
                        &(hs_context){0});
}

static void kernel(void)
{
    const char *names[] = {"none", "avx2", "avx512"};
    const slong lengths[] = {16, 32, 256, 4096, 65536, 1 << 20};
    flint_rand_t state;
    flint_rand_init(state);
    puts("| length, modulo 2^31 - 1 | FLINT | AVX2 | AVX-512 |\n| --- | --- | --- | --- |");
    for (int i = 0; i < 6; i++) {
        product p = {.words = _nmod_vec_init(6 * lengths[i]), .length = lengths[i]};
        ulong *found = p.words + 2 * p.length, *flints = found + 2 * p.length;
        nmod_init(&p.modulus, PRIME);
        for (slong k = 0; k < 2 * p.length; k++)
            p.words[k] = n_urandint(state, PRIME);
        printf("| %ld |", p.length);
        for (int k = 0; k < 3; k++) {
            printf(" %s |", hs_kernel_use(names[k]) ? bench_time_text(bench_best(run_kernel, &p))
                                                    : "not on this CPU");
            if (k == 0)
                _nmod_vec_set(flints, found, 2 * p.length - 1);
            bench_require(_nmod_vec_equal(flints, found, 2 * p.length - 1), "a product");
        }
        puts("");
        _nmod_vec_clear(p.words);
    }
    flint_rand_clear(state);
}
BENCH(kernel)
