#include "tests/support/suite.h"

/* Stops a test that hangs; it is far above what any test needs, even under a sanitizer. */
enum {
    HANG_SECONDS = 300
};

static SRunner *runner;

void test_register(const char *name, const TTest *const *tests)
{
    Suite *suite = suite_create(name);
    TCase *group = tcase_create(name);
    tcase_set_timeout(group, HANG_SECONDS);
    for (; *tests; tests++)
        tcase_add_test(group, *tests);
    suite_add_tcase(suite, group);
    if (runner)
        srunner_add_suite(runner, suite);
    else
        runner = srunner_create(suite);
}

SRunner *test_runner(void)
{
    return runner;
}
