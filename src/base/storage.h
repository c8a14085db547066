/* What kind of filesystem a real file lies on, as far as that changes how it must be treated. */
#pragma once

#include <sys/types.h>

#define MOUNT_TYPE "fuse.glyphfs"

enum storage {
    STORAGE_LOCAL,
    /* FUSE, FAT and network filesystems: cached attributes go stale, and inode numbers move. */
    STORAGE_LOOSE,
    STORAGE_GLYPHFS,
};

/* It reads the table of mounts, and asks the filesystem itself nothing. */
enum storage storage_of(dev_t device);
