/* Runs two jobs at once, or one after the other if no thread is to be had. */
#pragma once

#include <pthread.h>

struct side_job {
    void *(*run)(void *context);
    void *context;
};

/* `here` runs on the calling thread, and so alone notices an interrupt. */
static inline void run_side_by_side(struct side_job here, struct side_job aside)
{
    pthread_t thread;
    int failure = pthread_create(&thread, NULL, aside.run, aside.context);
    here.run(here.context);
    if (failure)
        aside.run(aside.context);
    else
        pthread_join(thread, NULL);
}
