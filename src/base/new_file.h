/*
 * A real file that gets its name only once it is whole. Until then it has a hidden one, or none.
 * Whatever the outcome, end it with new_file_discard().
 */
#pragma once

#include <sys/stat.h>

#include "base/buffer.h"

struct new_file {
    int folder;           /* the caller's descriptor, which must stay open */
    int descriptor;       /* -1 once it is closed */
    char hidden_name[32]; /* empty while nothing has that name */
};

bool new_file_create(struct new_file *file, int folder, mode_t mode, struct error *error);
bool new_file_create_link(struct new_file *file, int folder, const char *target,
                          struct error *error);

/* Where the filesystem allows, this one has no name while it is open, so a kill leaves nothing. */
bool new_file_create_unnamed(struct new_file *file, int folder, mode_t mode, struct error *error);

bool new_file_write(struct new_file *file, const void *bytes, size_t size, struct error *error);
bool new_file_close(struct new_file *file, struct error *error);

/* Moves it to a folder of the same filesystem. Fails with EEXIST if it may not replace. */
bool new_file_publish(struct new_file *file, int folder, const char *name, bool replaces,
                      struct error *error);

/* Removes the file, unless it was published. */
void new_file_discard(struct new_file *file);

/* All of the above, for bytes in memory. */
bool new_file_save(int folder, const char *name, const struct buffer *bytes, bool replaces,
                   struct error *error);

/* Moves what has `name` to a hidden name, from where it can be published again or discarded. */
bool new_file_set_aside(struct new_file *file, int folder, const char *name, struct error *error);
