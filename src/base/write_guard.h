/*
 * Keeps `extract`, `draft` and `build` from writing to their own input. A folder may have many
 * paths: through a bind mount, a FUSE mirror, or in another letter case where that does not count.
 * The guard knows it under all of them, without writing anything to find out.
 */
#pragma once

#include <sys/stat.h>

#include "base/array.h"

struct protected_path {
    char *path;
    struct stat status;
    const char *complaint;
};

/* It starts zeroed. Once it is filled, any thread may ask it. */
struct write_guard {
    ARRAY_FIELDS(struct protected_path);
};

/*
 * Protects a file or folder, all below it, and each symlink on the way to it. `complaint`, such as
 * "it lies inside SOURCE", must outlive the guard.
 */
void write_guard_protect(struct write_guard *guard, const char *path, const char *complaint);

/*
 * Fails if `path` is protected, or lies in a folder that is. It is absolute, need not exist, and
 * has no symlink before its last name.
 */
bool write_guard_check(const struct write_guard *guard, const char *path, struct error *error);

/* A quicker write_guard_check(), for a path whose folder has already passed it. */
bool write_guard_check_name(const struct write_guard *guard, const char *path, struct error *error);

void write_guard_free(struct write_guard *guard);

/* Whether two such paths lead to one file that exists. */
bool paths_are_one_file(const char *a, const char *b);
