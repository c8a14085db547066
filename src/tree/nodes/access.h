/*
 * With allow_other the kernel judges by the modes that the mount shows. These keep them from
 * granting what SOURCE would refuse.
 */
#pragma once

#include "tree/nodes/node.h"

/* An ACL can deny what the mode grants, so such a file shows the owner's bits only. */
mode_t access_safe_mode(int folder, const char *name, mode_t mode);

/* Whether every user may pass through all the folders above this absolute path. */
bool access_is_reachable(const char *path);

/* Whether everyone who may read `reader` may read `other` as well. */
bool access_implies(const struct attributes *reader, const struct attributes *other);

static inline bool access_is_public(mode_t mode)
{
    mode_t needed = S_ISDIR(mode) ? 0555 : 0444;
    return (mode & needed) == needed;
}
