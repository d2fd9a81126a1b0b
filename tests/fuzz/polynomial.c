/* The first byte picks a job, and the rest is its polynomial. */
#include "tests/fuzz/fuzz.h"

#define JOB(kind, ring, rest) "{\"verify\":true,\"kind\":\"" kind "\",\"ring\":\"" ring "\"" rest

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const jobs[] = {
        JOB("roots", "QQ[[x]]", ",\"precision\":4"),
        JOB("roots", "GF(3)[[x]]", ",\"precision\":5"),
        JOB("roots", "GF(4)[[x]]", ",\"precision\":0"),
        JOB("roots", "QQ(a)[[x]]", ",\"precision\":2,\"minpoly\":\"a^2+1\""),
        JOB("roots", "Zp(2)", ",\"precision\":70"),
        JOB("roots", "Zmod(360)", ",\"list\":3"),
        JOB("count", "GR(9,2)", ",\"tree\":true"),
        JOB("roots", "GF(3)[[x,t]]", ",\"precision\":3"),
        JOB("roots", "Zp(2)[[x]]", ",\"precision\":3"),
        JOB("lift", "GF(5)[[x]]", ",\"precision\":4"),
        JOB("lift", "QQ[[x]]", ",\"precision\":3"),
        JOB("lift", "Zq(4)", ",\"precision\":4"),
        JOB("polynomial_roots", "GR(4,2)[x]", ",\"degree_bound\":1"),
        JOB("polynomial_roots", "GF(7)[x]", ""),
    };
    if (size > 0)
        fuzz_field(jobs[data[0] % (sizeof jobs / sizeof *jobs)], "polynomial", data + 1, size - 1);
    return 0;
}
