#include "server/solve.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "server/base/buffer.h"
#include "server/commands.h"

static void print_document(void *data, const char *json, size_t size)
{
    (void)data;
    fwrite(json, 1, size, stdout);
    putchar('\n');
    fflush(stdout);
}

int hs_command_solve(int argc, char **argv)
{
    hs_options options;
    hs_problem problem;
    const char *path = NULL;
    if (!hs_options_read(&options, &path, &problem, HS_OF_JOB, argc, argv)) {
        fprintf(stderr, "hensel solve: %s\n", problem.detail);
        return HS_EXIT_USAGE;
    }
    hs_buffer body = {0};
    int status = HS_EXIT_USAGE;
    if (hs_buffer_add_file(&body, path ? path : "-"))
        status = !hs_solve(body.data, body.size, &options,
                           &(hs_solve_listener){.document = print_document});
    else
        fprintf(stderr, "hensel solve: cannot read %s: %s\n", path ? path : "-", strerror(errno));
    hs_buffer_clear(&body);
    return status;
}
