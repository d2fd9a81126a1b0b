/* Each kind's result, for people. */
#include <stdbool.h>
#include <string.h>

#include "server/cli/report.h"

/* A line is printed whole up to this length, and beyond it as the result's own elided text. */
enum {
    MAX_LINE = 2000,
    MAX_ITEMS = 200
};

typedef struct {
    const json_t *result;
    char uniformizer[64]; /* the ring's first variable, or else its prime */
    bool elided;
} answer;

static const char *plural(size_t count, const char *ending)
{
    return count == 1 ? "" : ending;
}

static void print_count(answer *a, const json_t *owner)
{
    const char *count = hs_member_text(owner, "count");
    size_t digits = strlen(count);
    a->elided |= digits > MAX_LINE;
    if (digits > MAX_LINE)
        printf("%.20s...%s (%zu digits) solutions", count, count + digits - 20, digits);
    else
        printf("%s solution%s", count, strcmp(count, "1") == 0 ? "" : "s");
}

static int print_term(const char *coefficient, const char *variable, size_t power, bool first)
{
    bool sum = power > 0 && strchr(coefficient, ' ');
    bool negative = !sum && *coefficient == '-';
    const char *size = coefficient + negative;
    int length = printf("%s", first ? (negative ? "-" : "") : (negative ? " - " : " + "));
    if (power == 0)
        return length + printf("%s", size);
    if (strcmp(size, "1") != 0)
        length += printf(sum ? "(%s)*" : "%s*", size);
    length += printf("%s", variable);
    return power > 1 ? length + printf("^%zu", power) : length;
}

/* A string, or an array of coefficients. */
static void print_element(answer *a, const json_t *element)
{
    if (json_is_string(element)) {
        bool too_long = json_string_length(element) > MAX_LINE;
        printf(too_long ? "%.60s..." : "%s", json_string_value(element));
        a->elided |= too_long;
        return;
    }
    size_t length = 0;
    for (size_t i = 0; i < json_array_size(element); i++) {
        const json_t *coefficient = json_array_get(element, i);
        if (!json_is_string(coefficient) || strcmp(json_string_value(coefficient), "0") == 0)
            continue;
        if (length + json_string_length(coefficient) > MAX_LINE) {
            fputs(length > 0 ? " + ..." : "...", stdout);
            a->elided = true;
            return;
        }
        length += print_term(json_string_value(coefficient), a->uniformizer, i, length == 0);
    }
    if (length == 0)
        putchar('0');
}

static bool fits_a_line(const json_t *center)
{
    size_t length = json_string_length(center);
    for (size_t i = 0; i < json_array_size(center) && length <= MAX_LINE; i++)
        length += json_string_length(json_array_get(center, i)) + 8;
    return json_is_array(center) || json_is_string(center) ? length <= MAX_LINE : false;
}

static void print_text(answer *a, const json_t *item)
{
    const char *text = hs_member_text(item, "text"), *remainder = strstr(text, " + O(");
    const json_t *center = json_object_get(item, "center");
    bool elided = strstr(text, "...");
    if (elided && fits_a_line(center)) {
        print_element(a, center);
        fputs(remainder ? remainder : "", stdout);
    } else {
        fputs(text, stdout);
        a->elided |= elided;
    }
}

static void print_multiplicity(const json_t *item)
{
    if (hs_member_integer(item, "multiplicity") > 1)
        printf("   (multiplicity %ld)", hs_member_integer(item, "multiplicity"));
}

typedef void (*item_printer)(answer *a, const json_t *item);

static void print_items(answer *a, const json_t *items, item_printer print)
{
    size_t count = json_array_size(items);
    for (size_t i = 0; i < count && i < MAX_ITEMS; i++) {
        fputs("  ", stdout);
        print(a, json_array_get(items, i));
        putchar('\n');
    }
    if (count > MAX_ITEMS)
        printf("  and %zu more\n", count - MAX_ITEMS);
    a->elided |= count > MAX_ITEMS;
}

/* Ends a headline with the ring and the precision. */
static void print_setting(const answer *a)
{
    printf(" over %s", hs_member_text(a->result, "ring"));
    if (json_object_get(a->result, "minpoly"))
        printf(" with %s = 0", hs_member_text(a->result, "minpoly"));
    if (json_object_get(a->result, "precision"))
        printf(" at precision %ld", hs_member_integer(a->result, "precision"));
    puts(json_is_true(json_object_get(a->result, "verified")) ? ", verified" : "");
}

static void print_list(answer *a, const char *member, const char *noun, const char *ending,
                       item_printer print)
{
    const json_t *items = json_object_get(a->result, member);
    printf("%zu %s%s", json_array_size(items), noun, plural(json_array_size(items), ending));
    if (json_object_get(a->result, "count")) {
        fputs(", ", stdout);
        print_count(a, a->result);
    }
    print_setting(a);
    print_items(a, items, print);
}

static void print_root(answer *a, const json_t *root)
{
    print_text(a, root);
    print_multiplicity(root);
}

static void print_congruence(answer *a, const json_t *root)
{
    print_element(a, json_object_get(root, "center"));
    fputs(" mod ", stdout);
    print_element(a, json_object_get(root, "modulus"));
}

static void print_solutions(answer *a)
{
    const json_t *roots = json_object_get(a->result, "roots");
    const json_t *components = json_object_get(a->result, "components");
    print_count(a, a->result);
    print_setting(a);
    print_items(a, roots, print_congruence);
    bool by_component = !json_is_array(roots) && json_array_size(components) > 1;
    for (size_t i = 0; by_component && i < json_array_size(components); i++) {
        const json_t *part = json_array_get(components, i);
        printf("Modulo %s^%ld: ", hs_member_text(part, "prime"),
               hs_member_integer(part, "exponent"));
        print_count(a, part);
        putchar('\n');
        print_items(a, json_object_get(part, "roots"), print_root);
    }
}

static void print_values(answer *a)
{
    const json_t *values = json_object_get(a->result, "values");
    for (size_t i = 0; i < json_array_size(values); i++) {
        fputs(i == 0 ? "The smallest: " : ", ", stdout);
        print_element(a, json_array_get(values, i));
    }
    if (json_array_size(values) > 0)
        putchar('\n');
}

static void print_tree(answer *a)
{
    const json_t *tree = json_object_get(a->result, "tree");
    if (tree)
        printf("The counting tree has %zu node%s.\n", json_array_size(tree),
               plural(json_array_size(tree), "s"));
    a->elided |= tree != NULL;
}

static void print_fixed_point(answer *a)
{
    fputs("The fixed point", stdout);
    print_setting(a);
    const char *name;
    json_t *center, *solutions = json_object_get(a->result, "solutions");
    json_object_foreach (solutions, name, center) {
        printf("  %s = ", name);
        print_element(a, center);
        printf(" + O(%s^%ld)\n", a->uniformizer, hs_member_integer(a->result, "precision"));
    }
}

static void print_message(answer *a, const json_t *found)
{
    const json_t *message = json_object_get(found, "message");
    for (size_t i = 0; i < json_array_size(message); i++) {
        fputs(i == 0 ? "message " : ", ", stdout);
        print_element(a, json_array_get(message, i));
    }
    printf("   (distance %ld)", hs_member_integer(found, "distance"));
}

static void print_ramified(answer *a, const json_t *item)
{
    print_text(a, item);
    printf("   (e = %ld, f = %ld)", hs_member_integer(item, "e"), hs_member_integer(item, "f"));
    print_multiplicity(item);
}

static void print_answer(answer *a, const char *kind)
{
    const json_t *result = a->result;
    if (strcmp(kind, "count") == 0 || json_object_get(result, "components")) {
        print_solutions(a);
    } else if (strcmp(kind, "roots") == 0 || json_object_get(result, "count")) {
        print_list(a, "roots", "root class", "es", print_root);
    } else if (json_object_get(result, "roots")) {
        print_list(a, "roots", "root", "s", print_root);
    } else if (strcmp(kind, "recursive") == 0) {
        print_fixed_point(a);
    } else if (strcmp(kind, "decode") == 0) {
        printf("Within distance %ld: ", hs_member_integer(result, "errors"));
        print_list(a, "messages", "codeword", "s", print_message);
    } else if (strcmp(kind, "puiseux") == 0) {
        print_list(a, "branches", "branch", "es", print_ramified);
    } else if (strcmp(kind, "factor") == 0) {
        print_list(a, "factors", "irreducible factor", "s", print_ramified);
        fputs("Content: ", stdout);
        print_element(a, json_object_get(result, "content"));
        putchar('\n');
    } else if (strcmp(kind, "genus") == 0) {
        printf("Genus %ld%s", hs_member_integer(result, "genus"),
               json_is_false(json_object_get(result, "proven")) ? " (not proven)" : "");
        print_setting(a);
    } else { /* a newer daemon's */
        a->elided = true;
    }
}

void hs_report_result(const json_t *document)
{
    answer a = {.result = json_object_get(document, "result"), .uniformizer = "p"};
    const char *ring = hs_member_text(a.result, "ring");
    const char *bracket = strrchr(ring, strchr(ring, '[') ? '[' : '(');
    size_t length = bracket ? strcspn(bracket + 1, "],^)") : 0;
    if (length > 0 && length < sizeof a.uniformizer)
        snprintf(a.uniformizer, sizeof a.uniformizer, "%.*s", (int)length, bracket + 1);

    print_answer(&a, hs_member_text(document, "kind"));
    print_values(&a);
    print_tree(&a);
    if (a.elided)
        puts("Some of the result is left out here; --json prints all of it.");
}
