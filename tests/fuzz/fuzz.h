#ifndef HENSEL_TESTS_FUZZ_H
#define HENSEL_TESTS_FUZZ_H

#include "api/api.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Reads a body and runs its jobs under small limits. Aborts on what no input may cause: an
 * internal error, a refusal or a result that is not valid JSON text, or a failed `verify`. */
void fuzz_body(const char *body, size_t size, hs_request_form form);

/* The same for `job`, an object without its closing brace, with `data` as one more field. */
void fuzz_field(const char *job, const char *field, const uint8_t *data, size_t size);

#endif
