/* Steps through a command's arguments. Only what starts with "--" is an option, so that "-" and
 * "-y^2 + x" need no care. A value follows its option, or an "=". */
#ifndef HENSEL_CLI_ARGUMENTS_H
#define HENSEL_CLI_ARGUMENTS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char **argv;         /* argv[0] is the command's name */
    int index;           /* of the current argument */
    bool only_operands;  /* "--" has been seen */
    bool failed;         /* wrong usage has been reported */
    const char *nearest; /* of the options tried on it, the one with the longest start in common */
    size_t nearest_common;
} hs_arguments;

/* False at the end, and after wrong usage. */
bool hs_arguments_next(hs_arguments *arguments);

/* Each takes the current argument if it is of its sort. "_" and "-" in a name are alike. */
bool hs_argument_flag(bool *out, hs_arguments *arguments, const char *name);
bool hs_argument_value(const char **out, hs_arguments *arguments, const char *name);
bool hs_argument_operand(const char **out, hs_arguments *arguments);

/* Reports the current argument, which nothing took, with the nearest option. */
void hs_argument_refuse(hs_arguments *arguments);
/* Reports wrong usage, unless some has been. Returns false. */
bool hs_usage_error(hs_arguments *arguments, const char *format, ...)
    __attribute__((format(printf, 2, 3)));

#endif
