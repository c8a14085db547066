/* Serves a tree through libfuse. No other folder includes libfuse. */
#pragma once

#include "tree/tree.h"

#define MOUNT_TYPE "fuse.glyphfs"

struct mount_settings {
    const char *fuse_options; /* for libfuse, joined by commas; may be empty */
    bool is_shared;
    bool is_single_threaded;
    bool is_debugging;
    bool clones_descriptor;
    unsigned max_threads; /* 0 for the default */
    unsigned max_idle_threads;
};

/* Fails with the code EINVAL if libfuse does not know an option. */
struct mount *mount_create(struct tree *tree, const struct mount_settings *settings,
                           struct error *error);

/* `path` is absolute. Requests wait until mount_serve() runs. */
bool mount_attach(struct mount *mount, const char *path, struct error *error);

/* Returns in a new background process only; the log then goes to syslog. */
bool mount_detach_process(struct mount *mount, struct error *error);

/* Runs until the unmount, SIGINT, SIGTERM or SIGHUP. */
bool mount_serve(struct mount *mount, struct error *error);

/* Unmounts, if need be. */
void mount_destroy(struct mount *mount);

const char *mount_library_version(void);
