/* Drives a format's font writer without EDITS, and compares its result with what was asked. */
#pragma once

#include "formats/format.h"
#include "generators/face.h"

/* In `wish`, glyphs without pixels keep their old picture, and a line height of 0 stays as it is.
 */
struct redraw {
    const struct format *format;
    const struct blob *font;
    const struct blob *texture; /* a Retro font's, with the id 7 */
    struct face wish;
    const char *name; /* optional; it may tell the game */
    bool replaces_pairs;
    bool is_lossy; /* pixels may be off by the tolerances that the writer states */
};

struct redrawn {
    struct blob *font;    /* it is in SOURCE too, as `new/font` */
    struct blob *texture; /* NULL if it has not changed */
    const char *warnings;
    const char *refusal; /* empty if there is none */
    uint32_t refused_code;
    int colour_tolerance;
    int neighbour_tolerance;
};

/* Fails the test unless the result obeys the games' rules, shows the wish and keeps all else. */
struct redrawn assert_redraws(struct redraw redraw);

/* Fails the test unless it is refused, with `words` in the cause. */
struct redrawn assert_refuses(struct redraw redraw, const char *words);

/* White ink with a pattern of its own, that touches all four sides. The advance is 1 more. */
struct face_glyph inked(uint32_t code, int width, int height, int top);
struct face_glyph placed(struct face_glyph glyph, int left, int advance);

/* A wish for square glyphs with codes in a row. */
struct face run_of(uint32_t first, int count, int side);

#define WISH(...)                                                                                  \
    {                                                                                              \
        .glyphs = (struct face_glyph[]){__VA_ARGS__},                                              \
        .glyph_count = (int)COUNT_OF(((struct face_glyph[]){__VA_ARGS__}))                         \
    }
