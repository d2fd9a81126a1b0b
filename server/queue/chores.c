#include "server/queue/chores.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

#include "server/base/log.h"
#include "server/base/system.h"
#include "server/queue/pool.h"

enum {
    JOBS_EXPIRED_AT_ONCE = 500
};

static const double heartbeat_seconds = 1, relisten_seconds = 0.5;

struct hs_chores {
    hs_node *node;
    int stop_bell, beat_bell;
    /* Heartbeats have a connection of their own, so that a long submission costs no lease. */
    hs_writer heart;
    hs_store *ear;
    pthread_t threads[3];
    int thread_count;
};

void hs_node_describe(hs_buffer *out, hs_node *node, const char *owner)
{
    hs_buffer_put(out, "{\"name\":");
    hs_buffer_quote(out, node->name);
    hs_buffer_print(
        out,
        ",\"version\":\"%s\",\"state\":\"%s\",\"uptime_seconds\":%.3f,\"workers\":", HENSEL_VERSION,
        node->stopping ? "stopping" : "serving", hs_clock() - node->started);
    hs_pool_describe(out, node->pool, owner);
    hs_buffer_put(out, "}");
}

typedef struct {
    int64_t before, removed;
} expiry;

static hs_store_status expire(hs_store *store, void *data)
{
    expiry *e = data;
    return store->ops->expire(store, &e->removed, e->before, JOBS_EXPIRED_AT_ONCE);
}

static void *remove_old_jobs(void *data)
{
    hs_chores *chores = data;
    double age = chores->node->options->retain, pause;
    do {
        expiry e = {.before = hs_now() - (int64_t)(age * 1e6)};
        if (hs_write(&chores->node->writer, expire, &e, false) != HS_STORE_OK)
            e.removed = 0;
        if (e.removed)
            hs_log("info", "jobs_expired", "jobs:l", e.removed);
        pause = e.removed == JOBS_EXPIRED_AT_ONCE ? 0.005 : fmin(60, fmax(0.1, age / 10));
    } while (!hs_bell_wait(chores->stop_bell, hs_clock() + pause));
    return NULL;
}

typedef struct {
    const char *node, *report;
    hs_lease *leases;
    size_t count;
} heartbeat;

static hs_store_status store_heartbeat(hs_store *store, void *data)
{
    heartbeat *h = data;
    return store->ops->cluster->heartbeat(store, h->node, h->report, h->leases, h->count);
}

static void beat(hs_chores *chores)
{
    hs_node *node = chores->node;
    hs_buffer report = {0};
    hs_node_describe(&report, node, NULL);
    heartbeat h = {.node = node->name, .report = report.data};
    h.leases = hs_pool_leases(&h.count, node->pool);
    if (hs_write(&chores->heart, store_heartbeat, &h, true) == HS_STORE_OK)
        hs_pool_drop_lost(node->pool, h.leases, h.count);
    free(h.leases);
    hs_buffer_clear(&report);
}

static void *keep_beating(void *data)
{
    hs_chores *chores = data;
    for (;;) {
        hs_bell_wait(chores->beat_bell, hs_clock() + heartbeat_seconds);
        hs_bell_silence(chores->beat_bell);
        if (hs_bell_wait(chores->stop_bell, 0))
            break;
        beat(chores);
    }
    hs_write(&chores->heart, store_heartbeat, &(heartbeat){.node = chores->node->name}, true);
    return NULL;
}

static void on_event(void *data, hs_event event, const char *id)
{
    hs_chores *chores = data;
    if (event == HS_EVENT_QUEUED)
        hs_pool_wake(chores->node->pool);
    else
        hs_waiters_notify(chores->node->waiters, id);
    if (event == HS_EVENT_CANCELLED)
        hs_bell_ring(chores->beat_bell);
}

static void *keep_listening(void *data)
{
    hs_chores *chores = data;
    do
        chores->ear->ops->cluster->listen(chores->ear, chores->stop_bell, on_event, chores);
    while (!hs_bell_wait(chores->stop_bell, hs_clock() + relisten_seconds));
    return NULL;
}

static bool join_cluster(char error[HS_STORE_ERROR_SIZE], hs_chores *chores)
{
    const char *location = chores->node->options->db;
    hs_store *heart = hs_store_open(error, location, HS_STORE_WRITE);
    if (!heart)
        return false;
    hs_writer_init(&chores->heart, heart);
    chores->ear = hs_store_open(error, location, HS_STORE_READ);
    if (!chores->ear)
        return false;
    beat(chores);
    chores->threads[chores->thread_count++] = hs_thread_start(keep_beating, chores);
    chores->threads[chores->thread_count++] = hs_thread_start(keep_listening, chores);
    return true;
}

hs_chores *hs_chores_start(char error[HS_STORE_ERROR_SIZE], hs_node *node)
{
    hs_chores *chores = hs_allocate_zeros(1, sizeof *chores);
    chores->node = node;
    chores->stop_bell = hs_bell_create();
    chores->beat_bell = hs_bell_create();
    if (node->in_cluster && !join_cluster(error, chores)) {
        hs_chores_stop(chores);
        return NULL;
    }
    if (node->options->retain > 0)
        chores->threads[chores->thread_count++] = hs_thread_start(remove_old_jobs, chores);
    return chores;
}

void hs_chores_stop(hs_chores *chores)
{
    hs_bell_ring(chores->stop_bell);
    hs_bell_ring(chores->beat_bell);
    for (int i = 0; i < chores->thread_count; i++)
        pthread_join(chores->threads[i], NULL);
    if (chores->heart.store)
        hs_writer_clear(&chores->heart);
    if (chores->ear)
        chores->ear->ops->close(chores->ear);
    close(chores->stop_bell);
    close(chores->beat_bell);
    free(chores);
}
