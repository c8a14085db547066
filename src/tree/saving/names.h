/*
 * The names in a folder that takes saves: a font's own, and its glyphs/, sheets/ and metrics/.
 *
 * A font's file stands for a part of the font, and saving it is an edit. Any other file is an
 * editor's own, such as a lock or a temporary file, and is simply kept in EDITS.
 */
#pragma once

#include "base/host_folder.h"
#include "tree/nodes/node.h"

enum name_kind {
    NAME_OF_FONT,
    NAME_OF_EDITOR,
    NAME_READ_ONLY, /* such as specimen.png, or any name in another folder */
};

/* A name, and where it is. It holds nothing. */
struct spot {
    enum name_kind kind;
    struct node *font;
    const char *folder; /* a string literal, as in an overlay */
    const char *name;
};

/* `folder` is not the root; see root_see_through(). */
bool folder_takes_saves(struct entry folder);
struct spot spot_in(struct entry folder, const char *name);

/* Whether both are names of one file of a font, as `0041.png` and `A.png` are. */
bool spots_are_one(struct spot a, struct spot b);

/* Fails with ENOENT if nothing is there. */
bool spot_stat(struct spot spot, struct stat *status, struct error *error);

/* Appends the whole file, or fails likewise. */
bool spot_read(struct spot spot, struct buffer *bytes, struct error *error);

/*
 * Saves, or deletes if `bytes` is NULL; see save_run().
 * The caller holds the desk's lock.
 */
bool spot_save(struct spot spot, const struct buffer *bytes, bool keeps_replaced,
               struct error *error);

/* Sets the mode and time of an editor's file, and ignores any other. 0 and UTIME_OMIT set none. */
bool spot_set_status(struct spot spot, mode_t mode, struct timespec modified, struct error *error);

/* Appends the names that only EDITS has in this folder of a font, each with a NUL after it. */
void folder_append_added_names(struct entry folder, struct buffer *names);
