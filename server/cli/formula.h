/* The formulas of a result, for people. A result's own `text` stops after a few terms, so these
 * write out again whatever still fits a long line. */
#ifndef HENSEL_CLI_FORMULA_H
#define HENSEL_CLI_FORMULA_H

#include <stdbool.h>

#include <jansson.h>

typedef struct {
    const json_t *result;
    char variable[64]; /* the ring's first */
    bool elided;       /* something was left out */
} hs_answer;

void hs_answer_init(hs_answer *a, const json_t *result);

/* A string, or an array of coefficients in the ring's variable. */
void hs_print_element(hs_answer *a, const json_t *element);
void hs_print_count(hs_answer *a, const char *count);
void hs_print_class(hs_answer *a, const char *text, const json_t *center);
void hs_print_branch(hs_answer *a, const json_t *branch);
void hs_print_factor(hs_answer *a, const json_t *factor);

#endif
