/*
 * The geometry of sheets/, which is part of the stored format of EDITS and must never change.
 *
 * A sheet is 16 by 16 cells. Each cell has the grid line as its first row and column. The pen is a
 * quarter of the way across, and the top of the line a quarter of the way down, so a picture's size
 * alone tells where its glyphs stand.
 */
#pragma once

#include "image/box.h"

struct font;

enum {
    SHEET_SIDE = 16, /* in cells */
    LARGEST_SHEET_CELL = 512
};

struct sheet_grid {
    int cell_width; /* 0 if the font is too large for sheets */
    int cell_height;
    int pen_x; /* in a cell */
    int line_top;
};

static inline struct sheet_grid sheet_grid_sized(int cell_width, int cell_height)
{
    return (struct sheet_grid){cell_width, cell_height, cell_width / 4, cell_height / 4};
}

/*
 * `given` if every glyph fits it. Otherwise the smallest cells, in steps of 4 pixels, that hold
 * every glyph with room for an accent.
 */
struct sheet_grid sheet_grid_of(const struct font *font, struct sheet_grid given);

/* What a cell can hold, from the pen and the top of the line. */
static inline struct box sheet_grid_room(struct sheet_grid grid)
{
    return (struct box){1 - grid.pen_x, 1 - grid.line_top, grid.cell_width - grid.pen_x,
                        grid.cell_height - grid.line_top};
}

/* Where a box of the glyph at `code` lies on its sheet. */
static inline struct box sheet_grid_place(struct sheet_grid grid, uint32_t code, struct box box)
{
    return box_move(box, (int)(code % SHEET_SIDE) * grid.cell_width + grid.pen_x,
                    (int)(code / SHEET_SIDE % SHEET_SIDE) * grid.cell_height + grid.line_top);
}
