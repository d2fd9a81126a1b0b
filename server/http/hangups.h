/* Makes libmicrohttpd notice clients that have gone.
 *
 * It takes a short read to mean that a socket has no more news. So with epoll it misses a client
 * that closes right after sending part of a request, and keeps the connection until it times out.
 * With poll it would not, but every request would then cost time for each open connection. */
#ifndef HENSEL_SERVER_HTTP_HANGUPS_H
#define HENSEL_SERVER_HTTP_HANGUPS_H

typedef struct hs_hangups hs_hangups;

hs_hangups *hs_hangups_start(void);
void hs_hangups_stop(hs_hangups *hangups);

void hs_hangups_watch(hs_hangups *hangups, int socket);
void hs_hangups_forget(hs_hangups *hangups, int socket); /* before it is closed */

#endif
