/* Real paths that may not exist yet. */
#pragma once

#include "base/error.h"

/* The absolute path, with symlinks resolved as far as it exists. The caller frees it. */
char *path_resolve(const char *path, struct error *error);

/* Whether the resolved `path` is `folder` or lies below it. */
bool path_is_within(const char *path, const char *folder);

const char *path_last_name(const char *path);
