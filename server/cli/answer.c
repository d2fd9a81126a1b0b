/* Each kind's result, for people. */
#include <stdbool.h>
#include <string.h>

#include "server/cli/formula.h"
#include "server/cli/report.h"

enum {
    MAX_ITEMS = 200
};

static const char *plural(size_t count, const char *ending)
{
    return count == 1 ? "" : ending;
}

static void print_multiplicity(const json_t *item)
{
    if (hs_member_integer(item, "multiplicity") > 1)
        printf("   (multiplicity %ld)", hs_member_integer(item, "multiplicity"));
}

typedef void (*item_printer)(hs_answer *a, const json_t *item);

static void print_items(hs_answer *a, const json_t *items, item_printer print)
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
static void print_setting(const hs_answer *a)
{
    printf(" over %s", hs_member_text(a->result, "ring"));
    if (json_object_get(a->result, "minpoly"))
        printf(" with %s = 0", hs_member_text(a->result, "minpoly"));
    if (json_object_get(a->result, "precision"))
        printf(" at precision %ld", hs_member_integer(a->result, "precision"));
    puts(json_is_true(json_object_get(a->result, "verified")) ? ", verified" : "");
}

static void print_list(hs_answer *a, const char *member, const char *noun, const char *ending,
                       item_printer print)
{
    const json_t *items = json_object_get(a->result, member);
    printf("%zu %s%s", json_array_size(items), noun, plural(json_array_size(items), ending));
    if (json_object_get(a->result, "count")) {
        fputs(", ", stdout);
        hs_print_count(a, hs_member_text(a->result, "count"));
    }
    print_setting(a);
    print_items(a, items, print);
}

static void print_root(hs_answer *a, const json_t *root)
{
    hs_print_class(a, hs_member_text(root, "text"), json_object_get(root, "center"));
    print_multiplicity(root);
}

static void print_congruence(hs_answer *a, const json_t *root)
{
    hs_print_element(a, json_object_get(root, "center"));
    fputs(" mod ", stdout);
    hs_print_element(a, json_object_get(root, "modulus"));
}

static void print_solutions(hs_answer *a)
{
    const json_t *roots = json_object_get(a->result, "roots");
    const json_t *components = json_object_get(a->result, "components");
    hs_print_count(a, hs_member_text(a->result, "count"));
    print_setting(a);
    print_items(a, roots, print_congruence);
    bool by_component = !json_is_array(roots) && json_array_size(components) > 1;
    for (size_t i = 0; by_component && i < json_array_size(components); i++) {
        const json_t *part = json_array_get(components, i);
        printf("Modulo %s^%ld: ", hs_member_text(part, "prime"),
               hs_member_integer(part, "exponent"));
        hs_print_count(a, hs_member_text(part, "count"));
        putchar('\n');
        print_items(a, json_object_get(part, "roots"), print_root);
    }
}

/* Prints nothing if there are no elements. */
static void print_sequence(hs_answer *a, const char *title, const json_t *elements)
{
    for (size_t i = 0; i < json_array_size(elements); i++) {
        fputs(i == 0 ? title : ", ", stdout);
        hs_print_element(a, json_array_get(elements, i));
    }
}

static void print_values(hs_answer *a)
{
    const json_t *values = json_object_get(a->result, "values");
    print_sequence(a, "The smallest: ", values);
    if (json_array_size(values) > 0)
        putchar('\n');
}

static void print_node(hs_answer *a, const json_t *node)
{
    printf("%5ld %10ld %7ld %5ld  ", hs_member_integer(node, "depth"),
           hs_member_integer(node, "precision"), hs_member_integer(node, "simple_roots"),
           hs_member_integer(node, "full_roots"));
    if (json_is_integer(json_object_get(node, "parent"))) {
        fputs("digit ", stdout);
        hs_print_element(a, json_object_get(node, "digit"));
        printf(" of row %ld", hs_member_integer(node, "parent") + 1);
    } else {
        const char *prime = hs_member_text(node, "prime");
        printf("the top%s%s", *prime ? " for " : "", prime);
    }
}

static void print_tree(hs_answer *a)
{
    const json_t *tree = json_object_get(a->result, "tree");
    if (json_array_size(tree) == 0)
        return;
    puts("The counting tree, with the residue roots that end at each node:\n"
         "  depth  precision  simple  full  node");
    print_items(a, tree, print_node);
}

static void print_fixed_point(hs_answer *a)
{
    fputs("The fixed point", stdout);
    print_setting(a);
    const char *name;
    json_t *center, *solutions = json_object_get(a->result, "solutions");
    json_object_foreach (solutions, name, center) {
        printf("  %s = ", name);
        hs_print_class(a, hs_member_text(json_object_get(a->result, "text"), name), center);
        putchar('\n');
    }
}

static void print_message(hs_answer *a, const json_t *found)
{
    const json_t *positions = json_object_get(found, "error_positions");
    print_sequence(a, "message ", json_object_get(found, "message"));
    printf("   (distance %ld", hs_member_integer(found, "distance"));
    for (size_t i = 0; i < json_array_size(positions); i++)
        printf("%s%" JSON_INTEGER_FORMAT, i == 0 ? "; errors at " : ", ",
               json_integer_value(json_array_get(positions, i)));
    putchar(')');
}

static void print_ramification(hs_answer *a, const json_t *item)
{
    printf("   (e = %ld, f = %ld", hs_member_integer(item, "e"), hs_member_integer(item, "f"));
    print_sequence(a, "; characteristic exponents ",
                   json_object_get(item, "characteristic_exponents"));
    putchar(')');
    print_multiplicity(item);
}

static void print_branch(hs_answer *a, const json_t *branch)
{
    hs_print_branch(a, branch);
    print_ramification(a, branch);
}

static void print_factor(hs_answer *a, const json_t *factor)
{
    hs_print_factor(a, factor);
    print_ramification(a, factor);
}

static void print_answer(hs_answer *a, const char *kind)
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
        print_list(a, "branches", "branch", "es", print_branch);
    } else if (strcmp(kind, "factor") == 0) {
        print_list(a, "factors", "irreducible factor", "s", print_factor);
        fputs("Content: ", stdout);
        hs_print_element(a, json_object_get(result, "content"));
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
    hs_answer a;
    hs_answer_init(&a, json_object_get(document, "result"));
    print_answer(&a, hs_member_text(document, "kind"));
    print_values(&a);
    print_tree(&a);
    if (a.elided)
        puts("Some of the result is left out here; --json prints all of it.");
}
