/* Where a file of the tree comes from, for those who put a changed one back. */
#pragma once

#include "edits/apply.h"
#include "formats/identify.h"
#include "tree/tree.h"

enum origin_kind {
    ORIGIN_REAL_FILE,
    ORIGIN_MEMBER,
    ORIGIN_MADE, /* `_fonts` and its like */
    ORIGIN_OTHER /* a folder, a symlink, a special or a generated file */
};

/*
 * It is valid while its entry is held, and holds no reference itself. The fields after `kind` are
 * set only for ORIGIN_REAL_FILE and ORIGIN_MEMBER.
 */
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

/* Describes the file for document_parse(), without its full path and its neighbours. */
struct known_file origin_known_file(const struct origin *origin);

/* Fills all of the job but its folder. `path` is for the job's use, and the caller frees it. */
struct font_job origin_font_job(const struct open_document *font, struct buffer *path);

/* The file of one of the font's companions, held by `font`. Its node is NULL if there is none. */
struct entry origin_companion(const struct open_document *font, size_t number);

/* The bytes of a file after decompression, as far as they are intact. The caller releases them. */
struct source *origin_content(const struct origin *origin, struct error *error);

/* Whether `file` is the original, with or without its compression. */
bool origin_compare(const struct origin *origin, struct source *file, bool *is_same,
                    struct error *error);

/* The real file that it is, or lies in. */
struct origin origin_real_file(const struct origin *origin);

/* The path below SOURCE if that is a folder, and otherwise from the real file's own name on. */
void origin_append_path(const struct origin *origin, struct buffer *out);

/* Whether `build` writes the changed file straight into OUT, with no archive rebuilt around it. */
bool origin_is_loose(const struct origin *origin);

/*
 * Fails if `build` could write no change to the file, because of its compression or of an archive
 * around it. The code is ENOTSUP for a variant that is not written. `is_packed` says that the
 * change comes with its own compression.
 */
bool origin_check_writable(const struct origin *file, bool is_packed, struct error *error);

bool entry_is_real_folder(struct entry entry);
