/* `roots` beside SageMath's Alekhnovich algorithm and PARI's polrootspadic, on the same input. */
#include <math.h>
#include <stdlib.h>

#include "tests/bench/harness.h"
#include "tests/bench/workload.h"

enum {
    CAP_SECONDS = 120
};

static void write_sage_script(FILE *script, const workload *w)
{
    fprintf(script,
            "import time\nfrom sage.all import GF, PolynomialRing\n"
            "R = PolynomialRing(GF(%lu), 'x')\nrows = [",
            w->scalars.word.n);
    for (slong j = 0; j < w->q.length; j++)
        for (slong i = 0; i < w->q.precision; i++)
            fprintf(script, "%s%lu,%s", i == 0 ? "[" : "", *(ulong *)hs_poly_entry(&w->q, j, i),
                    i == w->q.precision - 1 ? "],\n" : "");
    fprintf(script,
            "]\nQ = PolynomialRing(R, 'y')([R(row) for row in rows])\nD = %ld\n"
            "start = time.perf_counter()\n"
            "roots = R._alekhnovich(Q, D, precision=D, dc_threshold=0)\n"
            "print('result', 1000 * (time.perf_counter() - start), len(roots))\n",
            w->q.precision);
}

static void write_pari_script(FILE *script, const workload *w)
{
    fputs("f = Polrev([", script);
    for (slong j = 0; j < w->q.length; j++) {
        fputs(j == 0 ? "" : ",", script);
        fmpz_fprint(script, hs_poly_coeff(&w->q, j));
    }
    fprintf(script,
            "]);\nstart = getwalltime();\nroots = polrootspadic(f, %lu, %ld);\n"
            "print(\"result \", getwalltime() - start, \" \", #roots);\nquit\n",
            fmpz_get_ui(w->ring.prime), w->q.precision);
}

static void print_row(workload_family family, slong degree, slong precision, const char *target)
{
    workload w;
    char *text = NULL, expected[32];
    size_t size = 0;
    workload_init(&w, family, degree, precision, family == PADIC ? 73 : WORKLOAD_PRIME);
    FILE *script = open_memstream(&text, &size);
    (family == PADIC ? write_pari_script : write_sage_script)(script, &w);
    fclose(script);
    snprintf(expected, sizeof expected, "%ld", w.expected.count);
    double peer =
        bench_peer(family == PADIC ? BENCH_PARI : BENCH_SAGE, text, expected, CAP_SECONDS);
    double own = time_roots(&w.q, &w.expected, HS_ROOTS_AUTO, false).seconds;
    printf("| %s %ld %ld | %s | %s | %s |", family_names[family], degree, precision,
           family == PADIC ? "PARI/GP" : "SageMath", bench_time_text(peer), bench_time_text(own));
    if (!isnan(peer))
        printf(" %s%.*f×", isinf(peer) ? "over " : "", peer < 10 * own,
               fmin(peer, CAP_SECONDS) / own);
    printf(" | %s |\n", target);
    free(text);
    workload_clear(&w);
}

static void roots_peers(void)
{
    puts("| workload | peer | its time | Hensel | speed-up | target |\n"
         "| --- | --- | --- | --- | --- | --- |");
    for (workload_family family = SPLIT; family <= MULTIPLE; family++)
        print_row(family, family == COMB ? 32 : 64, 1024, "");
    print_row(PADIC, 1280, 100, "50×");
    print_row(PADIC, 64, 2000, "2×");
}
PEER_BENCH(roots_peers)
