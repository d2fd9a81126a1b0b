/* A progress bar on standard error. It shows only on a terminal, and only once a run is long. */
#ifndef HENSEL_CLI_PROGRESS_H
#define HENSEL_CLI_PROGRESS_H

#include <stdbool.h>

typedef struct {
    bool enabled, visible;
    double started, drawn;
} hs_progress_bar;

void hs_progress_bar_start(hs_progress_bar *bar, bool wanted);
/* Cheap enough to call often. `note` is ASCII. */
void hs_progress_bar_draw(hs_progress_bar *bar, double fraction, const char *note);
/* Clears the line for other output; the next draw brings the bar back. */
void hs_progress_bar_erase(hs_progress_bar *bar);

#endif
