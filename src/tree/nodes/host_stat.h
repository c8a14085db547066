/*
 * Looks at one name in a real folder. It never asks another glyphfs mount anything, since two
 * servers that wait for each other cannot even be killed.
 */
#pragma once

#include <limits.h>

#include "tree/nodes/node.h"

struct host_stat {
    struct stat status;
    mode_t shown_mode; /* what the mount may show */
    enum storage storage;
    bool is_followed;    /* the name is a symlink, and the rest is about its target */
    char path[PATH_MAX]; /* what to open: from the folder, or absolute */
};

/* `name` may be empty, for the folder itself. Another glyphfs mount fails with EXDEV. */
bool host_stat_name(struct node *folder, const char *name, struct host_stat *seen,
                    struct error *error);
