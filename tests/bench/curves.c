/* The genus, Puiseux expansions and analytic factors of plane curves. */
#include <math.h>
#include <stdlib.h>

#include "tests/bench/harness.h"

enum {
    PRIME = 32003,
    PEER_CAP = 25, /* seconds */
};

typedef enum {
    GENUS,
    PUISEUX,
    FACTOR,
} curve_kind;

static const char *const KIND_NAMES[] = {"genus", "puiseux", "factor"};

/* `answer` is the genus, or else the number of roots in the ramified branches. `target` is the
 * least wanted ratio of Singular's time, or of the cap, to ours. */
typedef struct {
    curve_kind kind;
    int characteristic;
    const char *polynomial;
    long answer;
    int precision, target;
} curve_job;

static const curve_job SINGULAR_POINTS[] = {
    {GENUS, PRIME, "y^49 + (y - x^24)^2", 540, 0, 100},
    {GENUS, 0, "y^49 + (y - x^24)^2", 540, 0, 1},
    {GENUS, PRIME, "(y^3 - x^2 + x^9)^2 - (y^3 - x^2)^5", 49, 0, 100},
    {GENUS, 0, "(y^3 - x^2 + x^9)^2 - (y^3 - x^2)^5", 49, 0, 25},
    {GENUS, 0, "(y^3 - x^2 + x^15)^2 - (y^3 - x^2)^9", 172, 0, 25},
    {PUISEUX, 0, "(y^3 - x^2 + x^12)^2 - (y^3 - x^2)^8", 6, 0, 30},
};

/* Dense, or singular away from the origin, or long. */
static const curve_job OTHER_CURVES[] = {
    {GENUS, PRIME, "(x + y + 1)^25 + (x + y + 1 - (x - y + 2)^12)^2", 126, 0, 0},
    {GENUS, 0, "(x + y + 1)^25 + (x + y + 1 - (x - y + 2)^12)^2", 126, 0, 0},
    {GENUS, 0, "(x + 2*y + 1)^40 + (3*x - y)^40 + (x + y - 5)^40", 741, 0, 0},
    {GENUS, 2, "y^64 + y + x^65", 2016, 0, 0},
    {PUISEUX, 0, "(y^3 - x^2 + x^24)^2 - (y^3 - x^2)^16", 6, 0, 0},
    {PUISEUX, PRIME, "y^2 - x^3 - x^4*y^5", 5, 100000, 0},
    {FACTOR, PRIME, "(y^3 - x^2 + x^24)^2 - (y^3 - x^2)^16", 6, 2000, 0},
    {FACTOR, 0, "(y^3 - x^2 + x^12)^2 - (y^3 - x^2)^8", 6, 200, 0},
};

static long member(const json_t *object, const char *key)
{
    return (long)json_integer_value(json_object_get(object, key));
}

static long answer_of(const json_t *result, curve_kind kind)
{
    if (kind == GENUS)
        return member(result, "genus");
    const json_t *parts = json_object_get(result, kind == PUISEUX ? "branches" : "factors");
    long roots = 0;
    for (size_t i = 0; i < json_array_size(parts); i++) {
        const json_t *part = json_array_get(parts, i);
        roots += member(part, "e") > 1 ? member(part, "e") * member(part, "f") : 0;
    }
    return roots;
}

static const char *field_of(const curve_job *job)
{
    static char name[32];
    snprintf(name, sizeof name, job->characteristic ? "GF(%d)" : "QQ", job->characteristic);
    return name;
}

static double time_job(const curve_job *job, const char *algorithm)
{
    json_t *request = json_pack("{ss, so, ss, ss}", "kind", KIND_NAMES[job->kind], "ring",
                                json_sprintf("%s[x]", field_of(job)), "polynomial", job->polynomial,
                                "algorithm", algorithm);
    if (job->precision)
        json_object_set_new(request, "precision", json_integer(job->precision));
    char *text = json_dumps(request, 0);
    json_t *result;
    double seconds = bench_job(&result, text);
    bench_require(answer_of(result, job->kind) == job->answer, text);
    json_decref(result);
    json_decref(request);
    free(text);
    return seconds;
}

static void print_job(const curve_job *job)
{
    printf("| `%s` of `%s` over %s", KIND_NAMES[job->kind], job->polynomial, field_of(job));
    if (job->precision)
        printf(", precision %d", job->precision);
    printf(" |");
}

static void curves(void)
{
    puts("| job | auto | pw | duval |\n| --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof SINGULAR_POINTS / sizeof *SINGULAR_POINTS; i++) {
        print_job(SINGULAR_POINTS + i);
        for (const char *const *name = (const char *const[]){"auto", "pw", "duval", NULL}; *name;
             name++)
            printf(" %s |", bench_time_text(time_job(SINGULAR_POINTS + i, *name)));
        puts("");
    }
    puts("\n| job | auto |\n| --- | --- |");
    for (size_t i = 0; i < sizeof OTHER_CURVES / sizeof *OTHER_CURVES; i++) {
        print_job(OTHER_CURVES + i);
        printf(" %s |\n", bench_time_text(time_job(OTHER_CURVES + i, "auto")));
    }
}
BENCH(curves)

/* Singular expands only the branches through the origin, here the ramified ones. It lists each as
 * a series and its ramification index. */
static double time_singular(const curve_job *job)
{
    static const char *const scripts[][3] = {
        [GENUS] = {"normal.lib", "int answer = genus(ideal(f));", ""},
        [PUISEUX] = {"puiseuxexpansions.lib", "list branches = puiseux(f, -1, 1);",
                     "int answer; for (int i = 1; i <= size(branches); i++) "
                     "{ answer = answer + branches[i][2]; }"},
    };
    const char *const *parts = scripts[job->kind];
    char script[1024], expected[32];
    snprintf(script, sizeof script,
             "LIB \"%s\"; ring r = %d, (x, y), dp; poly f = %s;\n"
             "int start = timer; %s int elapsed = timer - start;\n"
             "%s print(\"result \" + string(elapsed) + \" \" + string(answer)); quit;\n",
             parts[0], job->characteristic, job->polynomial, parts[1], parts[2]);
    snprintf(expected, sizeof expected, "%ld", job->answer);
    return bench_peer(BENCH_SINGULAR, script, expected, PEER_CAP);
}

static void curves_against_singular(void)
{
    printf("Singular is stopped after %d s.\n\n", PEER_CAP);
    puts("| job | Hensel | Singular | ratio | target |\n| --- | --- | --- | --- | --- |");
    for (size_t i = 0; i < sizeof SINGULAR_POINTS / sizeof *SINGULAR_POINTS; i++) {
        const curve_job *job = SINGULAR_POINTS + i;
        double ours = time_job(job, "auto"), theirs = time_singular(job);
        print_job(job);
        printf(" %s | %s | ", bench_time_text(ours), bench_time_text(theirs));
        if (!isnan(theirs))
            printf("%s%.0f×", isinf(theirs) ? "over " : "", fmin(theirs, PEER_CAP) / ours);
        printf(" | %d× |\n", job->target);
    }
}
PEER_BENCH(curves_against_singular)
