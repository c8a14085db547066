/*
 * Real folders, by descriptor. Below the folder that the user named no symlink is followed, so
 * nothing outside it is read or written. Those that open one return a new descriptor, or -1.
 */
#pragma once

#include <sys/types.h>

#include "base/arena.h"

/* The folder that the user named, which is made, with its parents, if need be. */
int host_folder_make(const char *path, struct error *error);

/*
 * Opens the folder at `path` below `top`; an empty path is `top` itself. Fails with ENOTDIR if a
 * file or a symlink is in the way, and with ENOENT if a folder is missing.
 */
int host_folder_open_below(int top, const char *path, struct error *error);
/* Like host_folder_open_below(), but makes the missing folders. */
int host_folder_make_below(int top, const char *path, struct error *error);

/* Sets a file's permissions. It is no failure if the filesystem keeps none, as FAT does. */
bool host_folder_set_mode(int folder, const char *name, mode_t mode, struct error *error);

struct listed_name {
    const char *name;
    mode_t type; /* S_IFREG, S_IFDIR and so on; 0 if the filesystem does not tell */
};

/* It starts zeroed. Free its arena afterwards, even after a failure. */
struct name_list {
    struct listed_name *names; /* sorted */
    size_t count;
    struct arena arena;
};

/* Lists a folder without looking at its files. O_PATH will do for the descriptor. */
bool host_folder_list(int folder, struct name_list *list, struct error *error);

void name_list_sort(struct name_list *list);

/* NULL if the list has no such name. */
const struct listed_name *name_list_find(const struct name_list *list, const char *name);
