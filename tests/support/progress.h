#ifndef HENSEL_TESTS_PROGRESS_H
#define HENSEL_TESTS_PROGRESS_H

#include <check.h>

/* A listener that ends the test if progress falls. `host` is a double, the last fraction. */
static inline void record_progress(void *host, double fraction)
{
    double *last = host;
    ck_assert(fraction >= *last - 1e-9 && fraction <= 1 + 1e-9);
    *last = fraction;
}

#endif
