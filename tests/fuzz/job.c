/* The input is a whole body. Its length picks the form of the request. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const hs_request_form forms[] = {HS_REQUEST_JOB, HS_REQUEST_BATCH, HS_REQUEST_EACH};
    fuzz_body((const char *)data, size, forms[size % 3]);
    return 0;
}
