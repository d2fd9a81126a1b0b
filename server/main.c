#include <stdio.h>
#include <string.h>

#include "server/commands.h"

static const struct {
    const char *name;
    int (*run)(int argc, char **argv);
    const char *summary; /* NULL for one that people do not run */
} commands[] = {
    {"serve", hs_command_serve, "Run the daemon"},
    {"solve", hs_command_solve, "Solve jobs without a daemon"},
    {"backup", hs_command_backup, "Copy a daemon's SQLite file, even while it runs"},
    {"worker", hs_command_worker, NULL},
};

int main(int argc, char **argv)
{
    size_t count = sizeof commands / sizeof *commands;
    for (size_t i = 0; argc > 1 && i < count; i++)
        if (strcmp(argv[1], commands[i].name) == 0)
            return commands[i].run(argc - 1, argv + 1);
    fprintf(stderr, "usage: hensel COMMAND [OPTION...]\n");
    for (size_t i = 0; i < count; i++)
        if (commands[i].summary)
            fprintf(stderr, "  %-8s%s\n", commands[i].name, commands[i].summary);
    return HS_EXIT_USAGE;
}
