/* Lists and reads the real files of EDITS. It follows no symlink, and opens no special file. */
#pragma once

#include <sys/stat.h>

#include "base/host_folder.h"
#include "base/limits.h"
#include "edits/log.h"

#define LIMIT_EDITS_NAMES 1000000         /* in one folder */
#define LIMIT_EDITS_FILE_BYTES (64 * MIB) /* of a picture or a text in a font's folder */

/* The table that `draft --into auto` makes. It is for the user and later runs, and is no edit. */
#define CODES_TABLE_NAME "codes.tbl"

/* In a font's preview/: drafts.png, drafts-2.png and so on. */
#define PROOF_NAME "drafts"

/* A file that is about to be written to a font's folder, or removed from it. */
struct overlaid_file {
    const char *folder; /* a string literal: "glyphs" and so on, or empty for the top */
    char name[LIMIT_NAME_BYTES + 1];
    struct buffer bytes;
    bool is_removed;
};

/* Pending writes, laid over the real files so that a save can be tried before it is made. */
struct overlay {
    ARRAY_FIELDS(struct overlaid_file);
};

/* The pending write or removal of this file, or NULL. `overlay` may be NULL. */
struct overlaid_file *overlay_find(const struct overlay *overlay, const char *folder,
                                   const char *name);

struct edit_folder {
    int descriptor;
    const char *path; /* for messages */
    struct name_list list;
    const struct overlay *overlay;
    const char *overlaid_name;
};

/*
 * Opens and lists `name` in `parent`, or `parent` itself if that is ".". The path must outlive the
 * folder. Close it whatever the outcome.
 */
bool edit_folder_open(struct edit_folder *folder, int parent, const char *name, const char *path,
                      struct error *error);
/* Makes a folder, open or not, show the overlay's files for the folder `name`. */
bool edit_folder_lay_over(struct edit_folder *folder, const struct overlay *overlay,
                          const char *name, struct error *error);
void edit_folder_close(struct edit_folder *folder);

/* Replaces the content of `bytes` with the file `name`, from the overlay if it is there. */
bool edit_folder_load(const struct edit_folder *folder, const char *name, struct buffer *bytes,
                      struct error *error);
/* Like edit_folder_load(), and converts the text to UTF-8 with LF line ends. */
bool edit_folder_load_text(const struct edit_folder *folder, const char *name, struct buffer *text,
                           struct error *error);

/* Appends the regular file `name` to `bytes`, given only its folder's descriptor. */
bool edit_file_load(int folder, const char *name, struct buffer *bytes, struct error *error);

/* As edit_folder_load_text(), for a file at the top of EDITS. */
bool edits_top_load(int edits, const char *name, struct buffer *text, struct error *error);

/* True of hidden files, and of what editors and file managers leave beside a file. */
bool is_clutter(const char *name);

/* Whether it is an image editor's own file, such as .xcf or .psd. These count as clutter. */
bool is_editors_file(const char *name);

/* Fails unless `type` is the `wanted` one, S_IFREG or S_IFDIR. */
bool check_file_type(mode_t type, mode_t wanted, struct error *error);
