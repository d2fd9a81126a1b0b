/* Solving without a daemon. Jobs still run in a worker process, so that limits hold and a crash
 * fails one job. */
#ifndef HENSEL_SERVER_SOLVE_H
#define HENSEL_SERVER_SOLVE_H

#include "server/options.h"

typedef struct {
    /* Gets each job's document, in order, as one line without its end. */
    void (*document)(void *data, const char *json, size_t size);
    /* Called ten times a second while a job runs, if given. */
    void (*progress)(void *data, size_t job, size_t jobs, double fraction);
    void *data;
} hs_solve_listener;

/* Solves a job, or a batch in any of its forms. A body that cannot be read gives one document, of
 * a failed job. Returns whether all succeeded. */
bool hs_solve(const char *body, size_t size, const hs_options *options,
              const hs_solve_listener *listener);

#endif
