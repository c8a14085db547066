/* A progress bar on standard error, if that is a terminal. For one thread at a time. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

struct bar {
    bool is_shown;
    bool is_drawn;
    int64_t next_draw_at;
};

/* It first appears after `delay` milliseconds, so that short work does not flicker. */
struct bar bar_start(int delay);

/* "[###   ]  40%  2 of 5 files", where `what` is "files". It draws at most ten times a second. */
void bar_draw(struct bar *bar, uint64_t done, uint64_t total, const char *what);

/* Makes way for a message. The next bar_draw() brings it back. */
void bar_clear(struct bar *bar);
