#include <float.h>
#include <string.h>

#include "engine/coding/decode.h"
#include "tests/engine/coding_support.h"
#include "tests/support/suite.h"

typedef struct {
    ulong p;
    slong exponent, degree, length, dimension;
} shape;

/* A code on the first points of the residue field, each moved by a multiple of p. */
typedef struct {
    test_galois_ring ring;
    hs_scalars ground, extension; /* the symbols, in the storage that the code's ring has */
    const hs_scalars *s;
    hs_code code;
    hs_word word;
    void *points, *multipliers, *symbols, *message, *value;
    bool *erased;
    bool only_auto;
    flint_rand_t state;
} channel;

static void random_multiple(void *out, slong length, slong valuation, channel *c)
{
    hs_vec_random(out, length, c->state, c->s);
    for (slong i = 0; i < valuation; i++)
        hs_vec_scale_si(out, out, length, (slong)c->ring.p, c->s);
}

static void channel_init(channel *c, shape form)
{
    test_galois_ring_init(&c->ring, form.p, form.exponent, form.degree);
    flint_rand_init(c->state);
    c->only_auto = false;
    hs_scalars_init_mod_fmpz(&c->ground, c->ring.residues.modulus);
    if (form.degree > 1)
        hs_scalars_init_extension(&c->extension, &c->ground, c->ring.order.minpoly, form.degree);
    const hs_scalars *s = c->s = form.degree > 1 ? &c->extension : &c->ground;
    c->points = hs_vec_new(4 * form.length + 1, s);
    c->multipliers = hs_at(c->points, form.length, s);
    c->symbols = hs_at(c->points, 2 * form.length, s);
    c->message = hs_at(c->points, 3 * form.length, s);
    c->value = hs_at(c->points, 4 * form.length, s);
    c->erased = flint_calloc(form.length, sizeof(bool));
    for (slong i = 0; i < form.length; i++) {
        test_galois_element(hs_at(c->points, i, s), 1, i, form.p, s);
        ulong unit = 1 + n_urandint(c->state, form.length - 1);
        test_galois_element(hs_at(c->multipliers, i, s), 1, unit, form.p, s);
    }
    random_multiple(c->symbols, form.length, 1, c);
    hs_vec_add(c->points, c->points, c->symbols, form.length, s);
    c->code = (hs_code){form.exponent > 1 ? &c->ring.padic : &c->ring.series,
                        form.exponent,
                        form.length,
                        form.dimension,
                        c->points,
                        NULL};
    c->word = (hs_word){c->symbols, c->erased};
}

static void channel_clear(channel *c)
{
    hs_vec_free(c->points, 4 * c->code.length + 1, c->s);
    flint_free(c->erased);
    if (c->ring.degree > 1)
        hs_scalars_clear(&c->extension);
    hs_scalars_clear(&c->ground);
    flint_rand_clear(c->state);
    test_galois_ring_clear(&c->ring);
}

static void encode(void *out, const channel *c, slong position)
{
    test_horner(out, c->message, c->code.dimension, hs_at(c->points, position, c->s), c->s);
    if (c->code.multipliers)
        hs_scalar_mul(out, out, hs_at(c->multipliers, position, c->s), c->s);
}

/* Moves to a message whose codeword shares the first `shared` symbols with the present one, and all
 * of them modulo p^valuation. */
static void change_message(channel *c, slong shared, slong valuation)
{
    const hs_scalars *s = c->s;
    slong dimension = c->code.dimension;
    void *change = hs_vec_new(dimension, s);
    random_multiple(hs_at(change, shared, s), dimension - shared, valuation, c);
    for (slong i = 0; i < shared; i++) {
        for (slong j = shared - i; j < dimension; j++) {
            hs_scalar_mul(c->value, hs_at(change, j, s), hs_at(c->points, i, s), s);
            hs_vec_sub(hs_at(change, j - 1, s), hs_at(change, j - 1, s), c->value, 1, s);
        }
    }
    hs_vec_add(c->message, c->message, change, dimension, s);
    hs_vec_free(change, dimension, s);
}

/* The word of BLQ, section 4.2: codewords with a common beginning take turns after it. */
static void splice_codewords(channel *c, slong codewords, slong shared)
{
    slong length = c->code.length, position = 0;
    hs_vec_random(c->message, c->code.dimension, c->state, c->s);
    for (slong i = 1; i <= codewords; i++) {
        change_message(c, shared, (slong)n_urandint(c->state, c->ring.exponent));
        for (; position < shared + (length - shared) * i / codewords; position++)
            encode(hs_at(c->symbols, position, c->s), c, position);
    }
}

static void corrupt(channel *c, slong position)
{
    void *symbol = hs_at(c->symbols, position, c->s);
    do
        random_multiple(c->value, 1, (slong)n_urandint(c->state, c->ring.exponent), c);
    while (hs_vec_is_zero(c->value, 1, c->s));
    hs_vec_add(symbol, symbol, c->value, 1, c->s);
}

static slong distance(channel *c, slong limit)
{
    slong differences = 0;
    for (slong i = 0; i < c->code.length && differences <= limit; i++) {
        encode(c->value, c, i);
        differences +=
            !c->erased[i] && hs_vec_compare(c->value, hs_at(c->symbols, i, c->s), 1, c->s) != 0;
    }
    return differences;
}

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

/* Decodes with every algorithm, and checks that all give one verified list. */
static void decode(hs_messages *list, hs_decode_plan *plan, const channel *c, slong errors)
{
    hs_context ctx = {0};
    hs_messages other = {0};
    ck_assert(hs_code_check(&c->code, &ctx));
    ck_assert(hs_decode_plan_init(plan, &c->code, &c->word, errors, DBL_MAX, HS_DECODE_AUTO, &ctx));
    hs_decode(list, &c->code, &c->word, plan, HS_DECODE_AUTO, &ctx);
    ck_assert(hs_decode_verify(list, &c->code, &c->word, plan));
    for (int algorithm = HS_DECODE_KOETTER; !c->only_auto && algorithm <= HS_DECODE_FAST_KOETTER;
         algorithm++) {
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
    while (!hs_decode_plan_choose(&plan, 6000))
        plan.errors--;
    return plan.errors;
}

static slong compare_with_search(channel *c, slong errors)
{
    hs_messages list = {0};
    hs_decode_plan plan;
    decode(&list, &plan, c, errors);
    ulong base = n_pow(c->ring.p, c->ring.exponent);
    slong found = 0;
    for (ulong index = n_pow(base, c->ring.degree * c->code.dimension); index-- > 0;) {
        test_galois_element(c->message, c->code.dimension, index, base, c->s);
        slong differences = distance(c, errors);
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
            splice_codewords(&c, 1 + trial % 4, (slong)n_urandint(c.state, dimension));
            for (ulong left = n_urandint(c.state, length / (1 + trial % 4) + 1); left > 0; left--)
                corrupt(&c, (slong)n_urandint(c.state, length));
            slong erasures = trial % 3 ? 0 : (slong)n_urandint(c.state, length - dimension + 1);
            for (slong j = 0; j < length; j++)
                c.erased[(j + trial) % length] = j < erasures;
            slong errors = wide_radius(&c, erasures);
            slong found = compare_with_search(
                &c, trial % 5 ? errors : (slong)n_urandint(c.state, errors + 1));
            empty += found == 0;
            several += found > 1;
        }
        channel_clear(&c);
    }
    ck_assert_int_gt(empty, 10);
    ck_assert_int_gt(several, 30);
}
END_TEST

/* These take high multiplicities, which the automatic choice avoids by shortening the code. */
START_TEST(johnson_radius_matches_exhaustive_search)
{
    static const shape shapes[] = {{2, 1, 3, 8, 4},  {13, 1, 1, 12, 3}, {29, 1, 1, 24, 2},
                                   {2, 1, 4, 16, 4}, {11, 2, 1, 8, 2},  {37, 1, 1, 35, 2}};
    slong total = 0;
    for (size_t i = 0; i < sizeof shapes / sizeof *shapes; i++) {
        channel c;
        channel_init(&c, shapes[i]);
        c.only_auto = true;
        for (slong trial = 0; trial < 6; trial++) {
            splice_codewords(&c, 2 + trial % 3, (slong)n_urandint(c.state, c.code.dimension));
            total += compare_with_search(&c, hs_johnson_radius(c.code.length, c.code.dimension));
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
        splice_codewords(&c, 1, 0);
        for (slong j = 0; j < errors; j++)
            corrupt(&c, j * c.code.length / errors);
        hs_messages list = {0};
        hs_decode_plan plan;
        decode(&list, &plan, &c, errors);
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
        splice_codewords(&c, 6, shared);
        hs_messages list = {0};
        hs_decode_plan plan;
        decode(&list, &plan, &c, c.code.length - agreement);
        ck_assert_int_eq(list.count, 6);
        hs_messages_clear(&list);
        channel_clear(&c);
    }
}
END_TEST

START_TEST(verification_rejects_a_wrong_list)
{
    channel c;
    channel_init(&c, (shape){17, 1, 1, 16, 3});
    splice_codewords(&c, 2, 0);
    hs_messages list = {0};
    hs_decode_plan plan;
    decode(&list, &plan, &c, 8);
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

START_TEST(plans_take_the_least_multiplicity)
{
    static const hs_decode_plan plans[] = {{1024, 256, 384, 1, 1},
                                           {1024, 256, 385, 1, 2},
                                           {1024, 256, 440, 2, 3},
                                           {255, 223, 16, 1, 1},
                                           {255, 223, 17, 112, 120}};
    for (size_t i = 0; i < sizeof plans / sizeof *plans; i++) {
        hs_decode_plan plan = {plans[i].length, plans[i].dimension, plans[i].errors, 0, 0};
        ck_assert(hs_decode_plan_choose(&plan, DBL_MAX));
        ck_assert_int_eq(plan.multiplicity, plans[i].multiplicity);
        ck_assert_int_eq(plan.list_size, plans[i].list_size);
    }
    for (slong length = 1; length < 40; length++) {
        for (slong dimension = 1; dimension <= length; dimension++) {
            hs_decode_plan plan = {length, dimension, hs_johnson_radius(length, dimension), 0, 0};
            slong short_of = length - plan.errors - 1;
            ck_assert_int_le(short_of * short_of, length * (dimension - 1));
            ck_assert(hs_decode_plan_choose(&plan, DBL_MAX));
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
    ck_assert(!hs_decode_plan_init(&plan, &c.code, &c.word, 17, 1e7, HS_DECODE_AUTO, &ctx));
    ck_assert_int_eq(ctx.status, HS_TOO_LARGE);
    ck_assert_ptr_nonnull(strstr(ctx.detail, "works is 16"));
    ctx = (hs_context){0};
    hs_scalar_set_si(hs_at(c.points, 200, c.s), 7 + 257, c.s);
    ck_assert(!hs_code_check(&c.code, &ctx));
    ck_assert_ptr_nonnull(strstr(ctx.detail, "points[7] and points[200] are equal modulo p"));
    channel_clear(&c);
}
END_TEST

SUITE(decode, lists_match_exhaustive_search, johnson_radius_matches_exhaustive_search,
      sent_message_is_found_at_the_full_radius, spliced_codewords_are_all_found,
      verification_rejects_a_wrong_list, plans_take_the_least_multiplicity,
      refusals_name_what_would_work)
