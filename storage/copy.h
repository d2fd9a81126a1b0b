#ifndef HENSEL_STORAGE_COPY_H
#define HENSEL_STORAGE_COPY_H

#include "storage/store.h"

typedef struct {
    int64_t copied;
    int64_t present; /* their ids were there already, and they were left as they were */
} hs_copy_counts;

/* Copies every job with all that is stored of it. None may be running, as is so in a file that was
 * opened to write. It commits as it goes, so a copy that failed can be run again. Returns NULL, or
 * the store that failed. `counts` covers what was committed. */
const hs_store *hs_store_copy(hs_copy_counts *counts, hs_store *to, hs_store *from);

#endif
