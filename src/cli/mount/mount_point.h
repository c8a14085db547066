/* The folder that a mount covers: checking it, making it, and taking it away again. */
#pragma once

#include "base/error.h"

enum mount_state {
    MOUNT_NONE,
    MOUNT_OURS,
    MOUNT_STALE,
    MOUNT_AWAITED, /* by an automounter, which mounts when the folder is opened */
    MOUNT_FOREIGN
};

struct mount_point {
    char *path;
    int lock; /* held by the server until it has finished, so that -u can wait for that */
    bool is_automatic;
};

/* Of an absolute path. MOUNT_STALE is any FUSE mount whose server has gone. */
enum mount_state mount_state_of(const char *path);

/* Takes the user's folder, or makes one if `wanted` is NULL. Release it whatever the outcome. */
bool mount_point_claim(struct mount_point *point, const char *wanted, const char *source,
                       struct error *error);
void mount_point_release(struct mount_point *point);

/* After an unmount: waits for the server, and removes an automatic folder that it left behind. */
void mount_point_settle(const char *path);
