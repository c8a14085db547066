/* The running totals of an extraction, its messages, and its bar on a terminal. For any thread. */
#pragma once

#include <pthread.h>
#include <stdatomic.h>

#include "base/error.h"
#include "cli/bar.h"

struct progress {
    pthread_mutex_t lock;
    bool has_bar;
    struct bar bar;
    uint64_t expected; /* known only if there is a bar */
    atomic_uint_fast64_t handled;
    atomic_uint_fast64_t written;
    atomic_uint_fast64_t bytes;
    atomic_uint_fast64_t existing;
    atomic_uint_fast64_t failures;
    atomic_bool is_stopped;
};

void progress_init(struct progress *progress);
void progress_draw(struct progress *progress);

/* A full disk stops the extraction, and is reported only once. */
void progress_fail(struct progress *progress, const char *action, const char *folder,
                   const char *name, const struct error *error);
void progress_note(struct progress *progress, const char *folder, const char *name,
                   const char *note);

/* Prints the summary. True if everything was written. */
bool progress_finish(struct progress *progress, const char *destination);
