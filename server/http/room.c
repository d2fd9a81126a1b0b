/* Room for large replies, which stay in memory until their clients have read them.
 *
 * A thousand clients may ask for one large result at once. A read that finds no room drops its
 * reply, and runs again when there is some. */
#include "server/http/internal.h"

enum {
    SMALL_REPLY = 64 << 10, /* always sent: the number of connections bounds their sum */
    LARGEST_RESULTS_IN_HAND = 4,
    LEAST_ROOM = 32 << 20,
};

static bool has_room(const hs_node *node)
{
    return node->reply_bytes < LEAST_ROOM ||
           node->reply_bytes < LARGEST_RESULTS_IN_HAND * node->options->limits.max_result_bytes;
}

/* One at a time, since whoever takes or frees room calls the next. */
static void call_next(hs_http *http)
{
    pthread_mutex_lock(&http->mutex);
    hs_exchange *next = has_room(http->node) ? hs_line_take(&http->wanting_room) : NULL;
    pthread_mutex_unlock(&http->mutex);
    if (next)
        hs_lanes_enqueue(next, HS_LANE_READ);
}

bool hs_room_take(hs_exchange *exchange, size_t size)
{
    hs_node *node = exchange->node;
    /* Only reads can be run again. */
    if (!exchange->in_read_lane)
        return true;
    pthread_mutex_lock(&exchange->http->mutex);
    node->reply_bytes -= (int64_t)exchange->reply_bytes;
    exchange->wants_room = size > SMALL_REPLY && !has_room(node);
    exchange->reply_bytes = size > SMALL_REPLY && !exchange->wants_room ? size : 0;
    node->reply_bytes += (int64_t)exchange->reply_bytes;
    pthread_mutex_unlock(&exchange->http->mutex);
    call_next(exchange->http);
    return !exchange->wants_room;
}

void hs_room_free(hs_exchange *exchange)
{
    exchange->node->reply_bytes -= (int64_t)exchange->reply_bytes;
    exchange->reply_bytes = 0;
    call_next(exchange->http);
}

bool hs_room_await(hs_exchange *exchange)
{
    hs_http *http = exchange->http;
    pthread_mutex_lock(&http->mutex);
    bool open = !http->closing;
    if (open)
        hs_line_add(&http->wanting_room, exchange);
    pthread_mutex_unlock(&http->mutex);
    call_next(http);
    return open;
}
