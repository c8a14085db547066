/*
 * Real folders, by descriptor. Below the folder that the user named no symlink is followed, so
 * nothing outside it is read or written. Each function returns a new descriptor, or -1.
 */
#pragma once

#include "base/error.h"

/* The folder that the user named, which is made, with its parents, if need be. */
int host_folder_make(const char *path, struct error *error);

/*
 * The folder at `path` below `top`; an empty path is `top` itself. Fails with ENOTDIR if a file or
 * a symlink is in the way. The first fails with ENOENT where the second makes what is missing.
 */
int host_folder_open_below(int top, const char *path, struct error *error);
int host_folder_make_below(int top, const char *path, struct error *error);
