#include "cli/bar.h"

#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/numbers.h"

enum {
    BAR_WIDTH = 30,
    REDRAW_MILLISECONDS = 100
};

struct bar bar_start(int delay)
{
    return (struct bar){.is_shown = isatty(STDERR_FILENO),
                        .next_draw_at = milliseconds_now() + delay};
}

void bar_draw(struct bar *bar, uint64_t done, uint64_t total, const char *what)
{
    static const char filled[BAR_WIDTH + 1] = "##############################";
    if (!bar->is_shown || milliseconds_now() < bar->next_draw_at)
        return;
    int percent = (int)(100 * done / max_u64(1, max_u64(done, total)));
    fprintf(stderr, "\r[%-*.*s] %3d%%  %ju of %ju %s\033[K", BAR_WIDTH, percent * BAR_WIDTH / 100,
            filled, percent, (uintmax_t)done, (uintmax_t)total, what);
    bar->is_drawn = true;
    bar->next_draw_at = milliseconds_now() + REDRAW_MILLISECONDS;
}

void bar_clear(struct bar *bar)
{
    if (!bar->is_drawn)
        return;
    fputs("\r\033[K", stderr);
    bar->is_drawn = false;
    bar->next_draw_at = 0;
}
