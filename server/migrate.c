/* hensel migrate: copies the jobs of a SQLite file to PostgreSQL. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/cli/arguments.h"
#include "server/commands.h"
#include "storage/copy.h"

static bool read_arguments(const char **file, const char **url, char **argv)
{
    hs_arguments arguments = {.argv = argv};
    while (hs_arguments_next(&arguments))
        if (!hs_argument_value(file, &arguments, "from") &&
            !hs_argument_value(url, &arguments, "to"))
            hs_argument_refuse(&arguments);
    if (!*file || hs_store_is_url(*file))
        hs_usage_error(&arguments, "--from must name a SQLite file");
    else if (!*url || !hs_store_is_url(*url))
        hs_usage_error(&arguments, "--to must be a postgres:// URL");
    else
        return !arguments.failed;
    return false;
}

static hs_store *open_to_write(const char *location)
{
    char error[HS_STORE_ERROR_SIZE];
    hs_store *store = hs_store_open(error, location, HS_STORE_WRITE);
    if (!store)
        fprintf(stderr, "hensel migrate: %s\n", error);
    return store;
}

static bool copy_to(const char *url, hs_store *from)
{
    hs_store *to = open_to_write(url);
    if (!to)
        return false;
    hs_copy_counts counts;
    const hs_store *failed = hs_store_copy(&counts, to, from);
    if (failed)
        fprintf(stderr, "hensel migrate: %s\nAfter %" PRId64 " jobs; run it again to go on.\n",
                failed->error, counts.copied + counts.present);
    else
        printf("Jobs copied: %" PRId64 ". Already there: %" PRId64 ".\n", counts.copied,
               counts.present);
    to->ops->close(to);
    return !failed;
}

int hs_command_migrate(int argc, char **argv)
{
    (void)argc;
    const char *file = NULL, *url = NULL;
    if (!read_arguments(&file, &url, argv))
        return HS_EXIT_USAGE;
    /* Opening to write keeps a daemon out and queues again what was running, but would also create
     * a file whose name was mistyped. */
    if (access(file, F_OK) != 0) {
        fprintf(stderr, "hensel migrate: %s: %m\n", file);
        return EXIT_FAILURE;
    }
    hs_store *from = open_to_write(file);
    if (!from)
        return EXIT_FAILURE;
    bool copied = copy_to(url, from);
    from->ops->close(from);
    return copied ? EXIT_SUCCESS : EXIT_FAILURE;
}
