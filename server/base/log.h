/* One line of JSON for each event, on standard error. A thread of its own writes the lines, so
 * that a reader who falls behind costs lines (which are counted) and never holds up the service. */
#ifndef HENSEL_SERVER_LOG_H
#define HENSEL_SERVER_LOG_H

void hs_log_start(void);
void hs_log_stop(void);

/* `fields` lists a name and a type for each value that follows, as in "job:s attempts:i": s for
 * text (left out if NULL), i for int, l for int64_t, d for double. */
void hs_log(const char *level, const char *event, const char *fields, ...);

#endif
