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

/* By it, a save is tried before anything is written. */
struct overlay {
    ARRAY_FIELDS(struct overlaid_file);
};

/* NULL if the overlay, which may be NULL too, leaves the file as it is. */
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

/* Replaces the content of `bytes` with a file's. The second also decodes it, as UTF-8 with LF. */
bool edit_folder_load(const struct edit_folder *folder, const char *name, struct buffer *bytes,
                      struct error *error);
bool edit_folder_load_text(const struct edit_folder *folder, const char *name, struct buffer *text,
                           struct error *error);

/* Appends a regular file of a folder that has not been listed. */
bool edit_file_load(int folder, const char *name, struct buffer *bytes, struct error *error);

/* As edit_folder_load_text(), for a file at the top of EDITS. */
bool edits_top_load(int edits, const char *name, struct buffer *text, struct error *error);

/* True of hidden files, and of what editors and file managers leave beside a file. */
bool is_clutter(const char *name);

/* Such as a GIMP or Photoshop file. It is clutter too. */
bool is_editors_file(const char *name);

/* Fails unless `type` is the `wanted` one, S_IFREG or S_IFDIR. */
bool check_file_type(mode_t type, mode_t wanted, struct error *error);
