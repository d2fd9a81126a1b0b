#include <stdio.h>
#include <stdlib.h>

#include "server/commands.h"
#include "server/options.h"
#include "storage/sqlite/sqlite.h"

static bool read_arguments(hs_options *options, const char **copy, hs_arguments *arguments)
{
    if (!hs_options_read(options, copy, arguments, HS_OF_STORE))
        return false;
    if (!*copy)
        return hs_usage_error(arguments, "name the copy: hensel backup [--db FILE] FILE");
    return !hs_store_is_url(options->db) ||
           hs_usage_error(arguments, "this copies a SQLite file; for PostgreSQL use pg_dump");
}

int hs_command_backup(int argc, char **argv)
{
    (void)argc;
    hs_options options;
    const char *copy = NULL;
    if (!read_arguments(&options, &copy, &(hs_arguments){.argv = argv}))
        return HS_EXIT_USAGE;
    char error[HS_STORE_ERROR_SIZE];
    if (hs_sqlite_backup(error, options.db, copy))
        return EXIT_SUCCESS;
    fprintf(stderr, "hensel backup: %s\n", error);
    return EXIT_FAILURE;
}
