/* Running jobs as the service does, and comparing their answers. */
#ifndef HENSEL_TESTS_API_JOBS_H
#define HENSEL_TESTS_API_JOBS_H

#include <jansson.h>

#include "api/api.h"
#include "tests/support/suite.h"

/* The result of a job, or {"error": {"code", "detail", "field", "position", "on_submission"}}.
 * The caller releases it with json_decref. */
json_t *test_solve(const char *job);
json_t *test_solve_bytes(const char *body, size_t size, const hs_limits *limits);
/* The same for a format in which ' stands for ". */
json_t *test_solvef(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* A copy of the text with ' turned into ", to be freed. */
char *test_quotes(const char *text);

/* The string at a key, or "" if there is none. */
const char *test_string(const json_t *object, const char *key);
/* The error's code, or "" for a result. */
const char *test_error(const json_t *answer);

/* Whether every member that `expected` shows is in `found`, at any depth. Arrays must match in
 * length. If `loosely`, arrays of objects may be in any order and polynomials in any spelling. */
bool test_matches(const json_t *found, const json_t *expected, bool loosely);

/* These take texts in which ' stands for ", and end the test if they do not hold. */

void assert_answer(const char *job, const char *expected);
/* The detail must contain `phrase`. */
void assert_refused(const char *job, const char *code, const char *phrase);
/* Both succeed, with the same result apart from the spelling of the ring and the unknown. */
void assert_same_answer(const char *job, const char *other);

#endif
