/* The section `service`. Its parts are written as tests, and CK_RUN_SUITE picks one. */
#include <stdio.h>

#include "tests/bench/harness.h"
#include "tests/support/suite.h"

static void service(void)
{
    SRunner *parts = test_runner();
    printf("| what | measured | target |\n| --- | ---: | --- |\n");
    srunner_run_all(parts, CK_SILENT);
    if (srunner_ntests_failed(parts) > 0)
        srunner_print(parts, CK_NORMAL);
    bench_require(srunner_ntests_failed(parts) == 0, "an answer of the daemon");
}
BENCH(service)
