/* Moves the server into the background, and lets the command end only once the mount answers. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Starts `words` from the PATH in a session of its own, with no input and no output. */
bool spawn_quietly(const char *const words[], pid_t *child, struct error *error);

/* The same, and waits. True for exit status 0. `error` is set only if it could not start. */
bool run_quietly(const char *const words[], struct error *error);
