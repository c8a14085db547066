/* Serves a tree through libfuse. No other folder includes libfuse. */
#pragma once

#include "base/storage.h"
#include "tree/tree.h"

/* A number from an option that may be left out. */
struct setting {
    bool is_given;
    unsigned value;
};

struct mount_settings {
    const char *fuse_options;                /* for libfuse, joined by commas; may be empty */
    const char *edits;                       /* if set, the mount is writable, and saves go there */
    void (*tell_refusal)(const char *cause); /* optional: for a save that has failed */
    bool allows_others;
    bool allows_root;
    struct setting owner; /* these five change what stat shows */
    struct setting group;
    struct setting mask;
    struct setting file_mask;
    struct setting folder_mask;
    bool is_single_threaded;
    bool is_debugging;
    bool clones_descriptor;
    unsigned max_threads; /* 0 for the default */
    unsigned max_idle_threads;
};

static inline bool mount_is_shared(const struct mount_settings *settings)
{
    return settings->allows_others || settings->allows_root;
}

/* With `drop_privileges`, mount.fuse3 mounts first, and gives /dev/fd/N as the mount point. */
bool mount_is_handed_over(const char *mount_point);

/* Fails with the code EINVAL if libfuse does not know an option. */
struct mount *mount_create(struct tree *tree, const struct mount_settings *settings,
                           bool is_handed_over, struct error *error);

/* Mounts at the absolute `path`. Requests then wait until mount_serve() runs. */
bool mount_attach(struct mount *mount, const char *path, struct error *error);

void mount_log_to_syslog(struct mount *mount);

/* Runs until the unmount, SIGINT, SIGTERM or SIGHUP. */
bool mount_serve(struct mount *mount, struct error *error);

/* Unmounts, if need be. */
void mount_destroy(struct mount *mount);

const char *mount_library_version(void);
