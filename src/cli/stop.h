/* Lets a command that writes files stop in good order, so that it leaves none half-written. */
#pragma once

#include <stdatomic.h>

/* SIGINT, SIGTERM and SIGHUP set the flag from now on. A second one ends the program at once. */
void stop_on_signals(atomic_bool *is_stopped);
