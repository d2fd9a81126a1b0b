/* Runs the real program, which HENSEL_PROGRAM names, on a free port in a folder of its own. */
#ifndef HENSEL_TESTS_DAEMON_H
#define HENSEL_TESTS_DAEMON_H

#include <stdbool.h>
#include <sys/types.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED true
#else
#define SANITIZED false
#endif

#ifdef __SANITIZE_THREAD__
#define THREAD_SANITIZED true
#else
#define THREAD_SANITIZED false
#endif

/* All zeros before its first start. */
typedef struct {
    pid_t pid;
    int output; /* until it listens */
    int port;
    char url[64];
    char folder[256];  /* its working folder, with "hensel.db" and its standard error in "log" */
    const char *token; /* sent with requests, if set */
} test_daemon;

/* Flags stand between spaces; a word such as HENSEL_X=y goes to the environment. There is one
 * worker and no grace period unless they say otherwise. A later start finds the same folder. */
void daemon_start(test_daemon *daemon, const char *flags);

/* The two halves of that, for starting several at once. */
void daemon_launch(test_daemon *daemon, const char *flags);
void daemon_await(test_daemon *daemon);

void daemon_kill(test_daemon *daemon);

/* Waits for it to exit, which must be with status 0; daemon_stop sends SIGTERM first. */
void daemon_join(test_daemon *daemon);
void daemon_stop(test_daemon *daemon);

/* Stops it if it runs, and removes the folder. */
void daemon_remove(test_daemon *daemon);

/* Runs the program in the folder to its end and returns its exit status. It reads the file "in", if
 * there is one, and writes "out" and "err". */
int program_run(test_daemon *daemon, const char *arguments);

/* Files in the folder. What is returned is valid until the next call of the same function. */
const char *daemon_path(test_daemon *daemon, const char *name);
const char *daemon_read(test_daemon *daemon, const char *name);
void daemon_write(test_daemon *daemon, const char *name, const char *text);

/* Runs SQL on a file in the folder; returns the first field of the last row, or "". */
const char *daemon_sql(test_daemon *daemon, const char *name, const char *sql);

/* A number in /proc/PID/status, such as "VmRSS". */
long process_figure(pid_t pid, const char *name);
int process_descriptors(pid_t pid);
bool process_is_alive(pid_t pid);
bool process_is_asleep(pid_t pid);

/* Waits until the condition holds. The patience is for a busy machine, not a measure of speed. */
#define EVENTUALLY(condition)                                     \
    for (int tries = 0; !(condition); tries++, test_pause(tries)) \
    ck_assert_msg(tries < 3000, "never came true: %s", #condition)

void test_pause(int tries);

/* The number in an environment variable, for runs longer than CI's. */
int test_setting(const char *variable, int usual);

#endif
