#include <float.h>

#include "tests/engine/coding/channel.h"
#include "tests/support/suite.h"

static const hs_message *find_message(const hs_messages *list, const channel *c)
{
    slong length = hs_vec_used_length(c->message, c->code.dimension, c->s);
    for (slong i = 0; i < list->count; i++) {
        const hs_poly *f = &list->items[i].polynomial;
        if (f->length == length && hs_vec_compare(f->coeffs, c->message, length, c->s) == 0)
            return list->items + i;
    }
    return NULL;
}

/* Decodes with every algorithm up to `last`, and checks that all give one verified list. */
static void decode(hs_messages *list, hs_decode_plan *plan, const channel *c, slong errors,
                   hs_decode_algorithm last)
{
    hs_context ctx = {0};
    hs_messages other = {0};
    ck_assert(hs_code_check(&c->code, &ctx));
    ck_assert(hs_decode_plan_init(plan, &c->code, &c->word, errors, DBL_MAX, HS_DECODE_AUTO, &ctx));
    hs_decode(list, &c->code, &c->word, plan, HS_DECODE_AUTO, &ctx);
    ck_assert(hs_decode_verify(list, &c->code, &c->word, plan));
    for (hs_decode_algorithm algorithm = HS_DECODE_KOETTER; algorithm <= last; algorithm++) {
        hs_decode(&other, &c->code, &c->word, plan, algorithm, &ctx);
        ck_assert_int_eq(other.count, list->count);
        for (slong i = 0; i < other.count; i++) {
            ck_assert_int_eq(other.items[i].agreements, list->items[i].agreements);
            ck_assert(hs_poly_equal(&other.items[i].polynomial, &list->items[i].polynomial,
                                    c->code.precision));
        }
    }
    hs_messages_clear(&other);
}

/* The largest radius that is quick to reach. */
static slong wide_radius(const channel *c, slong erasures)
{
    hs_decode_plan plan = {.length = c->code.length - erasures, .dimension = c->code.dimension};
    plan.errors = hs_johnson_radius(plan.length, plan.dimension);
    while (!hs_decode_plan_choose(&plan) || hs_decode_plan_size(&plan, HS_DECODE_KOETTER) > 6000)
        plan.errors--;
    return plan.errors;
}

static slong compare_with_search(channel *c, slong errors, hs_decode_algorithm last)
{
    hs_messages list = {0};
    hs_decode_plan plan;
    decode(&list, &plan, c, errors, last);
    ulong base = n_pow(c->ring.p, c->ring.exponent);
    slong found = 0;
    for (ulong index = n_pow(base, c->ring.degree * c->code.dimension); index-- > 0;) {
        test_galois_element(c->message, c->code.dimension, index, base, c->s);
        slong differences = channel_distance(c, errors);
        if (differences <= errors) {
            const hs_message *message = find_message(&list, c);
            ck_assert_ptr_nonnull(message);
            ck_assert_int_eq(plan.length - message->agreements, differences);
            found++;
        }
    }
    ck_assert_int_eq(list.count, found);
    hs_messages_clear(&list);
    return found;
}

START_TEST(lists_match_exhaustive_search)
{
    static const shape shapes[] = {
        {2, 1, 1, 2, 1},   {2, 1, 1, 2, 2},   {5, 1, 1, 5, 5},  {7, 1, 1, 7, 4},  {7, 1, 1, 7, 1},
        {13, 1, 1, 13, 3}, {31, 1, 1, 31, 2}, {2, 1, 3, 8, 3},  {2, 1, 4, 16, 2}, {3, 1, 2, 9, 2},
        {2, 5, 1, 2, 1},   {3, 3, 1, 3, 2},   {5, 2, 1, 5, 2},  {7, 2, 1, 7, 2},  {7, 3, 1, 7, 1},
        {2, 3, 2, 4, 2},   {2, 2, 3, 8, 2},   {11, 2, 1, 11, 2}};
    slong empty = 0, several = 0;
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        channel c;
        channel_init(&c, shapes[i]);
        slong length = c.code.length, dimension = c.code.dimension;
        for (slong trial = 0; trial < 12; trial++) {
            c.code.multipliers = trial % 2 ? c.multipliers : NULL;
            channel_splice(&c, 1 + trial % 4, (slong)n_urandint(c.state, dimension));
            for (ulong left = n_urandint(c.state, length / (1 + trial % 4) + 1); left > 0; left--)
                channel_corrupt(&c, (slong)n_urandint(c.state, length));
            slong erasures = trial % 3 ? 0 : (slong)n_urandint(c.state, length - dimension + 1);
            for (slong j = 0; j < length; j++)
                c.erased[(j + trial) % length] = j < erasures;
            slong errors = wide_radius(&c, erasures);
            slong found = compare_with_search(
                &c, trial % 5 ? errors : (slong)n_urandint(c.state, errors + 1), HS_DECODE_WU);
            empty += found == 0;
            several += found > 1;
        }
        channel_clear(&c);
    }
    ck_assert_int_gt(empty, 10);
    ck_assert_int_gt(several, 30);
}
END_TEST

/* These take high multiplicities, which the automatic choice avoids through shorter codes. */
START_TEST(johnson_radius_matches_exhaustive_search)
{
    static const shape shapes[] = {{2, 1, 3, 8, 4},  {13, 1, 1, 12, 3}, {29, 1, 1, 24, 2},
                                   {2, 1, 4, 16, 4}, {11, 2, 1, 8, 2},  {37, 1, 1, 35, 2}};
    slong total = 0;
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        channel c;
        channel_init(&c, shapes[i]);
        for (slong trial = 0; trial < 6; trial++) {
            channel_splice(&c, 2 + trial % 3, (slong)n_urandint(c.state, c.code.dimension));
            total += compare_with_search(&c, hs_johnson_radius(c.code.length, c.code.dimension),
                                         HS_DECODE_AUTO);
        }
        channel_clear(&c);
    }
    ck_assert_int_gt(total, 72);
}
END_TEST

START_TEST(sent_message_is_found_at_the_full_radius)
{
    static const shape shapes[] = {{257, 1, 1, 200, 50}, {(UWORD(1) << 61) - 1, 1, 1, 70, 9},
                                   {2, 1, 8, 255, 100},  {2, 1, 13, 90, 5},
                                   {2, 1, 17, 20, 4},    {5, 1, 3, 40, 7},
                                   {41, 30, 1, 40, 6},   {2, 70, 4, 16, 4}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        channel c;
        channel_init(&c, shapes[i]);
        slong errors = wide_radius(&c, 0);
        ck_assert_int_gt(errors, (c.code.length - c.code.dimension) / 2);
        channel_splice(&c, 1, 0);
        for (slong j = 0; j < errors; j++)
            channel_corrupt(&c, j * c.code.length / errors);
        hs_messages list = {0};
        hs_decode_plan plan;
        decode(&list, &plan, &c, errors, HS_DECODE_WU);
        const hs_message *sent = find_message(&list, &c);
        ck_assert_ptr_nonnull(sent);
        ck_assert_int_eq(sent->agreements, c.code.length - errors);
        hs_messages_clear(&list);
        channel_clear(&c);
    }
}
END_TEST

START_TEST(spliced_codewords_are_all_found)
{
    static const shape shapes[] = {{211, 1, 1, 200, 4}, {211, 10, 1, 200, 4}, {2, 9, 7, 100, 2}};
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        channel c;
        channel_init(&c, shapes[i]);
        slong shared = c.code.dimension - 2, agreement = shared + (c.code.length - shared) / 6;
        channel_splice(&c, 6, shared);
        hs_messages list = {0};
        hs_decode_plan plan;
        decode(&list, &plan, &c, c.code.length - agreement, HS_DECODE_WU);
        ck_assert_int_eq(list.count, 6);
        hs_messages_clear(&list);
        channel_clear(&c);
    }
}
END_TEST

/* Both codewords are at the full radius. */
START_TEST(two_codewords_past_half_the_distance)
{
    static const struct {
        shape form;
        slong errors;
        hs_decode_algorithm last;
    } codes[] = {{{2, 1, 8, 255, 223}, 17, HS_DECODE_AUTO},
                 {{2, 1, 8, 256, 127}, 70, HS_DECODE_WU},
                 {{101, 1, 1, 99, 81}, 10, HS_DECODE_AUTO},
                 {{67, 3, 1, 67, 40}, 15, HS_DECODE_WU},
                 {{257, 1, 1, 255, 2}, 239, HS_DECODE_AUTO}};
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
        channel c;
        channel_init(&c, codes[i].form);
        slong length = c.code.length, errors = codes[i].errors;
        slong shared = length > 2 * errors ? length - 2 * errors : 1;
        channel_splice(&c, 2, shared);
        for (slong j = length - errors; j < errors + shared; j++)
            channel_corrupt(&c, j);
        hs_messages list = {0};
        hs_decode_plan plan;
        decode(&list, &plan, &c, errors, codes[i].last);
        ck_assert_int_ge(list.count, 2);
        ck_assert_ptr_nonnull(find_message(&list, &c));
        hs_messages_clear(&list);
        channel_clear(&c);
    }
}
END_TEST

SUITE(decode, two_codewords_past_half_the_distance, lists_match_exhaustive_search,
      johnson_radius_matches_exhaustive_search, sent_message_is_found_at_the_full_radius,
      spliced_codewords_are_all_found)
