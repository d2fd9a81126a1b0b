/* How the work of `roots` grows with its input, as tables and as a plot. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>

#include "tests/bench/harness.h"
#include "tests/bench/workload.h"

enum {
    FAMILIES = MULTIPLE + 1,
    SIZES = 3,
};

typedef struct {
    double coefficients, seconds;
} point;

/* Both axes are logarithmic: 2^15 to 2^21 coefficients, and 10 ms to 10 s. */
static double x_of(double coefficients)
{
    return 70 + 70 * (log2(coefficients) - 15);
}

static double y_of(double seconds)
{
    return 290 - 90 * (log10(seconds) + 2);
}

static void draw_axes(FILE *svg)
{
    for (int decade = -2; decade <= 1; decade++) {
        double seconds = pow(10, decade), y = y_of(seconds);
        fprintf(svg,
                "<path d='M70 %.0fH490' stroke='#ddd'/>"
                "<text x='62' y='%.0f' text-anchor='end'>%s</text>\n",
                y, y + 4, bench_time_text(seconds));
    }
    for (int bits = 15; bits <= 21; bits++)
        fprintf(svg, "<text x='%.0f' y='310' text-anchor='middle'>2^%d</text>\n", x_of(exp2(bits)),
                bits);
    fputs("<text x='280' y='332' text-anchor='middle'>degree × precision</text>\n", svg);
}

static void draw_line(FILE *svg, const point *points, int count, const char *name, int index)
{
    const char *colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#888"};
    fprintf(svg, "<polyline fill='none' stroke='%s' stroke-width='2'%s points='", colours[index],
            index == FAMILIES ? " stroke-dasharray='4'" : "");
    for (int i = 0; i < count; i++)
        fprintf(svg, "%.0f,%.0f ", x_of(points[i].coefficients), y_of(points[i].seconds));
    fprintf(svg, "'/><text x='505' y='%d' fill='%s'>%s</text>\n", 40 + 22 * index, colours[index],
            name);
}

static void write_plot(point points[FAMILIES][SIZES])
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/growth.svg", getenv("TMPDIR") ? getenv("TMPDIR") : ".");
    FILE *svg = fopen(path, "w");
    bench_require(svg != NULL, path);
    fputs("<svg xmlns='http://www.w3.org/2000/svg' width='600' height='345' font-size='13' "
          "font-family='sans-serif'>\n<rect width='600' height='345' fill='white'/>\n",
          svg);
    draw_axes(svg);
    for (int family = 0; family < FAMILIES; family++)
        draw_line(svg, points[family], SIZES, family_names[family], family);
    draw_line(svg, (point[]){{0x1p15, 0.01}, {0x1p21, 0.64}}, 2, "linear slope", FAMILIES);
    fputs("</svg>\n", svg);
    bench_require(fclose(svg) == 0, path);
    fprintf(stderr, "The plot is in %s\n", path);
}

static void growth(void)
{
    point points[FAMILIES][SIZES];
    bench_set_patience(5);
    puts("| from | to | times | growth | target |\n| --- | --- | --- | --- | --- |");
    for (workload_family family = SPLIT; family <= MULTIPLE; family++) {
        slong degree = 0, precision = 0;
        point *row = points[family];
        for (int i = 0; i < SIZES; i++) {
            workload w;
            degree = 32 << i;
            precision = 1024 << (family == COMB ? 2 * i : i);
            workload_init(&w, family, degree, precision, WORKLOAD_PRIME);
            row[i] = (point){(double)(degree * precision),
                             time_roots(&w.q, &w.expected, HS_ROOTS_AUTO, false).seconds};
            workload_clear(&w);
        }
        printf("| %s 32 1024 | %ld %ld | %s, %s, %s | %.0f× | %s |\n", family_names[family], degree,
               precision, bench_time_text(row[0].seconds), bench_time_text(row[1].seconds),
               bench_time_text(row[2].seconds), row[2].seconds / row[0].seconds,
               family == COMB ? "200×" : "40×");
    }
    write_plot(points);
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
        workload_init(&w, SPLIT, sizes[i][0], sizes[i][1], WORKLOAD_PRIME);
        timing t = time_roots(&w.q, &w.expected, HS_ROOTS_NRS, false);
        printf("| split %ld %ld | %ld | %ld | %s |\n", sizes[i][0], sizes[i][1],
               t.counters.multiplied_coefficients,
               t.counters.multiplied_coefficients / (sizes[i][0] * sizes[i][1]),
               bench_time_text(t.seconds));
        workload_clear(&w);
    }
}
BENCH(nrs_growth)
