#include <stddef.h>

#include "api/kinds/kinds.h"

/* One line for each kind here, and one row below. */

const hs_kind *const hs_kinds[] = {
    NULL,
};
