/* Moves the server into the background, and lets the command end only once the mount answers. */
#pragma once

#include <sys/types.h>

#include "base/error.h"

/*
 * Returns in a new process without a terminal, unless it fails. The old one asks the mount at
 * `mount_point`, if that is not NULL, and exits with the outcome.
 */
bool background_enter(const char *mount_point, bool prints_mount_point, struct error *error);

/* Starts `words` from the PATH in a session of its own, with no input and no output. */
bool spawn_quietly(const char *const words[], pid_t *child, struct error *error);

/* The same, and waits. False if it did not end with status 0; `error` is set if it did not start.
 */
bool run_quietly(const char *const words[], struct error *error);
