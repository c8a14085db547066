/* Moves the server into the background, and lets the command end only once the mount answers. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/*
 * Forks, and returns in the child, which has no terminal. The parent waits until the mount at
 * `mount_point` answers, unless that is NULL, and exits with the outcome. False on a failure.
 */
bool background_enter(const char *mount_point, bool prints_mount_point, struct error *error);

/* Starts `words` from the PATH in a session of its own, with no input and no output. */
bool spawn_quietly(const char *const words[], pid_t *child, struct error *error);

/* The same, and waits. True for exit status 0. `error` is set only if it could not start. */
bool run_quietly(const char *const words[], struct error *error);
