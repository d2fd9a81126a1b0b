#include "storage/copy.h"

#include <stdio.h>
#include <string.h>

enum {
    JOBS_A_COMMIT = 250
};

typedef struct {
    hs_store *to;
    hs_store_status status;
    hs_copy_counts counts;
    char last[HS_ID_SIZE];
} page;

static bool copy_job(void *data, const hs_stored_job *job)
{
    page *p = data;
    p->status = p->to->ops->restore(p->to, job);
    p->counts.copied += p->status == HS_STORE_OK;
    p->counts.present += p->status == HS_STORE_REPEATED;
    snprintf(p->last, sizeof p->last, "%s", job->id);
    return !hs_store_failed(p->status);
}

static const hs_store *copy_page(page *p, hs_store *from, const char *after)
{
    const hs_job_query query = {.state = HS_ANY_STATE,
                                .after = after,
                                .limit = JOBS_A_COMMIT,
                                .with_payload = true,
                                .with_result = true};
    if (p->to->ops->begin(p->to, true) != HS_STORE_OK)
        return p->to;
    if (from->ops->list(from, &query, copy_job, p) != HS_STORE_OK)
        return from;
    return hs_store_failed(p->status) || p->to->ops->commit(p->to) != HS_STORE_OK ? p->to : NULL;
}

const hs_store *hs_store_copy(hs_copy_counts *counts, hs_store *to, hs_store *from)
{
    *counts = (hs_copy_counts){0};
    char after[HS_ID_SIZE] = "";
    do {
        page p = {.to = to};
        const hs_store *failed = copy_page(&p, from, *after ? after : NULL);
        if (failed) {
            to->ops->rollback(to);
            return failed;
        }
        counts->copied += p.counts.copied;
        counts->present += p.counts.present;
        memcpy(after, p.last, sizeof after);
    } while (*after);
    return NULL;
}
