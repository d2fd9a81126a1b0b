/* Short forms of the store's calls. Each asserts that the call succeeds. */
#ifndef HENSEL_TESTS_POSTGRES_STORES_H
#define HENSEL_TESTS_POSTGRES_STORES_H

#include <check.h>

#include "storage/store.h"

#define ASSERT_STORE_OK(store, call) ck_assert_msg((call) == HS_STORE_OK, "%s", (store)->error)

hs_store *node_open(const char *location);

/* Stores a batch in a transaction of its own. The key may be NULL. `id` becomes the batch's id, or
 * the earlier one's, and the store's answer is returned. */
hs_store_status node_submit(hs_store *store, char id[HS_ID_SIZE], size_t jobs, const char *key);

/* Claims up to `most` jobs in a transaction that the caller has begun, and returns how many. */
int node_claim(hs_store *store, hs_lease *leases, const char *node, int most);

/* These two make a transaction of their own. `node_finish` says whether the result was accepted. */
bool node_finish(hs_store *store, const char *node, hs_lease lease, const char *result);
void node_heartbeat(hs_store *store, const char *node, hs_lease *leases, size_t count);

int64_t node_count(hs_store *store, hs_state state);

#endif
