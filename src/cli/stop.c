/* Lets a command that writes files stop in good order, so that it leaves none half-written. */
#include "cli/session.h"

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/numbers.h"

static atomic_bool *flag;

static void stop_soon(int number)
{
    (void)number;
    *flag = true;
}

void stop_on_signals(atomic_bool *is_stopped)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    const struct sigaction action = {.sa_handler = stop_soon,
                                     .sa_flags = (int)SA_RESETHAND | SA_RESTART};
    flag = is_stopped;
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        struct sigaction old;
        sigaction(numbers[i], &action, &old);
        /* As under nohup. */
        if (numbers[i] == SIGHUP && old.sa_handler == SIG_IGN)
            sigaction(SIGHUP, &old, NULL);
    }
    /* A file that passes `ulimit -f` then fails like any other. */
    signal(SIGXFSZ, SIG_IGN);
}
