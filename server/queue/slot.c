/* Looking after one worker.
 *
 * Whether a job is tiny shows only in running it. So a slot's appetite grows while its hand-overs
 * are quick, and a hand-over that turns out slow is cut short: what the worker has not started goes
 * back to the queue, and what it has finished is stored. */
#include "server/queue/slot.h"

#include <errno.h>
#include <math.h>
#include <string.h>

#include "server/base/log.h"
#include "server/base/system.h"

static const double quick_seconds = 0.01, slow_seconds = 0.03, retry_seconds = 0.2;

static void show(hs_slot *slot, int current)
{
    pthread_mutex_lock(&slot->mutex);
    slot->pid = slot->worker.pid;
    slot->current = current;
    pthread_mutex_unlock(&slot->mutex);
}

bool hs_slot_start_worker(hs_slot *slot)
{
    if (!hs_worker_start(&slot->worker, &slot->pool->workshop, slot->index, true))
        return false;
    show(slot, -1);
    hs_log("info", "worker_started", "pid:i", (int)slot->worker.pid);
    return true;
}

/* A reason of CRASH stands for whatever the worker turns out to have died of. */
static hs_worker_end stop_worker(hs_slot *slot, hs_restart_reason reason)
{
    int pid = (int)slot->worker.pid;
    hs_worker_end end = hs_worker_stop(&slot->worker);
    if (reason == HS_RESTART_CRASH && (end.retired || end.out_of_memory))
        reason = end.retired ? HS_RESTART_RETIRED : HS_RESTART_MEMORY_LIMIT;
    bool crashed = reason == HS_RESTART_CRASH;
    hs_log(crashed ? "warning" : "info", "worker_ended", "pid:i reason:s cause:s", pid,
           hs_restart_reason_name(reason), crashed ? end.cause : NULL);
    hs_metrics_restart(slot->pool->node->metrics, reason);
    show(slot, -1);
    return end;
}

/* A hand-over under way. */
typedef struct {
    hs_slot *slot;
    int reported, expected;
    double job_deadline;
    double settle_at; /* when to store what is over, without waiting for the rest */
} shift;

static hs_task_held *current_task(const shift *s)
{
    return &s->slot->tasks[s->slot->current];
}

static void begin_task(shift *s, int index)
{
    show(s->slot, index);
    hs_attempt *attempt = &current_task(s)->attempt;
    attempt->started_at = hs_now();
    s->job_deadline = hs_clock() + hs_attempt_allowance(attempt, s->slot->pool->node->options);
}

/* Gives back the tasks that the worker has not started. */
static void recall(shift *s)
{
    hs_slot *slot = s->slot;
    int started = hs_worker_recall(&slot->worker);
    s->expected = started > s->reported ? started : s->reported;
    for (int i = slot->current + s->expected - s->reported; i < slot->count; i++)
        hs_attempt_give_back(&slot->tasks[i].attempt, HS_ATTEMPT_UNSTARTED);
}

/* Ends the worker, and with it the hand-over. Reports that it sent but that were not read yet are
 * dropped, and their jobs run again. */
static void abandon(shift *s, hs_restart_reason reason)
{
    hs_slot *slot = s->slot;
    const hs_options *options = slot->pool->node->options;
    recall(s);
    int first = slot->current, unreported = s->expected - s->reported;
    hs_worker_end end = stop_worker(slot, reason);
    for (int i = first; i < first + unreported; i++) {
        hs_attempt *attempt = &slot->tasks[i].attempt;
        if (i == first && reason == HS_RESTART_TIME_LIMIT)
            hs_attempt_timed_out(attempt, options);
        else if (i == first && reason == HS_RESTART_CRASH && !hs_pool_is_draining(slot->pool))
            hs_attempt_lost_worker(attempt, &end, options);
        else
            hs_attempt_give_back(attempt, HS_ATTEMPT_INTERRUPTED);
    }
    s->expected = s->reported;
}

static bool current_is_lost(const shift *s)
{
    pthread_mutex_lock(&s->slot->mutex);
    bool lost = current_task(s)->lease.lost;
    pthread_mutex_unlock(&s->slot->mutex);
    return lost;
}

static void on_silence(shift *s)
{
    hs_slot *slot = s->slot;
    double now = hs_clock();
    hs_bell_silence(slot->bell);
    if (now >= s->job_deadline) {
        abandon(s, HS_RESTART_TIME_LIMIT);
    } else if (now >= slot->pool->deadline) {
        abandon(s, HS_RESTART_CANCEL);
    } else if (now >= s->settle_at) {
        recall(s);
        if (s->reported < s->expected)
            s->settle_at = hs_slot_settle_and_claim(slot, 0) ? INFINITY : now + retry_seconds;
    }
}

static void on_report(shift *s)
{
    hs_attempt_reported(&current_task(s)->attempt, &s->slot->worker);
    pthread_mutex_lock(&s->slot->mutex);
    current_task(s)->finished = true;
    pthread_mutex_unlock(&s->slot->mutex);
    if (++s->reported < s->expected)
        begin_task(s, s->slot->current + 1);
    if (s->reported < s->expected && isinf(s->settle_at))
        s->settle_at = hs_clock() + slow_seconds;
}

static void run_handover(hs_slot *slot)
{
    double start = hs_clock();
    int count = slot->count;
    shift s = {
        .slot = slot, .expected = count, .settle_at = count > 1 ? start + slow_seconds : INFINITY};
    hs_worker_hand_over(&slot->worker, &slot->handover, count);
    begin_task(&s, 0);
    while (s.reported < s.expected) {
        /* A cancelled job that has already finished need not cost the worker its life. */
        bool lost = current_is_lost(&s);
        double deadline = fmin(fmin(s.job_deadline, s.settle_at), slot->pool->deadline);
        hs_worker_event event = hs_worker_wait(&slot->worker, slot->bell, lost ? 0 : deadline);
        if (event == HS_WORKER_REPORTED)
            on_report(&s);
        else if (event == HS_WORKER_GONE)
            abandon(&s, HS_RESTART_CRASH);
        else if (lost)
            abandon(&s, HS_RESTART_CANCEL);
        else
            on_silence(&s);
    }
    show(slot, -1);

    double fitting = s.reported * quick_seconds / (hs_clock() - start);
    slot->appetite = (int)fmax(1, fmin(fitting, fmin(4 * count, HS_LARGEST_HANDOVER)));
}

/* A worker stays busy between two hand-overs, so that no job takes its core for idle. */
static void set_busy(hs_slot *slot, bool busy)
{
    slot->pool->workshop.board->busy_workers += busy - slot->busy;
    slot->busy = busy;
}

static uint64_t wakes_so_far(hs_pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    uint64_t wakes = pool->wakes;
    pthread_mutex_unlock(&pool->mutex);
    return wakes;
}

/* Sleeps, unless the pool was woken since the claim that found nothing began. */
static void rest(hs_slot *slot, uint64_t wakes_before_claim)
{
    hs_pool *pool = slot->pool;
    slot->appetite = 1;
    pthread_mutex_lock(&pool->mutex);
    bool idle = slot->idle = pool->wakes == wakes_before_claim;
    pthread_mutex_unlock(&pool->mutex);
    if (!idle)
        return;
    set_busy(slot, false);
    hs_worker_event event = hs_worker_wait(&slot->worker, slot->bell, INFINITY);
    hs_bell_silence(slot->bell);
    pthread_mutex_lock(&pool->mutex);
    slot->idle = false;
    pthread_mutex_unlock(&pool->mutex);
    if (event != HS_WORKER_SILENT)
        stop_worker(slot, HS_RESTART_CRASH);
}

static void back_off(hs_slot *slot)
{
    set_busy(slot, false);
    hs_bell_wait(slot->bell, hs_clock() + retry_seconds);
    hs_bell_silence(slot->bell);
}

void hs_slot_run(hs_slot *slot)
{
    hs_pool *pool = slot->pool;
    bool could_start = true;
    for (;;) {
        uint64_t wakes = wakes_so_far(pool);
        bool draining = hs_pool_is_draining(pool);
        if (!draining && !slot->worker.pid) {
            bool started = hs_slot_start_worker(slot);
            if (!started && could_start)
                hs_log("error", "worker_not_started", "reason:s", strerror(errno));
            could_start = started;
        }
        int wanted = draining || !slot->worker.pid ? 0 : slot->appetite;
        bool stored = hs_slot_settle_and_claim(slot, wanted);
        if (draining && (stored || hs_clock() >= pool->deadline))
            break;
        if (!stored || !wanted) {
            back_off(slot);
        } else if (slot->count) {
            set_busy(slot, true);
            hs_pool_wake(pool); /* there may be more, for the next idle worker */
            run_handover(slot);
        } else {
            rest(slot, wakes);
        }
    }
    set_busy(slot, false);
    hs_worker_stop(&slot->worker);
    show(slot, -1);
    hs_slot_forget_tasks(slot, 0);
}
