#include "api/recursive/system.h"

#include <stdlib.h>
#include <string.h>

static int index_of(const hs_system *system, hs_json name)
{
    for (int i = 0; i < system->count; i++)
        if (hs_json_is(name, system->names[i]))
            return i;
    return -1;
}

static bool add_equation(hs_system *system, hs_job *job, hs_json key, hs_json value)
{
    int i = system->count++;
    system->names[i] = hs_json_text(key);
    if (!hs_check_unknown(job, "equations", system->names[i]))
        return false;
    size_t size = sizeof "equations." + strlen(system->names[i]);
    char *field = system->equations[i].field = flint_malloc(size);
    snprintf(field, size, "equations.%s", system->names[i]);
    if (!hs_json_is_text(value))
        return hs_job_refuse(job, "invalid_job", field, "%s must be text, not %s", field,
                             hs_json_type_name(value));
    if (memchr(value.start, '=', value.end - value.start))
        return hs_job_refuse(job, "invalid_polynomial", field,
                             "%s must be the right-hand side alone, with no \"=\"", field);
    return true;
}

static bool check_start(const hs_system *system, hs_job *job, hs_json key, hs_json value)
{
    int i = index_of(system, key);
    if (i < 0) {
        char *name = hs_json_text(key);
        hs_job_refuse(job, "invalid_job", "start", "start names \"%s\", which has no equation",
                      name);
        free(name);
        return false;
    }
    return hs_json_is_text(value) || value.type == HS_JSON_NULL ||
           hs_job_refuse(job, "invalid_job", "start", "start.%s must be text or a number, not %s",
                         system->names[i], hs_json_type_name(value));
}

bool hs_system_init(hs_system *system, hs_job *job)
{
    hs_json equations = hs_job_field(job, "equations"), start = hs_job_field(job, "start");
    int64_t count = hs_json_count(equations);
    *system = (hs_system){0};
    if (count == 0)
        return hs_job_refuse(job, "invalid_job", "equations",
                             "equations is empty; write them as in {\"Y\": \"x + Y^2\"}");
    if (count > HS_MAX_UNKNOWNS)
        return hs_job_refuse(job, "too_large", "equations", "a system has at most %d equations",
                             HS_MAX_UNKNOWNS);
    system->names = flint_calloc(count, sizeof *system->names);
    system->equations = flint_calloc(count, sizeof *system->equations);
    system->starts = hs_poly_array_new(count);
    for (hs_json key = {0}, value = {0}; hs_json_next_member(&key, &value, equations);)
        if (!add_equation(system, job, key, value))
            return false;
    if (start.type == HS_JSON_ABSENT)
        return true;
    for (hs_json key = {0}, value = {0}; hs_json_next_member(&key, &value, start);)
        if (!check_start(system, job, key, value))
            return false;
    return true;
}

bool hs_system_read(hs_system *system, hs_job *job)
{
    hs_json equations = hs_job_field(job, "equations"), start = hs_job_field(job, "start");
    hs_system_equation *equation = system->equations;
    for (hs_json key = {0}, value = {0}; hs_json_next_member(&key, &value, equations); equation++)
        if (!hs_read_syntax(&equation->right_side, job, equation->field, value,
                            (const char *const *)system->names, system->count))
            return false;
    for (int i = 0; i < system->count; i++)
        hs_poly_zeros(system->starts + i, job->ring.local, 0, 1);
    if (start.type == HS_JSON_ABSENT)
        return true;
    for (hs_json key = {0}, value = {0}; hs_json_next_member(&key, &value, start);) {
        int i = index_of(system, key);
        char field[sizeof job->problem->field];
        snprintf(field, sizeof field, "start.%s", system->names[i]);
        if (hs_json_is_text(value) && !hs_read_element(system->starts + i, job, field, value, 1))
            return false;
    }
    return true;
}

void hs_system_clear(hs_system *system)
{
    for (int i = 0; i < system->count; i++) {
        free(system->names[i]);
        flint_free(system->equations[i].field);
        hs_syntax_clear(&system->equations[i].right_side);
    }
    flint_free(system->names);
    flint_free(system->equations);
    hs_poly_array_free(system->starts, system->count);
}
