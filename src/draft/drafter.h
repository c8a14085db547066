/* Draws characters in a font's own style. It knows nothing of codes, files or the command line. */
#pragma once

#include "draft/borrowing.h"
#include "draft/marks/marks.h"
#include "draft/outlines/matching.h"
#include "draft/style/style.h"
#include "formats/rebuild/rebuild.h"

struct drafter {
    struct pool pool;
    struct font_measurements measures;
    struct style style;
    struct mark_cache marks;
    struct matcher matcher;
    struct borrowing borrowing;
};

struct draft {
    uint32_t character;
    struct glyph_change glyph;
    const struct glyph *base; /* the font's glyph that it was made from, if any */
    bool is_spaced_as_base;   /* and so takes its kerning */
    uint32_t donor;           /* the character that gave its mark, or 0 */
    bool lacks_mark;          /* the line has no room for it */
    bool lacks_bitmap;        /* a small ideograph that no bitmap font had at this size */
    enum method method;
    const char *face_name;
    bool is_in_sheet; /* set when it is saved */
};

/*
 * Learns the style of the reader's font. Its letters in the ranges `redrawn`, which may be NULL,
 * are not drafted from. Failures go to the reader's error. The drafter must not move. Close it
 * whatever the outcome.
 */
bool drafter_open(struct drafter *drafter, struct glyph_reader *reader, struct face_cache *faces,
                  struct lender lender, const char *redrawn);
void drafter_close(struct drafter *drafter);

/*
 * False, with no error, if there is nothing to make the character from. The caller sets the
 * glyph's code, and after a success destroys its picture.
 */
bool drafter_draw(struct drafter *drafter, uint32_t character, struct draft *draft);

/* How it was made, in a few words, such as "C with the mark of É". */
void draft_describe(const struct draft *draft, struct buffer *out);
