/*
 * Applies a font's folder in EDITS to the font: reads the files, finds what really differs, has the
 * format write it, and compares the result with the edits. Any thread may call it.
 */
#pragma once

#include "base/array.h"
#include "base/cache.h"
#include "base/unicode.h"
#include "edits/log.h"
#include "formats/rebuild/rebuild.h"

struct open_document;
struct overlay;

struct font_job {
    const struct document *document;  /* the original */
    struct cache_owner *cache;        /* of its sheets */
    struct known_file file;           /* what it was parsed from; `neighbours` is not used */
    int folder;                       /* a descriptor of its folder in EDITS; O_PATH will do */
    const char *folder_path;          /* for messages */
    const char *shown_name;           /* if set, messages about the whole font name this instead */
    const struct open_document *font; /* this and `edits_path`: see tree/edits/font_edit.h */
    const char *edits_path;
    const struct rgba *ink;        /* --ink, for unrecorded pictures; transparent for `none` */
    const struct overlay *overlay; /* optional; with one, `folder` may be -1 */
    const struct reserved_areas *reserved; /* see struct font_rebuild */
    bool is_drafting;
    bool checks_views; /* warn if a view was painted on; this decodes every view */
};

struct edited_font {
    struct edit_log log;

    struct source *file;          /* NULL if its bytes are the old ones */
    struct companions companions; /* empty if none has changed; otherwise all of them */
    struct sheet_grid grid;       /* SOURCE's grid, adjusted for `rows_added_on_top` */

    /* What the codes stand for, which no file stores; see struct font_options. */
    const struct charmap *forced_map;
    struct mappings overrides;
    struct mappings pictures; /* the codes that have a picture in EDITS */
    struct mappings copies;   /* those whose picture equals SOURCE's, with their characters */
    bool is_moved; /* font.txt has `moved_from`: the old page's letters stand for nothing */

    /* What deleted drafts have left in kerning.tsv and metrics.tsv. */
    struct kerning_pairs lost_pairs;
    struct characters lost_codes;

    int rows_added_on_top;  /* see struct font_rebuild */
    uint32_t changed_count; /* of glyphs */
    uint32_t added_count;
    uint32_t copied_code; /* the writer copied this glyph to `copy_code`, if the two differ */
    uint32_t copy_code;
    struct characters changed_codes; /* of changed and of added glyphs */
    uint32_t removed_pair_count;
    bool has_new_pairs;
    bool has_new_line_height;
};

/* Fills `edited`. On errors it returns false, and keeps only the log. Free it in either case. */
bool font_apply_edits(const struct font_job *job, struct edited_font *edited);
/* If the log has errors, frees all else and returns false. */
bool edited_font_settle(struct edited_font *edited);
bool edited_fonts_are_same(const struct edited_font *a, const struct edited_font *b,
                           struct error *error);
void edited_font_free(struct edited_font *edited);

static inline bool edited_font_has_bytes(const struct edited_font *edited)
{
    return edited->file || edited->companions.count > 0;
}

static inline bool edited_font_differs(const struct edited_font *edited)
{
    return edited_font_has_bytes(edited) || edited->forced_map || edited->overrides.count > 0;
}

/* Like document_parse(), for the edited font. The document may outlive `edited` and `job`. */
void edited_font_parse(const struct edited_font *edited, const struct font_job *job,
                       struct document *document);

/* Parses a file whose companions are known without a search. */
void document_parse_with(struct document *document, struct known_file file,
                         const struct companions *companions);

/*
 * A number that changes whenever a file that font_apply_edits() reads comes, goes or changes. It
 * costs a stat for each, and is 0 if there is none.
 */
uint64_t font_edits_stamp(int folder);
