/* Starts other programs. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/* Runs `words` from the PATH in a session of its own, with no input and no output. */
bool spawn_quietly(const char *const words[], pid_t *child, struct error *error);
