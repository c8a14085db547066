/* The folder that a mount covers: checking it, making it, and taking it away again. */
#pragma once

#include "base/buffer.h"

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

/* Cuts a resolved path down to the glyphfs mount that it is or lies in. False if there is none. */
bool mount_point_around(char *path);

/* Appends where this user has mounted the real path `source`, each place with a NUL after it. */
void mount_points_of(const char *source, struct buffer *points);

/*
 * Takes the user's folder, or makes one if `wanted` is NULL: for the desktop in the runtime folder,
 * and otherwise in the current one. Release it whatever the outcome.
 */
bool mount_point_claim(struct mount_point *point, const char *wanted, const char *source,
                       bool is_desktop, struct error *error);
void mount_point_release(struct mount_point *point);

/*
 * Unmounts, waits for the server, and removes an automatic folder that it left behind. If the mount
 * is busy and `may_detach`, it vanishes at once, and its server ends when its last file is closed.
 */
bool mount_point_unmount(const char *path, bool may_detach, struct error *error);

/*
 * Locks out other --desktop commands, so that a second click finds the mount of the one before.
 * Close the returned descriptor to unlock.
 */
int mount_points_lock(void);
