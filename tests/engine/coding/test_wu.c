#include "tests/engine/coding/channel.h"
#include "tests/support/suite.h"

static void decode(hs_messages *list, const channel *c, slong errors, hs_decode_algorithm algorithm)
{
    hs_decode_plan plan = {c->code.length, c->code.dimension, errors, 0, 0};
    hs_decode(list, &c->code, &c->word, &plan, algorithm, &(hs_context){0});
}

/* Over a whole small field, the locators often vanish at a point and the fraction has a pole at 0.
 */
START_TEST(wu_matches_guruswami_sudan_on_many_words)
{
    static const struct {
        shape form;
        slong errors;
    } codes[] = {{{5, 1, 1, 5, 2}, 2},    {{7, 1, 1, 7, 2}, 4},   {{2, 1, 3, 8, 3}, 3},
                 {{11, 1, 1, 11, 4}, 4},  {{2, 1, 4, 16, 7}, 5},  {{17, 1, 1, 17, 6}, 7},
                 {{23, 1, 1, 23, 10}, 7}, {{31, 1, 1, 31, 15}, 9}};
    slong several = 0;
    for (size_t i = 0; i < sizeof codes / sizeof *codes; i++) {
        channel c;
        channel_init(&c, codes[i].form);
        hs_messages list = {0}, other = {0};
        for (slong trial = 0; trial < 200; trial++) {
            channel_splice(&c, 1 + trial % 2, c.code.dimension - 1);
            for (slong left = trial % 2 ? trial % 3 : codes[i].errors + 1; left > 0; left--)
                channel_corrupt(&c, (slong)n_urandint(c.state, c.code.length));
            decode(&list, &c, codes[i].errors, HS_DECODE_WU);
            decode(&other, &c, codes[i].errors, HS_DECODE_FAST_KOETTER);
            ck_assert_int_eq(list.count, other.count);
            for (slong j = 0; j < list.count; j++)
                ck_assert(hs_poly_equal(&list.items[j].polynomial, &other.items[j].polynomial, 1));
            several += list.count > 1;
        }
        hs_messages_clear(&list);
        hs_messages_clear(&other);
        channel_clear(&c);
    }
    ck_assert_int_gt(several, 400);
}
END_TEST

SUITE(wu, wu_matches_guruswami_sudan_on_many_words)
