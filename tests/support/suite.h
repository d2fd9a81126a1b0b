#ifndef HENSEL_TESTS_SUITE_H
#define HENSEL_TESTS_SUITE_H

#include <check.h>

/* Adds a suite of the tests in a NULL-terminated array to this program. */
void test_register(const char *name, const TTest *const *tests);

/* Holds every suite that was added. */
SRunner *test_runner(void);

/* Ends a test file: SUITE(name, first_test, second_test, ...) */
#define SUITE(name, ...)                                           \
    __attribute__((constructor)) static void register_##name(void) \
    {                                                              \
        const TTest *const tests[] = {__VA_ARGS__, NULL};          \
        test_register(#name, tests);                               \
    }

#endif
