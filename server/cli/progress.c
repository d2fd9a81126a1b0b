#include "server/cli/progress.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "server/base/system.h"

static const double QUIET_SECONDS = 0.4, FRAME_SECONDS = 0.1;

void hs_progress_bar_start(hs_progress_bar *bar, bool wanted)
{
    const char *terminal = getenv("TERM");
    bool dumb = terminal && strcmp(terminal, "dumb") == 0;
    *bar = (hs_progress_bar){.enabled = wanted && !dumb && isatty(STDERR_FILENO),
                             .started = hs_clock()};
}

static int columns(void)
{
    struct winsize size;
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

void hs_progress_bar_draw(hs_progress_bar *bar, double fraction, const char *note)
{
    double now = hs_clock();
    if (!bar->enabled || now < bar->started + QUIET_SECONDS || now < bar->drawn + FRAME_SECONDS)
        return;
    bar->drawn = now;
    bar->visible = true;

    static const char FULL[] = "##############################";
    int room = columns() - 1, width = room >= 79 ? (int)sizeof FULL - 1 : 10;
    long elapsed = (long)(now - bar->started);
    fraction = fmin(fmax(fraction, 0), 1);
    char line[160];
    snprintf(line, sizeof line, "[%-*.*s] %3d%%  %ld:%02ld  %s", width, (int)(fraction * width),
             FULL, (int)(fraction * 100), elapsed / 60, elapsed % 60, note);
    /* A line that wrapped could not be drawn over. */
    fprintf(stderr, "\r%.*s\033[K", room, line);
}

void hs_progress_bar_erase(hs_progress_bar *bar)
{
    if (bar->visible)
        fputs("\r\033[K", stderr);
    bar->visible = false;
}
