/* The kind decode: every message of a Reed-Solomon code within a radius of a received word. */
#include "engine/coding/decode.h"
#include "api/kinds/symbols.h"

enum {
    /* The interpolation holds a few matrices at once, so each gets a part of the limit. */
    MATRICES_HELD = 4
};

static bool check_length(hs_job *job, const char *field, int64_t length, const char *hint)
{
    hs_json array = hs_job_field(job, field);
    if (array.type == HS_JSON_ABSENT || hs_json_count(array) == length)
        return true;
    return hs_job_refuse(job, "invalid_job", field,
                         "%s has %lld entries but points has %lld: give one for each point%s",
                         field, (long long)hs_json_count(array), (long long)length, hint);
}

static bool check(hs_job *job)
{
    if (job->spec.base == HS_BASE_RATIONAL)
        return hs_job_refuse(job, "unsupported", "ring",
                             "decode takes a finite ring: GF(p), GF(p^k), Zmod(p^n) or GR(p^n, k)");
    hs_json symbols = hs_job_field(job, "symbols");
    if (symbols.type != HS_JSON_ABSENT && !hs_symbols_are_bits(job) &&
        !hs_json_is(symbols, "elements"))
        return hs_job_refuse(job, "invalid_job", "symbols",
                             "symbols must be \"elements\" (the default) or \"bits\"");
    int64_t length = hs_json_count(hs_job_field(job, "points"));
    if (length == 0)
        return hs_job_refuse(job, "invalid_job", "points", "points must have at least one entry");
    slong dimension = hs_job_natural(job, "dimension", 0);
    if (dimension < 1 || dimension > length)
        return hs_job_refuse(job, "invalid_job", "dimension",
                             "dimension must be from 1 to %lld, the number of points",
                             (long long)length);
    return check_length(job, "received", length, ", with null for an erasure") &&
           check_length(job, "multipliers", length, "");
}

static void write_error_positions(hs_output *out, const hs_message *message, const hs_word *word,
                                  slong length)
{
    hs_write_array(out, "error_positions");
    for (slong i = 0, agreed = 0; i < length; i++) {
        if (agreed < message->agreements && message->positions[agreed] == i)
            agreed++;
        else if (!word->erased[i])
            hs_write_integer(out, NULL, i);
    }
    hs_write_array_end(out);
}

static void write_list(hs_job *job, const hs_messages *list, const hs_code *code,
                       const hs_word *word, const hs_decode_plan *plan)
{
    hs_output *out = &job->out;
    if (hs_symbols_are_bits(job))
        hs_write_string(out, "symbols", "bits");
    hs_write_integer(out, "errors", plan->errors);
    hs_write_integer(out, "erasures", code->length - plan->length);
    hs_write_integer(out, "multiplicity", plan->multiplicity);
    hs_write_integer(out, "list_size", plan->list_size);
    hs_write_array(out, "messages");
    for (slong i = 0; i < list->count && !out->full; i++) {
        const hs_message *message = list->items + i;
        hs_write_object(out, NULL);
        hs_write_symbols(job, "message", &message->polynomial, code->dimension);
        hs_write_integer(out, "distance", plan->length - message->agreements);
        if (hs_job_flag(job, "error_positions"))
            write_error_positions(out, message, word, code->length);
        hs_write_object_end(out);
    }
    hs_write_array_end(out);
}

static bool solve(hs_job *job, const hs_code *code, const hs_word *word)
{
    hs_decode_algorithm algorithm = (hs_decode_algorithm)job->algorithm;
    double max_words = (double)job->limits->max_coefficients / MATRICES_HELD;
    hs_decode_plan plan = {0};
    hs_messages list = {0};
    hs_solve_begin(job);
    if (hs_code_check(code, &job->ctx) &&
        hs_decode_plan_init(&plan, code, word, hs_job_natural(job, "errors", -1), max_words,
                            algorithm, &job->ctx))
        hs_decode(&list, code, word, &plan, algorithm, &job->ctx);
    bool solved = hs_solve_end(job);
    if (solved && job->verify && !hs_decode_verify(&list, code, word, &plan))
        solved = hs_fail(&job->ctx, HS_INTERNAL, "a message failed its verification");
    if (solved)
        write_list(job, &list, code, word, &plan);
    hs_messages_clear(&list);
    return solved;
}

static bool run(hs_job *job)
{
    const hs_domain *ring = &job->ring;
    bool is_field = ring->exponent <= 1;
    if (hs_symbols_are_bits(job) && !(is_field && fmpz_equal_ui(ring->prime, 2)))
        return hs_job_refuse(job, "invalid_job", "symbols",
                             "bit patterns stand for elements of GF(2^k) only: leave out symbols");
    hs_code code = {.ring = is_field ? ring->exact : ring->local,
                    .precision = is_field ? 1 : ring->exponent,
                    .length = hs_json_count(hs_job_field(job, "points")),
                    .dimension = hs_job_natural(job, "dimension", 0)};
    if (!hs_job_fits(job, "the received word",
                     (double)code.length * (double)code.precision * (double)ring->degree))
        return false;

    const hs_scalars *storage = code.ring->storage;
    void *points = hs_vec_new(3 * code.length, storage);
    void *symbols = hs_at(points, code.length, storage);
    void *multipliers = hs_at(symbols, code.length, storage);
    bool *erased = flint_calloc(code.length, sizeof *erased);
    code.points = points;
    if (hs_job_field(job, "multipliers").type != HS_JSON_ABSENT)
        code.multipliers = multipliers;
    bool solved =
        hs_read_symbols(points, NULL, storage, job, "points") &&
        hs_read_symbols(symbols, erased, storage, job, "received") &&
        (!code.multipliers || hs_read_symbols(multipliers, NULL, storage, job, "multipliers")) &&
        solve(job, &code, &(hs_word){symbols, erased});
    flint_free(erased);
    hs_vec_free(points, 3 * code.length, storage);
    return solved;
}

const hs_kind hs_kind_decode = {
    .name = "decode",
    .fields = (const hs_field[]){{"points", HS_FIELD_ARRAY, true},
                                 {"dimension", HS_FIELD_NATURAL, true},
                                 {"received", HS_FIELD_ARRAY, true},
                                 {"errors", HS_FIELD_NATURAL, false},
                                 {"multipliers", HS_FIELD_ARRAY, false},
                                 {"symbols", HS_FIELD_TEXT, false},
                                 {"error_positions", HS_FIELD_BOOLEAN, false},
                                 {0}},
    .algorithms = (const char *const[]){"auto", "koetter", "fast-koetter", "wu", NULL},
    .rings = HS_RINGS_FIELD | HS_RINGS_GALOIS,
    .check = check,
    .run = run,
};
