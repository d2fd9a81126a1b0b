#include "server/cli/arguments.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *current(const hs_arguments *arguments)
{
    return arguments->argv[arguments->index];
}

static bool is_option(const hs_arguments *arguments)
{
    return !arguments->only_operands && strncmp(current(arguments), "--", 2) == 0;
}

bool hs_arguments_next(hs_arguments *arguments)
{
    if (arguments->failed)
        return false;
    arguments->index++;
    if (current(arguments) && is_option(arguments) && current(arguments)[2] == '\0') {
        arguments->only_operands = true;
        arguments->index++;
    }
    arguments->nearest = NULL;
    return current(arguments) != NULL;
}

static char dashed(char c)
{
    return (char)(c == '_' ? '-' : c);
}

/* What follows the name in the current argument: "" or "=value". NULL for another option. */
static const char *match(hs_arguments *arguments, const char *name)
{
    if (!is_option(arguments))
        return NULL;
    const char *given = current(arguments) + 2;
    size_t common = 0;
    while (name[common] && dashed(name[common]) == dashed(given[common]))
        common++;
    if (!name[common] && (!given[common] || given[common] == '='))
        return given + common;
    if (common > (arguments->nearest ? arguments->nearest_common : 2)) {
        arguments->nearest = name;
        arguments->nearest_common = common;
    }
    return NULL;
}

bool hs_argument_flag(bool *out, hs_arguments *arguments, const char *name)
{
    const char *rest = match(arguments, name);
    if (rest && *rest)
        hs_usage_error(arguments, "--%s takes no value", name);
    *out |= rest != NULL;
    return rest != NULL;
}

bool hs_argument_value(const char **out, hs_arguments *arguments, const char *name)
{
    const char *rest = match(arguments, name);
    if (!rest)
        return false;
    const char *next = arguments->argv[arguments->index + 1];
    if (*rest)
        *out = rest + 1;
    else if (next && strncmp(next, "--", 2) != 0)
        *out = arguments->argv[++arguments->index];
    else
        hs_usage_error(arguments, "%s needs a value", current(arguments));
    return true;
}

bool hs_argument_operand(const char **out, hs_arguments *arguments)
{
    if (!is_option(arguments))
        *out = current(arguments);
    return !is_option(arguments);
}

void hs_argument_refuse(hs_arguments *arguments)
{
    const char *given = current(arguments);
    int length = (int)strcspn(given, "=");
    if (!is_option(arguments)) {
        hs_usage_error(arguments, "'%s' is one argument too many", given);
    } else if (arguments->nearest) {
        char nearest[64] = "";
        for (size_t i = 0; arguments->nearest[i] && i + 1 < sizeof nearest; i++)
            nearest[i] = dashed(arguments->nearest[i]);
        hs_usage_error(arguments, "there is no option %.*s; did you mean --%s?", length, given,
                       nearest);
    } else {
        hs_usage_error(arguments, "there is no option %.*s", length, given);
    }
}

bool hs_usage_error(hs_arguments *arguments, const char *format, ...)
{
    if (arguments->failed)
        return false;
    arguments->failed = true;
    fprintf(stderr, "hensel %s: ", arguments->argv[0]);
    va_list values;
    va_start(values, format);
    vfprintf(stderr, format, values);
    va_end(values);
    fprintf(stderr, "\nSee `hensel %s --help`.\n", arguments->argv[0]);
    return false;
}
