/* What a tree shows, and how. */
#pragma once

#include "formats/format.h"
#include "views/parts.h"

struct write_guard;

/* In `_fonts`, while there is no font. */
#define NO_FONTS_NOTE "No fonts were found.txt"
/* In the root, unlisted. It tells a later command what a --desktop mount shows. */
#define MOUNT_NOTE ".mount.txt"

/* Whatever the options point to must outlive the tree. */
struct tree_options {
    uint64_t cache_size;
    unsigned show;
    struct format_options formats;
    const struct rgba *tint;         /* for fonts without colours; may be NULL */
    const char *edits;               /* the absolute path of EDITS; may be NULL */
    const struct write_guard *guard; /* if set, the tree is writable, and saves pass this guard */
    bool follows_symlinks;
    bool reads_mounted_files; /* if SOURCE lies in a mount, its folders stand for their `.raw` */
    bool is_shared;         /* other users look in, so modes must grant no more than SOURCE does */
    bool waits_for_writers; /* the tree lives long, and must notice every change */

    /* For --desktop: appends the text of NO_FONTS_NOTE. Any thread may call it. */
    void (*explain_no_fonts)(void *context, struct buffer *out);
    void *context;
};
