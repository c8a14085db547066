/* Where a file of the tree comes from, for those who put a changed one back. */
#pragma once

#include "edit/edit.h"
#include "formats/identify.h"
#include "tree/tree.h"

enum origin_kind {
    ORIGIN_REAL_FILE,
    ORIGIN_MEMBER,
    ORIGIN_MADE, /* `_fonts` and its like */
    ORIGIN_OTHER /* a folder, a symlink, a special or a generated file */
};

/* It holds nothing, and is valid while its entry is held. All after `kind` is for the first two. */
struct origin {
    struct entry entry; /* SOURCE, in place of the root */
    enum origin_kind kind;
    struct entry folder;
    struct entry archive; /* of a member */
    uint32_t item;        /* in that archive's directory */
    unsigned nesting;     /* how many archives are around it */
    const struct identity *identity;
    struct unknown_file stored; /* what was identified */
};

bool origin_of(struct entry entry, struct origin *origin, struct error *error);

/* What the file's document is parsed from, but for its path and neighbours. */
struct known_file origin_known_file(const struct origin *origin);

/* Fills all of the job but its folder. `path` is for the job's use, and the caller frees it. */
struct font_job origin_font_job(const struct open_document *font, struct buffer *path);

/* The file that holds a font's pixels, which the caller releases. Fails if there is none. */
bool origin_companion(const struct open_document *font, struct entry *found, struct error *error);

/* The real file that it is, or lies in. */
struct origin origin_real_file(const struct origin *origin);

/* Its own status, where the tree would give a made-up inode. */
bool origin_stat(const struct origin *real_file, struct stat *status, struct error *error);

/* The path below SOURCE if that is a folder, and otherwise from the real file's own name on. */
void origin_append_path(const struct origin *origin, struct buffer *out);
