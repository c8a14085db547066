/*
 * A hidden file in OUT that lists what `build --whole` has put there, each with its size and time.
 * A file that is not listed, or has changed since, is one that the game wrote.
 */
#pragma once

#include <sys/stat.h>

#include "base/arena.h"
#include "base/array.h"

#define LEDGER_NAME ".built.txt"

struct file_stamp {
    int64_t size;
    int64_t seconds;
    int64_t nanoseconds;
};

struct ledger_line {
    const char *path; /* from OUT */
    bool is_edited;
    struct file_stamp written;
    struct file_stamp source; /* of the file that a copy was made from */
    bool is_dropped;
};

/* It starts zeroed. */
struct ledger {
    ARRAY(struct ledger_line) lines;
    size_t sorted_count;
    struct arena arena;
};

static inline struct file_stamp stamp_of(const struct stat *status)
{
    return (struct file_stamp){status->st_size, status->st_mtim.tv_sec, status->st_mtim.tv_nsec};
}

static inline bool stamps_match(struct file_stamp a, struct file_stamp b)
{
    return a.size == b.size && a.seconds == b.seconds && a.nanoseconds == b.nanoseconds;
}

/* An OUT without one gives an empty ledger. A line that is damaged is passed over. */
bool ledger_load(struct ledger *ledger, int out, struct error *error);
bool ledger_save(struct ledger *ledger, int out, struct error *error);
void ledger_sort(struct ledger *ledger);
void ledger_free(struct ledger *ledger);

/* NULL if it was not there at the last load, save or sort. */
struct ledger_line *ledger_find(const struct ledger *ledger, const char *path);

/* In place of any line for that path, which is copied. */
void ledger_put(struct ledger *ledger, struct ledger_line line);
