/* The files that are built into the program. */
#ifndef HENSEL_WEB_ASSETS_H
#define HENSEL_WEB_ASSETS_H

#include <stddef.h>

typedef struct {
    const char *name; /* without its folder */
    const char *type;
    size_t size;
    const unsigned char *data;
} hs_asset;

/* Ends with a NULL name. server/web.mk generates it. */
extern const hs_asset hs_assets[];

#endif
