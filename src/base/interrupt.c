#include "base/interrupt.h"

#include <errno.h>

static _Thread_local struct interrupt watched;

void interrupt_watch(struct interrupt interrupt)
{
    watched = interrupt;
}

bool interrupt_is_pending(void)
{
    return watched.is_pending && watched.is_pending(watched.context);
}

bool interrupt_check(struct error *error)
{
    return !interrupt_is_pending() || fail_errno(error, EINTR);
}
