/* The worker process: runs the jobs that it is handed, until its parent goes. */
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/api.h"
#include "server/base/system.h"
#include "server/commands.h"
#include "server/document.h"
#include "server/worker/memory.h"
#include "server/worker/protocol.h"

typedef struct {
    hs_board *board;
    hs_desk *desk;
    hs_limits limits;
} workplace;

static void show_progress(void *host, double fraction)
{
    hs_desk *desk = ((workplace *)host)->desk;
    double shown = atomic_load_explicit(&desk->progress, memory_order_relaxed);
    while (fraction > shown && !atomic_compare_exchange_weak(&desk->progress, &shown, fraction))
        continue;
}

/* An equal share for each running job, so that together they never want more than there is. */
static int idle_cores(void *host)
{
    const hs_board *board = ((workplace *)host)->board;
    int busy = atomic_load_explicit(&board->busy_workers, memory_order_relaxed);
    int share = board->cores / (busy > 1 ? busy : 1);
    return share > 1 ? share - 1 : 0;
}

static bool receive(void *data, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t got = recv(HS_WORKER_SOCKET, (char *)data + done, size - done, MSG_WAITALL);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static bool send_report(hs_report_header *header, char *body)
{
    struct iovec parts[] = {{header, sizeof *header}, {body, header->size}};
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = 2};
    while (parts[0].iov_len + parts[1].iov_len) {
        ssize_t sent = sendmsg(HS_WORKER_SOCKET, &message, MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR)
            return false;
        for (int i = 0; i < 2 && sent > 0; i++) {
            size_t step = (size_t)sent < parts[i].iov_len ? (size_t)sent : parts[i].iov_len;
            parts[i] = (struct iovec){(char *)parts[i].iov_base + step, parts[i].iov_len - step};
            sent -= (ssize_t)step;
        }
    }
    return true;
}

static double cpu_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec * 1e-9;
}

static void measure_job(hs_job_outcome *outcome, hs_report_header *report, const char *payload,
                        size_t size, workplace *place)
{
    hs_job_host host = {.progress = show_progress, .idle_cores = idle_cores, .host = place};
    place->desk->progress = 0;
    errno = 0;
    report->started_at = hs_now();
    double start = hs_clock(), cpu_before = cpu_seconds();
    hs_job_run(outcome, payload, size, &place->limits, &host);
    report->cpu_seconds = cpu_seconds() - cpu_before;
    report->wall_seconds = hs_clock() - start;

    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    report->peak_memory_bytes = hs_memory_peak(usage.ru_minflt + usage.ru_majflt);
}

static bool run_job(const char *payload, size_t size, workplace *place)
{
    hs_job_outcome outcome;
    hs_report_header report;
    memset(&report, 0, sizeof report);
    measure_job(&outcome, &report, payload, size, place);
    report.succeeded = outcome.succeeded;
    report.solve_seconds = outcome.solve_seconds;
    snprintf(report.counters, sizeof report.counters, "%s", outcome.counters);
    if (outcome.algorithm)
        snprintf(report.algorithm, sizeof report.algorithm, "%s", outcome.algorithm);

    hs_buffer error = {0};
    if (!outcome.succeeded) {
        snprintf(report.code, sizeof report.code, "%s", outcome.problem.code);
        outcome.problem.job = -1;
        hs_buffer_put(&error, "{");
        hs_document_problem(&error, &outcome.problem);
        hs_buffer_put(&error, "}");
    }
    report.size = outcome.succeeded ? outcome.result_size : error.size;
    bool sent = send_report(&report, outcome.succeeded ? outcome.result : error.data);
    hs_buffer_clear(&error);
    hs_job_outcome_clear(&outcome);
    return sent;
}

static bool take_ticket(hs_desk *desk, uint64_t ticket)
{
    return atomic_compare_exchange_strong(&desk->next_ticket, &ticket, ticket + 1);
}

/* Returns whether the worker goes on. */
static bool run_handover(workplace *place)
{
    hs_handover_header header;
    if (!receive(&header, sizeof header))
        return false;
    /* The first job starts here, so that it answers for a payload too large to hold. */
    bool started = take_ticket(place->desk, header.first_ticket);
    char *jobs = hs_allocate(header.size);
    bool well = receive(jobs, header.size);
    const char *next = jobs;
    for (uint64_t done = 1; well && started; done++) {
        uint64_t size;
        memcpy(&size, next, sizeof size);
        well = run_job(next + sizeof size, size, place);
        next += sizeof size + size;
        if (done == header.count)
            break;
        well = well && hs_memory_release();
        started = well && take_ticket(place->desk, header.first_ticket + done);
    }
    free(jobs);
    return well && hs_memory_release();
}

static bool find_workplace(workplace *place, const char *number)
{
    struct stat facts;
    size_t index = strtoul(number, NULL, 10);
    if (fstat(HS_WORKER_BOARD, &facts) != 0 || index > UINT16_MAX ||
        (size_t)facts.st_size < sizeof(hs_board) + (index + 1) * sizeof(hs_desk))
        return false;
    place->board =
        mmap(NULL, (size_t)facts.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, HS_WORKER_BOARD, 0);
    if (place->board == MAP_FAILED)
        return false;
    place->desk = &place->board->desks[index];
    place->limits = place->board->limits;
    return place->board->parent == getppid();
}

int hs_command_worker(int argc, char **argv)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_NAME, "hensel-worker");
    workplace place;
    if (argc != 2 || !find_workplace(&place, argv[1])) {
        fprintf(stderr, "hensel: workers are started by `hensel serve` and `hensel solve`\n");
        return HS_EXIT_USAGE;
    }
    setvbuf(stdout, NULL, _IONBF, 0); /* FLINT gives its reason for aborting here */
    if (place.board->cores > 1)
        hs_job_start_threads();
    hs_memory_start(place.board->max_memory);
    if (send(HS_WORKER_SOCKET, "", 1, MSG_NOSIGNAL) != 1)
        return EXIT_FAILURE;
    while (run_handover(&place))
        continue;
    return EXIT_SUCCESS;
}
