#include "server/base/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static bool read_line(char *line, int size, const char *path)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return false;
    bool read = fgets(line, size, file);
    fclose(file);
    return read;
}

/* The tightest bound that this process's control group or one above it sets, in a file that holds
 * "max", a number, or a number and its period. */
static double control_group_bound(const char *name)
{
    char group[PATH_MAX], path[2 * PATH_MAX], line[64];
    if (!read_line(group, sizeof group, "/proc/self/cgroup") || strncmp(group, "0::/", 4) != 0)
        memcpy(group, "0::/", 5);
    group[strcspn(group, "\n")] = '\0';

    double bound = INFINITY;
    for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
        *end = '\0';
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/%s", group + 3, name);
        if (!read_line(line, sizeof line, path))
            continue;
        char *rest;
        double amount = strtod(line, &rest), period = strtod(rest, NULL);
        if (amount > 0)
            bound = fmin(bound, period > 0 ? amount / period : amount);
    }
    return bound;
}

int hs_machine_cores(void)
{
    cpu_set_t allowed;
    double cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                       ? CPU_COUNT(&allowed)
                       : (double)sysconf(_SC_NPROCESSORS_ONLN);
    return (int)fmax(1, fmin(cores, ceil(control_group_bound("cpu.max"))));
}

int64_t hs_machine_memory(void)
{
    double installed = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (int64_t)fmin(installed, control_group_bound("memory.max"));
}
