/* Runs the manual's examples. An example is a json block that holds a job, and the next json block,
 * which shows any part of its result, of its job document, or of its error. */
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/json/json.h"
#include "tests/api/jobs.h"

static char *read_file(const char *path)
{
    char *text = NULL;
    size_t allocated = 0;
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    ck_assert_int_ge(getdelim(&text, &allocated, '\0', file), 0);
    fclose(file);
    return text;
}

/* Cuts the next block out of the text at *rest. */
static const char *next_block(char **rest)
{
    char *start = strstr(*rest, "```json\n");
    if (!start)
        return NULL;
    start += strlen("```json\n");
    char *end = strstr(start, "```");
    ck_assert_ptr_nonnull(end);
    *end = '\0';
    *rest = end + 3;
    return start;
}

static bool is_job(const char *block)
{
    hs_json object;
    hs_problem problem;
    const char *end = block + strlen(block);
    if (!hs_json_parse(&object, &problem, block, block, end, 64) ||
        hs_json_skip_space(object.end, end) < end)
        return false;
    for (hs_json key, value = {0}; hs_json_next_member(&key, &value, object);)
        if (hs_json_is(key, "polynomial") || hs_json_is(key, "equations") ||
            hs_json_is(key, "received"))
            return true;
    return false;
}

/* A job whose answer is not shown must at least succeed. */
static bool is_as_shown(const json_t *answer, const char *block)
{
    json_t *shown = block ? json_loads(block, 0, NULL) : json_object();
    const json_t *error = json_object_get(shown, "error"),
                 *result = json_object_get(shown, "result");
    bool right =
        json_is_object(error)
            ? test_matches(json_object_get(answer, "error"), error, false)
            : shown && !*test_error(answer) && test_matches(answer, result ? result : shown, false);
    json_decref(shown);
    return right;
}

static void run_page(int *run, int *failures, const char *path)
{
    char *text = read_file(path), *rest = text;
    for (const char *block = next_block(&rest), *next; block; block = next) {
        next = next_block(&rest);
        if (!is_job(block))
            continue;
        json_t *answer = test_solve(block);
        if (!is_as_shown(answer, next && !is_job(next) ? next : NULL)) {
            char *found = json_dumps(answer, 0);
            fprintf(stderr, "%s: %sgave %.2000s\n", path, block, found);
            free(found);
            ++*failures;
        }
        ++*run;
        json_decref(answer);
    }
    free(text);
}

START_TEST(examples_give_the_answers_shown)
{
    glob_t pages;
    int run = 0, failures = 0;
    ck_assert_int_eq(glob("{README,docs/*}.md", GLOB_BRACE, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++)
        run_page(&run, &failures, pages.gl_pathv[i]);
    globfree(&pages);
    ck_assert_int_gt(run, 0);
    ck_assert_int_eq(failures, 0);
}
END_TEST

SUITE(manual, examples_give_the_answers_shown)
