/* What a node does besides serving and solving: removing old jobs, and in a cluster renewing its
 * leases and hearing of the other nodes' changes. */
#ifndef HENSEL_SERVER_QUEUE_CHORES_H
#define HENSEL_SERVER_QUEUE_CHORES_H

#include "server/node.h"

typedef struct hs_chores hs_chores;

/* Returns NULL with the reason in `error`. */
hs_chores *hs_chores_start(char error[HS_STORE_ERROR_SIZE], hs_node *node);
void hs_chores_stop(hs_chores *chores);

/* Adds what the status page says of a node. Only `owner`'s jobs are named, or all for NULL. */
void hs_node_describe(hs_buffer *out, hs_node *node, const char *owner);

#endif
