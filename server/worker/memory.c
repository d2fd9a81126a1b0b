#include "server/worker/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <flint/flint.h>
#include <limits.h>
#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "server/worker/protocol.h"

enum {
    WORTH_RELEASING = 2 << 20,
    MOST_LEFT_BEHIND = 32 << 20,
    LARGEST_MMAP_THRESHOLD = 32 << 20, /* that glibc takes */
};

static int status_file;
static int64_t resident_at_start, resident_after_release, peak;
static long faults_at_peak = -1;

/* A line of /proc/self/status, in bytes; 0 without /proc. */
static int64_t status_bytes(const char *name)
{
    char text[8192];
    ssize_t size = pread(status_file, text, sizeof text - 1, 0);
    text[size > 0 ? size : 0] = '\0';
    const char *line = strstr(text, name);
    return line ? strtoll(line + strlen(name), NULL, 10) * 1024 : 0;
}

static bool write_setting(const char *path, const char *value)
{
    int file = open(path, O_WRONLY | O_CLOEXEC);
    if (file < 0)
        return false;
    bool written = write(file, value, strlen(value)) > 0;
    close(file);
    return written;
}

/* FLINT, GMP and the engine all abort when an allocation fails, and leave errno as it was. */
static void on_fatal_signal(int number)
{
    if (errno == ENOMEM)
        _exit(HS_EXIT_OUT_OF_MEMORY);
    raise(number);
}

void hs_memory_start(int64_t limit)
{
    /* Within a job, freed memory is kept: mapping it afresh would cost each long product as many
     * page faults as it has pages. */
    mallopt(M_MMAP_THRESHOLD, LARGEST_MMAP_THRESHOLD);
    mallopt(M_TRIM_THRESHOLD, INT_MAX);

    /* If the machine runs short, the kernel should end a worker rather than the daemon. */
    write_setting("/proc/self/oom_score_adj", "900");

    status_file = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    resident_at_start = resident_after_release = status_bytes("VmRSS:");
    struct rlimit data;
    getrlimit(RLIMIT_DATA, &data);
    rlim_t wanted = (rlim_t)(status_bytes("VmData:") + limit);
    data.rlim_cur = wanted < data.rlim_cur ? wanted : data.rlim_cur;
    setrlimit(RLIMIT_DATA, &data);

    struct sigaction action = {.sa_handler = on_fatal_signal, .sa_flags = SA_RESETHAND};
    sigaction(SIGABRT, &action, NULL);
}

int64_t hs_memory_peak(long page_faults)
{
    /* Without a page fault nothing became resident, and a tiny job is spared the reading. */
    if (page_faults != faults_at_peak)
        peak = status_bytes("VmHWM:");
    faults_at_peak = page_faults;
    return peak;
}

bool hs_memory_release(void)
{
    if (peak < resident_after_release + WORTH_RELEASING)
        return true;
    flint_cleanup();
    malloc_trim(0);
    faults_at_peak = -1;
    resident_after_release = status_bytes("VmRSS:");
    return write_setting("/proc/self/clear_refs", "5") &&
           resident_after_release < resident_at_start + MOST_LEFT_BEHIND;
}
