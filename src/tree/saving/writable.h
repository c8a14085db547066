/*
 * Writing to the tree, as programs write to a disk.
 *
 * A file that can be written is a node for its name, which stays the same through every save. Each
 * open file has a copy of the bytes to itself, so two programs never mix theirs, and a reader keeps
 * what it opened. What cannot be written fails with EROFS.
 */
#pragma once

#include <sys/stat.h>
#include <sys/types.h>

#include "base/buffer.h"
#include "tree/entry.h"

/* Whether it is such a file, or a folder that takes them. */
bool entry_is_writable(struct entry entry);

/* Tells the look-ups of this thread which process they are for; see desk_vacate(). */
void writable_set_caller(pid_t process);

/* Looks up a name in a folder that takes saves. `is_known` skips the check that it exists. */
bool writable_find(struct entry folder, const char *name, bool is_known, struct entry *found,
                   struct error *error);
bool writable_stat(struct entry file, struct stat *status, struct error *error);

/* `flags` are those of open(2). */
struct open_file *file_open(struct entry entry, int flags, struct error *error);

/* Creates and opens a file. After a success, the caller releases its entry, `created`. */
struct open_file *file_create(struct entry folder, const char *name, int flags, mode_t mode,
                              struct entry *created, struct error *error);

/* Replaces the content of `out`. */
bool file_read(struct open_file *file, uint64_t offset, size_t size, struct buffer *out,
               struct error *error);
bool file_write(struct open_file *file, uint64_t offset, const void *bytes, size_t size,
                struct error *error);
bool file_resize(struct open_file *file, uint64_t size, struct error *error);
uint64_t file_size(struct open_file *file);

/*
 * Saves what was written, for close(2) and fsync(2). A font's file that was only emptied is left
 * as it is: a shell closes a copy of the descriptor before the first byte is written.
 */
bool file_save(struct open_file *file, struct error *error);
void file_close(struct open_file *file);

bool entry_remove(struct entry folder, const char *name, struct error *error);
bool entry_rename(struct entry folder, const char *name, struct entry new_folder,
                  const char *new_name, bool may_replace, struct error *error);

/* Sets the mode and time, which only an editor's own file keeps. 0 and UTIME_OMIT set none. */
bool entry_set_status(struct entry entry, mode_t mode, struct timespec modified,
                      struct error *error);

/* Appends the font's error.txt, if the last save in the folder or of the file was refused. */
bool entry_append_refusal(struct entry entry, struct buffer *out);
