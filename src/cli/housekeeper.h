/* A thread that writes the `stats` file on SIGUSR1, and gives memory back when things are quiet. */
#pragma once

#include <pthread.h>

#include "tree/tree.h"

struct housekeeper {
    struct tree *tree;
    const char *stats_path; /* absolute, or NULL */
    pthread_t thread;
    bool is_running;
    atomic_bool is_stopping;
};

/* Call it before any thread starts, so that SIGUSR1 never ends the process. */
void housekeeper_reserve_signal(void);

void housekeeper_start(struct housekeeper *keeper);

/* Writes the stats a last time; false if that failed. */
bool housekeeper_stop(struct housekeeper *keeper);
