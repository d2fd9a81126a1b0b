/* The threads that run handlers, and how an exchange moves between them. */
#include <math.h>

#include "server/base/log.h"
#include "server/base/system.h"
#include "server/http/internal.h"

/* The write lane's size is the most submissions that one commit can take. */
static const int lane_sizes[HS_LANES] = {
    [HS_LANE_STATUS] = 1, [HS_LANE_READ] = 4, [HS_LANE_WRITE] = HS_LARGEST_LANE};

void hs_line_add(hs_line *line, hs_exchange *exchange)
{
    exchange->next_in_line = NULL;
    *(line->first ? &line->last->next_in_line : &line->first) = exchange;
    line->last = exchange;
}

hs_exchange *hs_line_take(hs_line *line)
{
    hs_exchange *exchange = line->first;
    if (exchange)
        line->first = exchange->next_in_line;
    return exchange;
}

void hs_lanes_enqueue(hs_exchange *exchange, hs_lane_name lane)
{
    hs_http *http = exchange->http;
    pthread_mutex_lock(&http->mutex);
    hs_line_add(&http->lanes[lane].line, exchange);
    pthread_mutex_unlock(&http->mutex);
    pthread_cond_signal(&http->lanes[lane].filled);
}

bool hs_lanes_enter(hs_exchange *exchange, hs_lane_name lane, hs_step step)
{
    hs_http *http = exchange->http;
    pthread_mutex_lock(&http->mutex);
    bool open = !http->closing;
    http->suspended += open;
    pthread_mutex_unlock(&http->mutex);
    if (open) {
        exchange->step = step;
        MHD_suspend_connection(exchange->connection);
        hs_lanes_enqueue(exchange, lane);
    }
    return open;
}

static void resume(hs_exchange *exchange)
{
    hs_http *http = exchange->http;
    if (exchange->waiter.id)
        hs_waiters_remove(exchange->node->waiters, &exchange->waiter);
    MHD_resume_connection(exchange->connection);
    pthread_mutex_lock(&http->mutex);
    if (--http->suspended == 0 && http->closing)
        pthread_cond_signal(&http->resumed);
    pthread_mutex_unlock(&http->mutex);
}

static void run_step(hs_exchange *exchange)
{
    exchange->next_step = NULL;
    exchange->wants_room = false;
    exchange->step(exchange);
    if (exchange->wants_room) {
        if (hs_room_await(exchange))
            return;
        hs_reply_refusal(exchange, "unavailable", "the daemon is stopping");
    }
    if (exchange->next_step) {
        exchange->step = exchange->next_step;
        hs_lanes_enqueue(exchange, exchange->next_lane);
    } else if (exchange->status) {
        resume(exchange);
    } else {
        hs_waiters_park(exchange->node->waiters, &exchange->waiter);
    }
}

static hs_exchange *dequeue(hs_lane *lane)
{
    hs_http *http = lane->http;
    pthread_mutex_lock(&http->mutex);
    while (!lane->line.first && !(http->closing && !http->suspended))
        pthread_cond_wait(&lane->filled, &http->mutex);
    hs_exchange *exchange = hs_line_take(&lane->line);
    pthread_mutex_unlock(&http->mutex);
    return exchange;
}

static void *run_lane(void *data)
{
    hs_lane *lane = data;
    hs_store *reader = NULL;
    for (hs_exchange *exchange; (exchange = dequeue(lane));) {
        exchange->in_read_lane = lane == &lane->http->lanes[HS_LANE_READ];
        exchange->reader = &reader;
        run_step(exchange);
    }
    if (reader)
        reader->ops->close(reader);
    return NULL;
}

void hs_lanes_start(hs_http *http)
{
    pthread_mutex_init(&http->mutex, NULL);
    pthread_cond_init(&http->resumed, NULL);
    for (int name = 0; name < HS_LANES; name++) {
        hs_lane *lane = &http->lanes[name];
        lane->http = http;
        pthread_cond_init(&lane->filled, NULL);
        for (int i = 0; i < lane_sizes[name]; i++)
            lane->threads[i] = hs_thread_start(run_lane, lane);
    }
}

void hs_lanes_stop(hs_http *http)
{
    pthread_mutex_lock(&http->mutex);
    http->closing = true;
    for (hs_exchange *exchange; (exchange = hs_line_take(&http->wanting_room));)
        hs_line_add(&http->lanes[HS_LANE_READ].line, exchange);
    pthread_cond_broadcast(&http->lanes[HS_LANE_READ].filled);
    while (http->suspended)
        pthread_cond_wait(&http->resumed, &http->mutex);
    for (int name = 0; name < HS_LANES; name++)
        pthread_cond_broadcast(&http->lanes[name].filled);
    pthread_mutex_unlock(&http->mutex);
    for (int name = 0; name < HS_LANES; name++)
        for (int i = 0; i < lane_sizes[name]; i++)
            pthread_join(http->lanes[name].threads[i], NULL);
}

hs_store *hs_exchange_reader_if_any(hs_exchange *exchange)
{
    char error[HS_STORE_ERROR_SIZE];
    if (!*exchange->reader)
        *exchange->reader = hs_store_open(error, exchange->node->options->db, HS_STORE_READ);
    if (!*exchange->reader)
        hs_log("error", "store_failed", "reason:s", error);
    return *exchange->reader;
}

hs_store *hs_exchange_reader(hs_exchange *exchange)
{
    hs_store *store = hs_exchange_reader_if_any(exchange);
    if (!store)
        hs_reply_store_failure(exchange, HS_STORE_UNAVAILABLE);
    return store;
}

void hs_exchange_continue(hs_exchange *exchange, hs_lane_name lane, hs_step step)
{
    exchange->next_lane = lane;
    exchange->next_step = step;
}

void hs_exchange_allow_wait(hs_exchange *exchange, double seconds)
{
    seconds = fmin(seconds, exchange->node->options->max_wait);
    if (seconds > 0 && !exchange->waiter.id)
        exchange->waiter.deadline = hs_clock() + seconds;
}

static void wake(void *exchange)
{
    hs_lanes_enqueue(exchange, HS_LANE_READ);
}

bool hs_exchange_may_wait(hs_exchange *exchange)
{
    hs_waiter *waiter = &exchange->waiter;
    if (waiter->deadline == 0)
        return false;
    if (!waiter->id) {
        waiter->id = exchange->id;
        waiter->socket = hs_exchange_socket(exchange);
        waiter->wake = wake;
        waiter->data = exchange;
        hs_waiters_add(exchange->node->waiters, waiter);
    }
    return !waiter->over;
}
