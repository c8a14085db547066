/*
 * Lets long work stop when nobody waits for it any more. The thread that starts a request sets a
 * callback with interrupt_watch(), and long loops call interrupt_check().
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
