/* The first byte picks a job, and the rest is its ring or its minpoly. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const jobs[][2] = {
        {"{\"polynomial\":\"y^2-1/3\",\"precision\":2", "ring"},
        {"{\"polynomial\":[0,-1,1],\"verify\":true", "ring"},
        {"{\"polynomial\":\"y-a\",\"precision\":1,\"minpoly\":\"a^2+a+1\"", "ring"},
        {"{\"polynomial\":\"y\",\"kind\":\"polynomial_roots\",\"degree_bound\":1", "ring"},
        {"{\"polynomial\":\"y-1/a\",\"precision\":1,\"ring\":\"QQ(a)[[x]]\"", "minpoly"},
        {"{\"polynomial\":\"y-1/a\",\"precision\":1,\"ring\":\"GF(9)[[x]]\"", "minpoly"},
        {"{\"polynomial\":\"y-1/a\",\"ring\":\"GR(4,2)\"", "minpoly"},
    };
    if (size == 0)
        return 0;
    const char *const *job = jobs[data[0] % (sizeof jobs / sizeof *jobs)];
    fuzz_field(job[0], job[1], data + 1, size - 1);
    return 0;
}
