/* The speed of `polynomial_roots`. */
#include "tests/bench/coding_jobs.h"
#include "tests/bench/harness.h"

#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>

/* The rings and degrees of Tables 5 to 7 of Berthomieu, Lecerf and Quintin. Their polynomials came
 * from an interpolation, and were divisible by a high power of p; these are not. */
static void blq_polynomial_roots(void)
{
    static const roots_shape shapes[] = {
        {"Zmod(103^10)[x]", 3, 29, 1, 9},    {"Zmod(211^10)[x]", 2, 116, 1, 49},
        {"Zmod(257^10)[x]", 2, 83, 1, 59},   {"Zmod(103^100)[x]", 3, 29, 1, 9},
        {"Zmod(211^100)[x]", 2, 116, 1, 49}, {"Zmod(257^100)[x]", 2, 83, 1, 59},
        {"Zmod(1409^10)[x]", 6, 43, 6, 9},   {"Zmod(1811^10)[x]", 8, 50, 8, 9},
        {"Zmod(2003^10)[x]", 10, 45, 10, 9},
    };
    puts("| table | ring | degree in y | in x | bound | roots | `auto` | `blq` |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        const roots_shape *shape = shapes + i;
        coding_job c;
        hs_poly q = {0};
        roots_job_init(&c, &q, shape);
        double digits = coding_job_time(NULL, &c, "auto"), blq = coding_job_time(NULL, &c, "blq");
        printf("| %zu | %s | %ld | %ld | %ld | %ld | %s | %s |\n", 5 + i / 3, shape->ring,
               shape->degree, shape->degree_in_x, shape->bound, shape->roots,
               bench_time_text(digits), bench_time_text(blq));
        hs_poly_clear(&q);
        coding_job_clear(&c);
    }
}
BENCH(blq_polynomial_roots)

typedef struct {
    const hs_poly *q;
    slong linear_factors;
} factoring;

static void factor_modulo_word(void *data)
{
    factoring *f = data;
    nmod_mpoly_ctx_t ring;
    nmod_mpoly_t q;
    nmod_mpoly_factor_t factors;
    nmod_mpoly_ctx_init(ring, 2, ORD_LEX, f->q->ring->storage->word.n);
    nmod_mpoly_init(q, ring);
    nmod_mpoly_factor_init(factors, ring);
    for (slong j = f->q->length - 1; j >= 0; j--)
        for (slong i = f->q->precision - 1; i >= 0; i--)
            nmod_mpoly_push_term_ui_ui(q, *(ulong *)hs_poly_entry(f->q, j, i), (ulong[]){j, i},
                                       ring);
    nmod_mpoly_combine_like_terms(q, ring);
    bench_require(nmod_mpoly_factor(factors, q, ring), "FLINT's factoring");
    f->linear_factors = 0;
    for (slong i = 0; i < factors->num; i++)
        f->linear_factors += nmod_mpoly_degree_si(factors->poly + i, 0, ring) == 1;
    nmod_mpoly_factor_clear(factors, ring);
    nmod_mpoly_clear(q, ring);
    nmod_mpoly_ctx_clear(ring);
}

static void factor_over_rationals(void *data)
{
    factoring *f = data;
    fmpq_mpoly_ctx_t ring;
    fmpq_mpoly_t q;
    fmpq_mpoly_factor_t factors;
    fmpq_mpoly_ctx_init(ring, 2, ORD_LEX);
    fmpq_mpoly_init(q, ring);
    fmpq_mpoly_factor_init(factors, ring);
    for (slong j = f->q->length - 1; j >= 0; j--)
        for (slong i = f->q->precision - 1; i >= 0; i--)
            fmpq_mpoly_push_term_fmpq_ui(q, hs_poly_entry(f->q, j, i), (ulong[]){j, i}, ring);
    fmpq_mpoly_combine_like_terms(q, ring);
    bench_require(fmpq_mpoly_factor(factors, q, ring), "FLINT's factoring");
    f->linear_factors = 0;
    for (slong i = 0; i < factors->num; i++)
        f->linear_factors += fmpq_mpoly_degree_si(factors->poly + i, 0, ring) == 1;
    fmpq_mpoly_factor_clear(factors, ring);
    fmpq_mpoly_clear(q, ring);
    fmpq_mpoly_ctx_clear(ring);
}

/* FLINT finds every factor, which is more than the roots. Its time includes copying the terms. */
static void polynomial_roots_peers(void)
{
    static const roots_shape shapes[] = {
        {"GF(1031)[x]", 3, 1167, 1, 255},
        {"GF(2^31 - 1)[x]", 16, 1024, 4, 128},
        {"GF(2^31 - 1)[x]", 32, 1024, 32, 32},
        {"GF(2^31 - 1)[x]", 8, 8192, 4, 1024},
        {"GF(2)[x]", 16, 1024, 8, 64},
        {"QQ[x]", 8, 128, 4, 16},
        {"QQ[x]", 16, 256, 16, 16},
    };
    puts("| ring | degree in y | in x | roots | of degree | Hensel | FLINT's factoring | ratio |\n"
         "| --- | --- | --- | --- | --- | --- | --- | --- |");
    for (const roots_shape *shape = shapes; shape < shapes + sizeof shapes / sizeof *shapes;
         shape++) {
        coding_job c;
        hs_poly q = {0};
        roots_job_init(&c, &q, shape);
        factoring f = {.q = &q};
        double ours = coding_job_time(NULL, &c, "auto");
        double theirs = bench_best(
            q.ring->storage->kind == HS_WORD ? factor_modulo_word : factor_over_rationals, &f);
        bench_require(f.linear_factors == shape->roots, "FLINT's linear factors");
        printf("| %s | %ld | %ld | %ld | %ld | %s | %s | %.1f× |\n", shape->ring, shape->degree,
               shape->degree_in_x, shape->roots, shape->bound, bench_time_text(ours),
               bench_time_text(theirs), theirs / ours);
        hs_poly_clear(&q);
        coding_job_clear(&c);
    }
}
PEER_BENCH(polynomial_roots_peers)
