/* Runs jobs through the installed library in several threads at once, and then alone. Under a
 * sanitizer it also shows that a thread that has ended leaves no memory behind. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <hensel.h>

static const char *const jobs[] = {
    "{\"ring\": \"GF(1000003)[[x]]\", \"polynomial\": \"y^3 - y + x\", \"precision\": 3000}",
    "{\"ring\": \"Zp(7)\", \"polynomial\": \"(y^2 - 2)*(y - 3)^2\", \"precision\": 3000}",
    "{\"ring\": \"GF(9)[[s,t]]\", \"polynomial\": \"y^2 - 1 - s - t\", \"precision\": 9}",
    "{\"ring\": \"Zmod(2^70*1001)\", \"polynomial\": \"y^2 - 1\"}",
    ("{\"kind\": \"lift\", \"ring\": \"QQ[[x]]\", \"polynomial\": \"y^2 - y + x\","
     " \"precision\": 99}"),
    "{\"kind\": \"genus\", \"ring\": \"QQ[x]\", \"polynomial\": \"y^3 - x^7 + x\"}",
};

enum {
    JOBS = sizeof jobs / sizeof *jobs,
    THREADS = 4,
};

static void *solve_all(void *data)
{
    hensel_answer **answers = data;
    for (int i = 0; i < JOBS; i++)
        answers[i] = hensel_solve(jobs[i]);
    return NULL;
}

static int agree(const hensel_answer *a, const hensel_answer *b)
{
    return hensel_result(a) && hensel_result(b) &&
           strcmp(hensel_result(a), hensel_result(b)) == 0 &&
           strcmp(hensel_counters(a), hensel_counters(b)) == 0;
}

int main(void)
{
    pthread_t threads[THREADS];
    hensel_answer *answers[THREADS][JOBS];
    for (int t = 0; t < THREADS; t++)
        if (pthread_create(&threads[t], NULL, solve_all, answers[t]) != 0)
            return EXIT_FAILURE;
    for (int t = 0; t < THREADS; t++)
        pthread_join(threads[t], NULL);

    int status = EXIT_SUCCESS;
    for (int i = 0; i < JOBS; i++) {
        hensel_answer *alone = hensel_solve(jobs[i]);
        for (int t = 0; t < THREADS; t++) {
            if (!agree(alone, answers[t][i])) {
                fprintf(stderr, "thread %d fails or differs on %s\n", t, jobs[i]);
                status = EXIT_FAILURE;
            }
            hensel_free(answers[t][i]);
        }
        hensel_free(alone);
    }
    return status;
}
