#include "server/base/system.h"

#include <errno.h>
#include <limits.h>
#include <math.h>
#include <poll.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <time.h>
#include <unistd.h>

static _Noreturn void give_up(const char *what, int cause)
{
    fprintf(stderr, "hensel: cannot %s: %s\n", what, strerror(cause));
    errno = cause;
    abort();
}

void *hs_allocate_zeros(size_t count, size_t size)
{
    void *block = calloc(count ? count : 1, size);
    if (!block)
        give_up("allocate memory", ENOMEM);
    return block;
}

char *hs_copy_string(const char *text)
{
    if (!text)
        return NULL;
    size_t size = strlen(text) + 1;
    return memcpy(hs_allocate(size), text, size);
}

pthread_t hs_thread_start(void *(*run)(void *), void *data)
{
    pthread_t thread;
    int cause = pthread_create(&thread, NULL, run, data);
    if (cause)
        give_up("start a thread", cause);
    return thread;
}

double hs_clock(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

int hs_milliseconds_until(double deadline)
{
    if (isinf(deadline))
        return -1;
    return (int)fmax(0, fmin(INT_MAX, ceil((deadline - hs_clock()) * 1000)));
}

int hs_bell_create(void)
{
    int bell = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    if (bell < 0)
        give_up("create an event descriptor", errno);
    return bell;
}

int hs_epoll_create(void)
{
    int epoll = epoll_create1(EPOLL_CLOEXEC);
    if (epoll < 0)
        give_up("create an epoll descriptor", errno);
    return epoll;
}

void hs_bell_ring(int bell)
{
    eventfd_write(bell, 1);
}

void hs_bell_silence(int bell)
{
    eventfd_t rings;
    eventfd_read(bell, &rings);
}

bool hs_bell_wait(int bell, double deadline)
{
    struct pollfd watched = {.fd = bell, .events = POLLIN};
    int ready;
    do
        ready = poll(&watched, 1, hs_milliseconds_until(deadline));
    while (ready < 0 && errno == EINTR);
    return ready > 0;
}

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
