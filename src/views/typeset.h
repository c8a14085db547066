/* Sets glyphs in lines as the game would: by advance and kerning, from the top of the line. */
#pragma once

#include "views/scene.h"

enum {
    TYPESET_CAPACITY = 512
};

/* In the font's pixels, from the pen's first position. */
struct typeset {
    const struct font *font;
    int line_step;
    int pen;
    int line_top;
    const struct glyph *previous;
    int left, top, right, bottom; /* all glyphs and all lines lie within */
    unsigned count;
    struct {
        const struct glyph *glyph; /* NULL for the box of a missing character */
        int x, y;
    } items[TYPESET_CAPACITY];
};

void typeset_begin(struct typeset *text, const struct font *font, int line_step);
void typeset_break_line(struct typeset *text);

/* The metrics of the box for a missing character, which is about as tall as a capital. */
struct glyph typeset_missing_box(const struct font *font);

/* NULL sets a box. */
void typeset_add(struct typeset *text, const struct glyph *glyph);

/* Draws the text with its top left corner at the placement's. */
void typeset_draw(const struct typeset *text, struct scene *scene, struct placement placement);
