/* Solves y = x + y^2, whose root without constant term counts binary trees, or else the job given
 * as an argument.
 *
 *     cc catalan.c $(pkg-config --cflags --libs hensel) -o catalan && ./catalan
 */
#include <stdio.h>
#include <stdlib.h>

#include <hensel.h>

int main(int argc, char **argv)
{
    const char *job = "{\"ring\": \"QQ[[x]]\", \"polynomial\": \"y = x + y^2\", \"precision\": 8}";
    hensel_answer *answer = hensel_solve(argc > 1 ? argv[1] : job);
    if (!answer)
        return EXIT_FAILURE;

    const char *result = hensel_result(answer);
    int status = result ? EXIT_SUCCESS : EXIT_FAILURE;
    if (result)
        printf("%s\n%s\n", result, hensel_counters(answer));
    else
        fprintf(stderr, "%s: %s\n", hensel_error_code(answer), hensel_error_detail(answer));
    hensel_free(answer);
    return status;
}
