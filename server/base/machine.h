/* What this process may use, given its affinity and its control group. */
#ifndef HENSEL_SERVER_MACHINE_H
#define HENSEL_SERVER_MACHINE_H

#include <stdint.h>

int hs_machine_cores(void);
int64_t hs_machine_memory(void);

#endif
