#include <stdio.h>
#include <stdlib.h>

#include "server/commands.h"
#include "server/options.h"
#include "storage/sqlite/sqlite.h"

static bool read_arguments(hs_options *options, const char **copy, hs_problem *problem, int argc,
                           char **argv)
{
    if (!hs_options_read(options, copy, problem, HS_OF_STORE, argc, argv))
        return false;
    if (!*copy)
        return hs_refuse(problem, "usage", "name the copy: hensel backup [--db FILE] FILE");
    return !hs_store_is_url(options->db) ||
           hs_refuse(problem, "usage", "this copies a SQLite file; for PostgreSQL use pg_dump");
}

int hs_command_backup(int argc, char **argv)
{
    hs_options options;
    hs_problem problem;
    const char *copy = NULL;
    if (!read_arguments(&options, &copy, &problem, argc, argv)) {
        fprintf(stderr, "hensel backup: %s\n", problem.detail);
        return HS_EXIT_USAGE;
    }
    char error[HS_STORE_ERROR_SIZE];
    if (hs_sqlite_backup(error, options.db, copy))
        return EXIT_SUCCESS;
    fprintf(stderr, "hensel backup: %s\n", error);
    return EXIT_FAILURE;
}
