/* A worker's memory: its limit, and how much each job used. */
#ifndef HENSEL_SERVER_WORKER_MEMORY_H
#define HENSEL_SERVER_WORKER_MEMORY_H

#include <stdbool.h>
#include <stdint.h>

/* From now on the process may allocate `limit` more bytes. If it then aborts or crashes for want
 * of memory, it exits with HS_EXIT_OUT_OF_MEMORY. */
void hs_memory_start(int64_t limit);

/* The most that was resident since the last release. `page_faults` is the process's count. */
int64_t hs_memory_peak(long page_faults);

/* Returns what the last job used to the system, so that it does not count for the next one.
 * False if too much stays behind for that. */
bool hs_memory_release(void);

#endif
