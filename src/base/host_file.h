/*
 * One version of a real file or folder. It is opened on demand through its parent, never through a
 * symlink, and its descriptor goes back to a small pool. Reading a file that has since changed
 * fails with ESTALE, so nobody sees a mixture of two versions.
 */
#pragma once

#include <sys/stat.h>

#include "base/list.h"
#include "base/source.h"
#include "base/storage.h"

/* What tells one version of a file from the next. */
struct host_stamp {
    dev_t device;
    ino_t inode; /* 0 unless the storage is local */
    off_t size;
    struct timespec modified;
    struct timespec changed;
    mode_t mode;
};

struct host_file {
    struct source source;
    struct host_file *parent;
    struct host_stamp stamp;
    enum storage storage;
    struct list in_pool;
    int descriptor;
    unsigned pins;
    char name[];
};

/* A folder by its path. Its descriptor stays open, so a mount on top of it does no harm. */
struct host_file *host_file_open_anchor(const char *path, struct error *error);

/* The path `name` from `parent`, as `status` found it. Nothing is opened yet. */
struct host_file *host_file_create(struct host_file *parent, const char *name,
                                   const struct stat *status, enum storage storage,
                                   struct error *error);
/* Whatever `folder` has at this name now, even a symlink, which is not followed. */
struct host_file *host_file_open_child(struct host_file *folder, const char *name,
                                       struct error *error);
void host_file_release(struct host_file *file);

/* Whether `status` shows this version. A folder stays the same whatever happens inside it. */
bool host_file_matches(const struct host_file *file, const struct stat *status);

/* Has the folder opened anew, since without inode numbers nothing else shows it was replaced. */
void host_file_reopen_later(struct host_file *file);

/* A descriptor (O_PATH for a folder) that is valid until host_file_unpin(), or -1. */
int host_file_pin(struct host_file *file, struct error *error);
void host_file_unpin(struct host_file *file);

/* Closes the pool, so that an idle mount keeps no deleted file alive. */
void host_file_close_idle(void);
