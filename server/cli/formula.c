#include "server/cli/formula.h"

#include <stdio.h>
#include <string.h>

#include "server/cli/report.h"

enum {
    MAX_LINE = 2000,
    TERM_OVERHEAD = 8 /* about the length of " + *x^12" */
};

void hs_answer_init(hs_answer *a, const json_t *result)
{
    *a = (hs_answer){.result = result};
    const char *bracket = strrchr(hs_member_text(result, "ring"), '[');
    if (bracket)
        snprintf(a->variable, sizeof a->variable, "%.*s", (int)strcspn(bracket + 1, "],"),
                 bracket + 1);
}

/* NULL for a zero. */
static const char *coefficient_at(const json_t *coefficients, size_t i)
{
    const char *text = json_string_value(json_array_get(coefficients, i));
    return text && strcmp(text, "0") != 0 ? text : NULL;
}

/* About the length of an element when printed, but no more than is needed to rule it out. */
static size_t length_of(const json_t *element)
{
    size_t length = json_string_length(element);
    for (size_t i = 0; i < json_array_size(element) && length <= MAX_LINE; i++)
        if (coefficient_at(element, i))
            length += strlen(coefficient_at(element, i)) + TERM_OVERHEAD;
    return length;
}

static void print_power(const char *variable, long exponent)
{
    fputs(variable, stdout);
    if (exponent != 1)
        printf("^%ld", exponent);
}

static void print_term(const char *coefficient, const char *variable, long exponent, bool first)
{
    bool sum = exponent != 0 && strchr(coefficient, ' ');
    bool negative = !sum && *coefficient == '-';
    const char *size = coefficient + negative;
    fputs(first ? (negative ? "-" : "") : (negative ? " - " : " + "), stdout);
    if (exponent == 0) {
        fputs(size, stdout);
        return;
    }
    if (strcmp(size, "1") != 0)
        printf(sum ? "(%s)*" : "%s*", size);
    print_power(variable, exponent);
}

static void print_series(hs_answer *a, const json_t *coefficients, const char *variable,
                         long valuation, bool starts_sum)
{
    size_t length = 0;
    for (size_t i = 0; i < json_array_size(coefficients); i++) {
        const char *coefficient = coefficient_at(coefficients, i);
        if (!coefficient)
            continue;
        bool first = starts_sum && length == 0;
        length += strlen(coefficient) + TERM_OVERHEAD;
        if (length > MAX_LINE) {
            fputs(first ? "..." : " + ...", stdout);
            a->elided = true;
            return;
        }
        print_term(coefficient, variable, valuation + (long)i, first);
    }
    if (length == 0)
        putchar('0');
}

void hs_print_element(hs_answer *a, const json_t *element)
{
    if (!json_is_string(element)) {
        print_series(a, element, a->variable, 0, true);
        return;
    }
    bool too_long = json_string_length(element) > MAX_LINE;
    printf(too_long ? "%.60s..." : "%s", json_string_value(element));
    a->elided |= too_long;
}

void hs_print_count(hs_answer *a, const char *count)
{
    size_t digits = strlen(count);
    a->elided |= digits > MAX_LINE;
    if (digits > MAX_LINE)
        printf("%.20s...%s (%zu digits) solutions", count, count + digits - 20, digits);
    else
        printf("%s solution%s", count, strcmp(count, "1") == 0 ? "" : "s");
}

static bool is_elided(const char *text)
{
    return strstr(text, "...") != NULL;
}

static void print_text(hs_answer *a, const char *text)
{
    fputs(text, stdout);
    a->elided |= is_elided(text);
}

/* From " + O(" on, or "" for a text that is exact. */
static const char *remainder_of(const char *text)
{
    const char *remainder = strstr(text, " + O(");
    return remainder ? remainder : "";
}

void hs_print_class(hs_answer *a, const char *text, const json_t *center)
{
    if (!is_elided(text) || strncmp(text, "O(", 2) == 0 || length_of(center) > MAX_LINE) {
        print_text(a, text);
        return;
    }
    hs_print_element(a, center);
    fputs(remainder_of(text), stdout);
}

/* The text reads "x = ..., y = ... + O(T^n), where ...". */
void hs_print_branch(hs_answer *a, const json_t *branch)
{
    const char *text = hs_member_text(branch, "text"), *comma = strchr(text, ',');
    const char *equals = comma ? strchr(comma, '=') : NULL;
    const json_t *y = json_object_get(branch, "y");
    const char *gap = strstr(text, "...");
    bool is_whole_but_for_y = equals && gap && gap > equals && *remainder_of(text);
    if (!is_whole_but_for_y || length_of(y) > MAX_LINE) {
        print_text(a, text);
        return;
    }
    printf("%.*s= ", (int)(equals - text), text);
    print_series(a, y, strstr(text, "T_") ? "T_" : "T", hs_member_integer(branch, "valuation"),
                 true);
    fputs(remainder_of(text), stdout);
}

/* A series that is not zero, times a power of the unknown. */
static void print_monomials(hs_answer *a, const json_t *series, long exponent, bool first)
{
    const char *unknown = hs_member_text(a->result, "unknown");
    const char *constant = coefficient_at(series, 0);
    if (exponent == 0) {
        print_series(a, series, a->variable, 0, first);
    } else if (constant && length_of(series) == strlen(constant) + TERM_OVERHEAD) {
        print_term(constant, unknown, exponent, first);
    } else {
        fputs(first ? "(" : " + (", stdout);
        hs_print_element(a, series);
        fputs(")*", stdout);
        print_power(unknown, exponent);
    }
}

void hs_print_factor(hs_answer *a, const json_t *factor)
{
    const char *text = hs_member_text(factor, "text");
    const json_t *polynomial = json_object_get(factor, "polynomial");
    size_t length = 0;
    for (size_t j = 0; j < json_array_size(polynomial); j++)
        length += length_of(json_array_get(polynomial, j));
    if (!is_elided(text) || length > MAX_LINE) {
        print_text(a, text);
        return;
    }
    bool first = true;
    for (size_t j = json_array_size(polynomial); j-- > 0;) {
        const json_t *series = json_array_get(polynomial, j);
        if (length_of(series) > 0) {
            print_monomials(a, series, (long)j, first);
            first = false;
        }
    }
    fputs(remainder_of(text), stdout);
}
