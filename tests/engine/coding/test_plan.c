#include <stdlib.h>
#include <string.h>

#include "tests/engine/coding/channel.h"
#include "tests/support/suite.h"

START_TEST(plans_take_the_least_multiplicity)
{
    static const hs_decode_plan plans[] = {{1024, 256, 384, 1, 1},
                                           {1024, 256, 385, 1, 2},
                                           {1024, 256, 440, 2, 3},
                                           {255, 223, 16, 1, 1},
                                           {255, 223, 17, 112, 120}};
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        hs_decode_plan plan = {plans[i].length, plans[i].dimension, plans[i].errors, 0, 0};
        ck_assert(hs_decode_plan_choose(&plan));
        ck_assert_int_eq(plan.multiplicity, plans[i].multiplicity);
        ck_assert_int_eq(plan.list_size, plans[i].list_size);
    }
    for (slong length = 1; length < 40; length++) {
        for (slong dimension = 1; dimension <= length; dimension++) {
            hs_decode_plan plan = {length, dimension, hs_johnson_radius(length, dimension), 0, 0};
            slong short_of = length - plan.errors - 1;
            ck_assert_int_le(short_of * short_of, length * (dimension - 1));
            ck_assert(hs_decode_plan_choose(&plan));
        }
    }
}
END_TEST

START_TEST(refusals_name_what_would_work)
{
    channel c;
    channel_init(&c, (shape){257, 2, 1, 255, 223});
    hs_decode_plan plan;
    hs_context ctx = {0};
    ck_assert(!hs_decode_plan_init(&plan, &c.code, &c.word, 18, 1e7, HS_DECODE_AUTO, &ctx));
    ck_assert_int_eq(ctx.status, HS_INVALID_JOB);
    ck_assert_ptr_nonnull(strstr(ctx.detail, "possible is 17"));
    ctx = (hs_context){0};
    ck_assert(hs_decode_plan_init(&plan, &c.code, &c.word, 17, 1e7, HS_DECODE_AUTO, &ctx));
    ck_assert(!hs_decode_plan_init(&plan, &c.code, &c.word, 17, 1e7, HS_DECODE_KOETTER, &ctx));
    ck_assert_int_eq(ctx.status, HS_TOO_LARGE);
    ck_assert_ptr_nonnull(strstr(ctx.detail, "multiplicity of 112"));
    ck_assert_ptr_nonnull(strstr(ctx.detail, "works is 16"));
    ctx = (hs_context){0};
    hs_scalar_set_si(hs_at(c.points, 200, c.s), 7 + 257, c.s);
    ck_assert(!hs_code_check(&c.code, &ctx));
    ck_assert_ptr_nonnull(strstr(ctx.detail, "points[7] and points[200] are equal modulo p"));
    channel_clear(&c);
}
END_TEST

START_TEST(the_radius_named_is_accepted)
{
    static const slong dimensions[] = {3, 64, 256, 400};
    for (size_t i = 0; i < sizeof dimensions / sizeof *dimensions; i++) {
        channel c;
        channel_init(&c, (shape){1031, 1, 1, 1024, dimensions[i]});
        for (hs_decode_algorithm algorithm = 0; algorithm <= HS_DECODE_WU; algorithm++) {
            hs_decode_plan plan;
            hs_context ctx = {0};
            slong johnson = hs_johnson_radius(1024, dimensions[i]);
            ck_assert(!hs_decode_plan_init(&plan, &c.code, &c.word, johnson, 1e6, algorithm, &ctx));
            ck_assert_int_eq(ctx.status, HS_TOO_LARGE);
            const char *advice = strstr(ctx.detail, "works is ");
            ck_assert_ptr_nonnull(advice);
            slong named = strtol(advice + strlen("works is "), NULL, 10);
            ck_assert(hs_decode_plan_init(&plan, &c.code, &c.word, named, 1e6, algorithm, &ctx));
            ck_assert(
                !hs_decode_plan_init(&plan, &c.code, &c.word, named + 1, 1e6, algorithm, &ctx));
            ck_assert(hs_decode_plan_init(&plan, &c.code, &c.word, -1, 1e6, algorithm, &ctx));
            ck_assert_int_le(plan.errors, named);
            ck_assert_int_gt(plan.errors, (1024 - dimensions[i]) / 2);
        }
        channel_clear(&c);
    }
}
END_TEST

SUITE(decode_plan, the_radius_named_is_accepted, plans_take_the_least_multiplicity,
      refusals_name_what_would_work)
