/* What kind of filesystem a real file lies on, as far as that changes how it must be treated. */
#pragma once

#include <sys/stat.h>
#include <sys/types.h>

#include "base/array.h"
#include "base/buffer.h"

#define MOUNT_TYPE "fuse.glyphfs"

enum storage {
    STORAGE_LOCAL,
    /* FUSE, FAT and network filesystems: cached attributes go stale, and inode numbers move. */
    STORAGE_LOOSE,
    STORAGE_GLYPHFS,
};

/* It reads the table of mounts, and asks the filesystem itself nothing. */
enum storage storage_of(dev_t device);

/* As lstat(), from `folder`. Unless the storage is local, it bypasses the kernel's cache. */
bool storage_stat(int folder, const char *path, enum storage storage, struct stat *status,
                  struct error *error);

/* A line of the table of mounts. */
struct mounted_folder {
    dev_t device;
    const char *root;  /* the folder of that filesystem which is mounted; "/" unless it is bound */
    const char *point; /* where it is mounted */
    const char *type;
};

/* It starts zeroed, and stays empty if there is no /proc. Later mounts come later. */
struct mount_table {
    ARRAY_FIELDS(struct mounted_folder);
    struct buffer text;
};

void mount_table_read(struct mount_table *table);
void mount_table_free(struct mount_table *table);
