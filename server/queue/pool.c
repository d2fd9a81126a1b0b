#include "server/queue/pool.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/base/system.h"
#include "server/queue/slot.h"

static void *run_slot(void *data)
{
    hs_slot *slot = data;
    hs_pool *pool = slot->pool;
    int cause = hs_slot_start_worker(slot) ? 0 : errno;
    pthread_mutex_lock(&pool->mutex);
    if (cause)
        pool->start_error = cause;
    pool->starting--;
    pthread_cond_signal(&pool->changed);
    pthread_mutex_unlock(&pool->mutex);

    hs_slot_run(slot);

    pthread_mutex_lock(&pool->mutex);
    if (--pool->running_threads == 0)
        hs_bell_ring(pool->drained_bell);
    pthread_mutex_unlock(&pool->mutex);
    return NULL;
}

hs_pool *hs_pool_start(hs_node *node)
{
    hs_pool *pool = hs_allocate_zeros(1, sizeof *pool);
    pool->node = node;
    pool->size = pool->starting = pool->running_threads = (int)node->options->workers;
    if (!hs_workshop_open(&pool->workshop, node->options, pool->size)) {
        free(pool);
        return NULL;
    }
    pool->deadline = INFINITY;
    pool->drained_bell = hs_bell_create();
    pool->slots = hs_allocate_zeros((size_t)pool->size, sizeof *pool->slots);
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->changed, NULL);
    if (!pool->size)
        hs_bell_ring(pool->drained_bell);

    pthread_mutex_lock(&pool->mutex);
    for (int i = 0; i < pool->size; i++) {
        hs_slot *slot = &pool->slots[i];
        slot->pool = pool;
        slot->index = i;
        slot->bell = hs_bell_create();
        slot->appetite = 1;
        slot->current = -1;
        pthread_mutex_init(&slot->mutex, NULL);
        slot->thread = hs_thread_start(run_slot, slot);
    }
    while (pool->starting)
        pthread_cond_wait(&pool->changed, &pool->mutex);
    int cause = pool->start_error;
    pthread_mutex_unlock(&pool->mutex);
    if (!cause)
        return pool;
    hs_pool_free(pool);
    errno = cause;
    return NULL;
}

bool hs_pool_is_draining(const hs_pool *pool)
{
    return !isinf(pool->deadline);
}

void hs_pool_drain(hs_pool *pool, double deadline)
{
    pthread_mutex_lock(&pool->mutex);
    pool->deadline = deadline;
    pool->wakes++;
    pthread_mutex_unlock(&pool->mutex);
    for (int i = 0; i < pool->size; i++)
        hs_bell_ring(pool->slots[i].bell);
}

int hs_pool_drained(const hs_pool *pool)
{
    return pool->drained_bell;
}

void hs_pool_free(hs_pool *pool)
{
    hs_pool_drain(pool, 0);
    for (int i = 0; i < pool->size; i++)
        pthread_join(pool->slots[i].thread, NULL);
    for (int i = 0; i < pool->size; i++) {
        close(pool->slots[i].bell);
        pthread_mutex_destroy(&pool->slots[i].mutex);
    }
    close(pool->drained_bell);
    hs_workshop_close(&pool->workshop);
    pthread_cond_destroy(&pool->changed);
    pthread_mutex_destroy(&pool->mutex);
    free(pool->slots);
    free(pool);
}

/* One idle worker is woken. If it finds a job, it wakes the next. */
void hs_pool_wake(hs_pool *pool)
{
    pthread_mutex_lock(&pool->mutex);
    pool->wakes++;
    hs_slot *slot = pool->slots, *end = slot + pool->size;
    while (slot < end && !slot->idle)
        slot++;
    if (slot < end)
        slot->idle = false;
    pthread_mutex_unlock(&pool->mutex);
    if (slot < end)
        hs_bell_ring(slot->bell);
}

/* Marks the leases whose ids begin with `id`, under one attempt or, for 0, any. */
static void drop(hs_pool *pool, const char *id, int attempt)
{
    size_t length = strlen(id);
    for (hs_slot *slot = pool->slots; slot < pool->slots + pool->size; slot++) {
        bool found = false;
        pthread_mutex_lock(&slot->mutex);
        for (int i = 0; i < slot->count; i++) {
            hs_lease *lease = &slot->tasks[i].lease;
            if (strncmp(lease->id, id, length) == 0 && (!attempt || lease->attempt == attempt))
                found = lease->lost = true;
        }
        pthread_mutex_unlock(&slot->mutex);
        if (found)
            hs_bell_ring(slot->bell);
    }
}

void hs_pool_cancel(hs_pool *pool, const char *id)
{
    drop(pool, id, 0);
}

void hs_pool_drop_lost(hs_pool *pool, const hs_lease *leases, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (leases[i].lost)
            drop(pool, leases[i].id, leases[i].attempt);
}

static double progress_of(const hs_slot *slot)
{
    return hs_desk_progress(&slot->pool->workshop.board->desks[slot->index]);
}

void hs_pool_progress(double *progress, hs_pool *pool, const char *id)
{
    for (hs_slot *slot = pool->slots; slot < pool->slots + pool->size; slot++) {
        pthread_mutex_lock(&slot->mutex);
        for (int i = 0; i < slot->count; i++) {
            if (strcmp(slot->tasks[i].lease.id, id) != 0)
                continue;
            /* Before it starts and while its result is stored, the desk is another job's. */
            if (i == slot->current)
                *progress = progress_of(slot);
            else
                *progress = slot->tasks[i].finished;
        }
        pthread_mutex_unlock(&slot->mutex);
    }
}

hs_lease *hs_pool_leases(size_t *count, hs_pool *pool)
{
    hs_lease *leases =
        hs_allocate_zeros((size_t)pool->size * 2 * HS_LARGEST_HANDOVER, sizeof *leases);
    *count = 0;
    for (hs_slot *slot = pool->slots; slot < pool->slots + pool->size; slot++) {
        pthread_mutex_lock(&slot->mutex);
        for (int i = 0; i < slot->count; i++) {
            const hs_task_held *task = &slot->tasks[i];
            if (!task->committed || task->lease.lost)
                continue;
            leases[*count] = task->lease;
            leases[(*count)++].progress = i == slot->current ? progress_of(slot) : task->finished;
        }
        pthread_mutex_unlock(&slot->mutex);
    }
    return leases;
}

void hs_pool_describe(hs_buffer *out, hs_pool *pool, const char *owner)
{
    hs_buffer_put(out, "[");
    for (hs_slot *slot = pool->slots; slot < pool->slots + pool->size; slot++) {
        hs_buffer_comma(out);
        pthread_mutex_lock(&slot->mutex);
        const hs_task_held *task = slot->current >= 0 ? &slot->tasks[slot->current] : NULL;
        if (slot->pid)
            hs_buffer_print(out, "{\"pid\":%d,\"state\":\"%s\"", (int)slot->pid,
                            task ? "busy" : "idle");
        else
            hs_buffer_print(out, "{\"pid\":null,\"state\":\"%s\"",
                            hs_pool_is_draining(pool) ? "stopped" : "starting");
        bool named = task && (!owner || strcmp(owner, task->owner) == 0);
        hs_buffer_key(out, "job");
        hs_buffer_quote(out, named ? task->lease.id : NULL);
        if (named)
            hs_buffer_print(out, ",\"progress\":%.6f", progress_of(slot));
        pthread_mutex_unlock(&slot->mutex);
        hs_buffer_put(out, "}");
    }
    hs_buffer_put(out, "]");
}

int hs_pool_busy_workers(hs_pool *pool)
{
    return pool->workshop.board->busy_workers;
}
