#include "tests/engine/coding/channel.h"
#include "tests/support/suite.h"

START_TEST(verification_rejects_a_wrong_list)
{
    channel c;
    channel_init(&c, (shape){17, 1, 1, 16, 3});
    channel_splice(&c, 2, 0);
    hs_messages list = {0};
    hs_decode_plan plan = {.length = 16, .dimension = 3, .errors = 8};
    hs_decode(&list, &c.code, &c.word, &plan, HS_DECODE_AUTO, &(hs_context){0});
    ck_assert(hs_decode_verify(&list, &c.code, &c.word, &plan));
    ck_assert_int_eq(list.count, 2);
    hs_message second = list.items[1];
    list.items[1] = list.items[0];
    ck_assert(!hs_decode_verify(&list, &c.code, &c.word, &plan));
    list.items[1] = second;
    plan.errors = 3;
    ck_assert(!hs_decode_verify(&list, &c.code, &c.word, &plan));
    plan.errors = 8;
    hs_poly_neg(&list.items[0].polynomial, &list.items[0].polynomial, 1);
    ck_assert(!hs_decode_verify(&list, &c.code, &c.word, &plan));
    hs_messages_clear(&list);
    channel_clear(&c);
}
END_TEST

SUITE(verify_list, verification_rejects_a_wrong_list)
