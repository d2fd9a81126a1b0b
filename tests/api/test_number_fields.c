/* Roots in Q and Q(a) of polynomials that are too long to factor quickly. */
#include <stdio.h>

#include "tests/api/jobs.h"

/* y^23 - 5 and its like have no root in a field of lower degree, so they change only the method. */
START_TEST(a_factor_without_roots_changes_nothing)
{
    static const char *const minpolys[] = {"a^2 + 1", "3*a^2 - 2", "a^3 - a^2 - 2*a - 8",
                                           "2*a^5 - 7*a + 3", "a^2 - 5*10^21"};
    static const char *const planted[] = {"y - 924338585/2", "(y - a/35 + 10^9)^2*(y + a^2)",
                                          "(y - 1)*(y - 67108880)", "y^4 - 1",
                                          "(y^2 - a^2)*(3*y - 1)"};
    static const char *const rootless[] = {"y^23 - 5", "(y^7 - 5*(a + 1)^7)^2"};
    for (int i = 0; i < 5 * 5 * 2; i++) {
        char jobs[2][200];
        for (int k = 0; k < 2; k++)
            snprintf(jobs[k], sizeof jobs[k],
                     "{'ring': 'QQ(a)[[x]]', 'minpoly': '%s', 'precision': 1, "
                     "'polynomial': '(%s)*(%s)'}",
                     minpolys[i % 5], planted[i / 5 % 5], k ? rootless[i / 25] : "1");
        assert_same_answer(jobs[0], jobs[1]);
    }
}
END_TEST

START_TEST(roots_of_unity_are_all_found)
{
    json_t *answer = test_solvef("{'ring': 'QQ(a)[[x]]', 'minpoly': 'a^16 + 1', 'precision': 2, "
                                 "'polynomial': 'y^96 - 1 + x', 'verify': true}");
    ck_assert_uint_eq(json_array_size(json_object_get(answer, "roots")), 32);
    json_decref(answer);
    assert_answer("{'ring': 'QQ(a)[[x]]', 'minpoly': 'a^16 + 1', 'precision': 1, "
                  "'polynomial': 'y^2 + 1'}",
                  "{'roots': [{'center': ['-a^8']}, {'center': ['a^8']}]}");
    assert_answer("{'ring': 'QQ[[x]]', 'precision': 1, 'polynomial': '(y^720 - 1)*(3*y - 2)^2'}",
                  "{'roots': [{'center': ['-1']}, {'center': ['2/3'], 'multiplicity': 2}, "
                  "{'center': ['1']}]}");
}
END_TEST

SUITE(number_fields, a_factor_without_roots_changes_nothing, roots_of_unity_are_all_found)
