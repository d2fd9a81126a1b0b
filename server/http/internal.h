/* What the files of the HTTP server share, and handlers do not see. */
#ifndef HENSEL_SERVER_HTTP_INTERNAL_H
#define HENSEL_SERVER_HTTP_INTERNAL_H

#include <microhttpd.h>

#include "server/http/access.h"
#include "server/http/exchange.h"
#include "server/http/hangups.h"
#include "server/http/http.h"
#include "server/http/linger.h"

enum {
    HS_LARGEST_LANE = 16
};

/* Exchanges in the order they came, under the server's mutex. All zeros is empty. */
typedef struct {
    hs_exchange *first, *last;
} hs_line;

typedef struct {
    hs_http *http;
    pthread_cond_t filled;
    hs_line line;
    pthread_t threads[HS_LARGEST_LANE];
} hs_lane;

struct hs_http {
    hs_node *node;
    struct MHD_Daemon *daemon;
    int listener;
    char url[320];
    hs_buffer certificate, private_key;
    hs_access access;
    hs_linger *linger;
    hs_hangups *hangups;
    _Atomic int replies_unsent;

    pthread_mutex_t mutex;
    pthread_cond_t resumed;
    hs_lane lanes[HS_LANES];
    hs_line wanting_room;
    int suspended;
    bool closing;
};

/* lanes.c */
void hs_line_add(hs_line *line, hs_exchange *exchange);
hs_exchange *hs_line_take(hs_line *line); /* NULL if it is empty */

void hs_lanes_start(hs_http *http);
void hs_lanes_stop(hs_http *http); /* once every suspended connection is resumed */

/* From libmicrohttpd's thread: suspends the connection until the step has led to a reply. False if
 * the lanes are stopping. */
bool hs_lanes_enter(hs_exchange *exchange, hs_lane_name lane, hs_step step);

/* Runs a suspended exchange's step. */
void hs_lanes_enqueue(hs_exchange *exchange, hs_lane_name lane);

/* room.c: room for a reply of this size, in place of what the exchange had. Sets `wants_room` if
 * there is none. */
bool hs_room_take(hs_exchange *exchange, size_t size);
void hs_room_free(hs_exchange *exchange);

/* Runs the step again when there is room. False if the lanes are stopping. */
bool hs_room_await(hs_exchange *exchange);

/* request.c: libmicrohttpd's callbacks. */
enum MHD_Result hs_on_request(void *server, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **state);
void hs_on_request_end(void *server, struct MHD_Connection *connection, void **state,
                       enum MHD_RequestTerminationCode cause);

/* reply.c */
int hs_exchange_socket(const hs_exchange *exchange);

#endif
