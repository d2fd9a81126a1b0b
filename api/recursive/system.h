/* The system y = Phi(y) of a job of the kind recursive. */
#ifndef HENSEL_API_RECURSIVE_SYSTEM_H
#define HENSEL_API_RECURSIVE_SYSTEM_H

#include "api/read/read.h"
#include "engine/lift/program.h"

enum {
    HS_MAX_UNKNOWNS = 4096
};

typedef struct {
    char *field; /* "equations.A", for messages */
    hs_syntax right_side;
} hs_system_equation;

/* The arrays have one entry for each unknown, in the job's order. */
typedef struct {
    int count;
    char **names;
    hs_system_equation *equations;
    hs_poly *starts;
} hs_system;

/* A refusal leaves the system to be cleared all the same. The first makes only cheap checks, of the
 * names in "equations" and "start". */
bool hs_system_init(hs_system *system, hs_job *job);
bool hs_system_read(hs_system *system, hs_job *job);
void hs_system_clear(hs_system *system);

/* Defines the unknowns of a new program. */
bool hs_system_compile(hs_program *program, const hs_system *system, hs_job *job);

/* Substitutes the solutions into the text of a system that compiled, on FLINT's own products, and
 * fails the job unless they solve it and have the starts as residues. */
bool hs_system_verify(const hs_system *system, const hs_poly *solutions, hs_job *job);

#endif
