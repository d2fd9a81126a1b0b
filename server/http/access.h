/* Who may ask what: tokens, and keeping other sites' pages out. */
#ifndef HENSEL_SERVER_HTTP_ACCESS_H
#define HENSEL_SERVER_HTTP_ACCESS_H

#include "server/http/exchange.h"

enum {
    HS_DIGEST_SIZE = 32
};

typedef struct {
    char *name;
    unsigned char digest[HS_DIGEST_SIZE]; /* the token itself is not kept */
    bool admin;
} hs_token;

typedef struct {
    hs_token *tokens;
    size_t token_count; /* 0 for a daemon without tokens */
    hs_buffer hosts;    /* further names of this daemon, each between commas */
} hs_access;

void hs_sha256(unsigned char digest[HS_DIGEST_SIZE], const void *data, size_t size);

/* `host` is the one listened on. Clear it also after a failure. */
bool hs_access_init(hs_access *access, hs_problem *problem, const hs_options *options,
                    const char *host);
void hs_access_clear(hs_access *access);

/* Sets the exchange's owner and scope, or replies with a refusal. */
bool hs_access_admit(hs_exchange *exchange, const hs_access *access);

#endif
