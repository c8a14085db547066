/*
 * Lets long work give way when nobody waits for it any more. Whoever starts a request says how to
 * tell, for its own thread; loops that may take more than a moment ask.
 */
#pragma once

#include "base/error.h"

struct interrupt {
    bool (*is_pending)(void *context);
    void *context;
};

/* For the calling thread. A zeroed one is never pending. */
void interrupt_watch(struct interrupt interrupt);

bool interrupt_is_pending(void);

/* Fails with EINTR, which is a system error and so never cached, if the work should end. */
bool interrupt_check(struct error *error);
