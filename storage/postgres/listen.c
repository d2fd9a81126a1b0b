#include <errno.h>
#include <poll.h>

#include "storage/postgres/operations.h"

/* After this long without news, the server is asked whether it is still there. */
enum {
    QUIET_MS = 5000
};

/* The schema's triggers write the messages. */
static void deliver(PGconn *link, hs_event_visitor visit, void *data)
{
    for (PGnotify *note; (note = PQnotifies(link)); PQfreemem(note)) {
        const char *message = note->extra;
        if (*message == 'Q')
            visit(data, HS_EVENT_QUEUED, "");
        else if (*message == 'E' || *message == 'C')
            visit(data, *message == 'E' ? HS_EVENT_ENDED : HS_EVENT_CANCELLED, message + 1);
    }
}

hs_store_status hs_pg_listen(hs_store *store, int stop_fd, hs_event_visitor visit, void *data)
{
    hs_postgres *pg = (hs_postgres *)store;
    hs_store_status status = hs_pg_run(pg, "LISTEN hensel", NULL, 0);
    if (status != HS_STORE_OK)
        return status;
    visit(data, HS_EVENT_QUEUED, "");
    visit(data, HS_EVENT_CANCELLED, "");

    while (status == HS_STORE_OK) {
        deliver(pg->link, visit, data);
        struct pollfd watched[] = {{stop_fd, POLLIN, 0}, {PQsocket(pg->link), POLLIN, 0}};
        int ready = poll(watched, 2, QUIET_MS);
        if (ready < 0 && errno != EINTR)
            status = hs_pg_fail(pg, "cannot wait for PostgreSQL: %m");
        else if (watched[0].revents)
            break;
        else if (ready == 0)
            status = hs_pg_run_script(pg, "SELECT");
        else if (!PQconsumeInput(pg->link))
            status = hs_pg_lose_link(pg);
    }
    /* A link that listens but is not read would make the server keep every message. */
    hs_pg_disconnect(pg);
    return status;
}
