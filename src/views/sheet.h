/* sheets/0100-01FF.png: a block of codes at true size, to paint on; see model/sheet_grid.h. */
#pragma once

#include "model/glyph_pixels.h"

enum {
    SHEET_COUNT = 0x1100 /* enough for all of Unicode */
};

void sheet_append_name(struct buffer *out, uint32_t block);

/* The block that a name without its .png stands for, in any letter case; SHEET_COUNT if none. */
uint32_t sheet_named(const char *name, size_t size);

/* The glyph that a cell shows, or NULL. */
const struct glyph *sheet_glyph(const struct font *font, uint32_t code);

/* Creates a sheet with the font's glyphs, which the caller destroys even after a failure. */
bool sheet_draw(struct glyph_reader *reader, struct sheet_grid grid, uint32_t block,
                struct image *sheet);

/* Empties a cell, and puts a picture in it with its corner at `left`, `top` from the pen. */
void sheet_put(struct image *sheet, struct sheet_grid grid, uint32_t code,
               const struct image *picture, int left, int top);
