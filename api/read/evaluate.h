/* The parts of reading that the files of this folder share. */
#ifndef HENSEL_API_EVALUATE_H
#define HENSEL_API_EVALUATE_H

#include "api/read/read.h"
#include "api/read/value.h"

/* The names that a text may use. */
typedef enum {
    HS_SCOPE_NUMBER,     /* none */
    HS_SCOPE_SCALAR,     /* the generator */
    HS_SCOPE_ELEMENT,    /* and the ring's variables */
    HS_SCOPE_POLYNOMIAL, /* and the unknown */
    HS_SCOPE_MINPOLY,    /* one name, as the unknown */
} hs_scope;

/* The functions of this group use no FLINT. */

/* Parses text or a JSON integer. The syntax must be cleared even after a failure. */
bool hs_parse_value(hs_syntax *syntax, hs_job *job, const char *field, hs_json value,
                    hs_scope scope, bool keep_tree);
/* The same with the given unknowns, and always with a tree. */
bool hs_parse_with_unknowns(hs_syntax *syntax, hs_job *job, const char *field, hs_json value,
                            const char *const *unknowns, int count);
/* Whether this is an integer in plain digits, quoted or not; if so, its digits and its sign. */
bool hs_is_plain_integer(const char **digits, size_t *count, bool *negative, hs_json value);
/* Gives the unknown a name if it has none: the free letter of its text, or a default for "". */
bool hs_settle_unknown(hs_job *job, const char *letter);
/* Reads "unknown" and the letter of "minpoly", and presumes that an unnamed generator is a. */
bool hs_prepare_names(hs_job *job);

/* The value of a node, with its exponent and sign. Over a p-adic ring every variable stands for p,
 * and over a series ring for x, which is what the checks of O(...) in several variables need. */
bool hs_evaluate(hs_value *out, const hs_syntax *syntax, const hs_syntax_node *node,
                 hs_evaluation *e);
/* Refuses unless every m in O(m) and Mod(u, m) is zero at the job's precision. */
bool hs_check_vanishing(const hs_syntax *syntax, hs_evaluation *e);

/* Text, an integer, or an array: of entries for a polynomial, of scalars for an element. */
bool hs_evaluate_json(hs_value *out, const char *field, hs_json value, hs_scope scope,
                      hs_evaluation *e);

/* The field "minpoly", at precision 1 over a series ring. */
bool hs_read_minpoly(hs_poly *out, hs_job *job, const hs_ring *ring);

#endif
