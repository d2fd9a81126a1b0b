/* libhensel: runs Hensel's jobs inside a C or C++ program.
 *
 * Jobs and results are the JSON texts of the HTTP interface, so every kind and ring is here.
 * Compile and link with `pkg-config --cflags --libs hensel`. */
#ifndef HENSEL_H
#define HENSEL_H

#ifdef __GNUC__
#define HENSEL_PUBLIC __attribute__((visibility("default")))
#else
#define HENSEL_PUBLIC
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* How one job ended. It owns every string that is read from it. */
typedef struct hensel_answer hensel_answer;

/* Runs a job, such as {"ring": "QQ[[x]]", "polynomial": "y^2 - y + x", "precision": 8}, to its
 * end. A bad job gives an answer with an error; NULL means that there was no memory for one.
 * Several threads may call it at once.
 *
 * The job runs in the caller's process: `time_limit` is not enforced, and FLINT aborts when memory
 * runs out. The daemon is the place for jobs that may need stopping. */
HENSEL_PUBLIC hensel_answer *hensel_solve(const char *job);

/* The result as a JSON object on one line, or NULL if the job failed. */
HENSEL_PUBLIC const char *hensel_result(const hensel_answer *answer);

/* The cost counters as a JSON object, or NULL if the job failed. */
HENSEL_PUBLIC const char *hensel_counters(const hensel_answer *answer);

/* An error code, such as "invalid_ring", and a sentence for people; NULL if the job succeeded. */
HENSEL_PUBLIC const char *hensel_error_code(const hensel_answer *answer);
HENSEL_PUBLIC const char *hensel_error_detail(const hensel_answer *answer);

/* Accepts NULL. */
HENSEL_PUBLIC void hensel_free(hensel_answer *answer);

/* The version of the library that is loaded, as MAJOR.MINOR.PATCH. */
HENSEL_PUBLIC const char *hensel_version(void);

#ifdef __cplusplus
}
#endif

#endif
