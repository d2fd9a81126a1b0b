/* The web page, its files and the OpenAPI description. */
#include <string.h>

#include "server/routes/handlers.h"
#include "server/web/assets.h"

static const char POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

void hs_get_file(hs_exchange *exchange)
{
    const char *name = strrchr(exchange->path, '/') + 1;
    const hs_asset *asset = hs_assets;
    while (asset->name && strcmp(asset->name, *name ? name : "index.html") != 0)
        asset++;
    if (!asset->name) {
        hs_reply_refusal(exchange, "not_found", "there is no file %s", exchange->path);
        return;
    }
    hs_reply_static(exchange, 200, asset->type, asset->data, asset->size);
    hs_reply_header(exchange, "Content-Security-Policy", POLICY);
    hs_reply_header(exchange, "Referrer-Policy", "same-origin");
    /* After an upgrade, a browser must not mix old files with new ones. */
    hs_reply_header(exchange, "Cache-Control", "no-cache");
}
