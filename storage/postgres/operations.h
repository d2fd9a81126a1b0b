/* The entries of hs_store_ops and hs_cluster_ops; storage/store.h says what each promises. */
#ifndef HENSEL_STORAGE_POSTGRES_OPERATIONS_H
#define HENSEL_STORAGE_POSTGRES_OPERATIONS_H

#include "storage/postgres/connection.h"

/* list.c */
hs_store_status hs_pg_list(hs_store *store, const hs_job_query *query, hs_job_visitor visit,
                           void *data);
hs_store_status hs_pg_oldest_queued(hs_store *store, int64_t *created_at);

/* count.c */
hs_store_status hs_pg_count(hs_store *store, hs_counts *counts, const char *owner,
                            const char *batch);
hs_store_status hs_pg_batches(hs_store *store, const char *owner, const char *before, int limit,
                              hs_batch_visitor visit, void *data);

/* submit.c */
hs_store_status hs_pg_submit(hs_store *store, char earlier[HS_ID_SIZE],
                             const hs_submission *submission);
hs_store_status hs_pg_restore(hs_store *store, const hs_stored_job *job);

/* attempts.c */
hs_store_status hs_pg_claim(hs_store *store, const hs_claim *claim, hs_job_visitor visit,
                            void *data);
hs_store_status hs_pg_settle(hs_store *store, const char *node, hs_settlement *settlements,
                             size_t count);
hs_store_status hs_pg_heartbeat(hs_store *store, const char *node, const char *report,
                                hs_lease *leases, size_t count);
hs_store_status hs_pg_nodes(hs_store *store, hs_node_visitor visit, void *data);

/* withdraw.c */
hs_store_status hs_pg_cancel(hs_store *store, int64_t *cancelled, const char *owner, const char *id,
                             int64_t now);
hs_store_status hs_pg_remove(hs_store *store, const char *owner, const char *id);
hs_store_status hs_pg_expire(hs_store *store, int64_t *removed, int64_t before, int most);

/* listen.c */
hs_store_status hs_pg_listen(hs_store *store, int stop_fd, hs_event_visitor visit, void *data);

#endif
