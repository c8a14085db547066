/* Real paths that may not exist yet. */
#pragma once

#include "base/error.h"
#include "base/limits.h"

/* The absolute path, with symlinks resolved as far as it exists. The caller frees it. */
char *path_resolve(const char *path, struct error *error);

/* Whether the resolved `path` is `folder` or lies below it. */
bool path_is_within(const char *path, const char *folder);

const char *path_last_name(const char *path);

/* One name of a path. An overlong name is cut to one byte over the limit, so it still fails. */
struct path_name {
    char text[LIMIT_NAME_BYTES + 2];
};

/* Takes the next name off a path, passing over slashes. False at its end. */
bool path_take_name(const char **path, struct path_name *name);
