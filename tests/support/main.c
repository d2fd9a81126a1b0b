#include <stdlib.h>

#include "tests/support/suite.h"

int main(void)
{
    SRunner *runner = test_runner();
    srunner_run_all(runner, CK_ENV);
    int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
