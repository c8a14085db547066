#include "model/sheet_grid.h"

#include "model/font.h"

/* The cell's first quarter must hold `before` and the grid line, and the rest `after`. */
static int cell_size(int before, int after)
{
    return 4 * max_int(before + 1, (after + 2) / 3);
}

struct sheet_grid sheet_grid_of(const struct font *font, struct sheet_grid given)
{
    int line = max_int(1, font_clamp_metric(font->line_height));
    struct box all = {0, 0, line, line};
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++)
        if (glyph_has_pixels(glyph))
            all = box_join(all, glyph_box(glyph));

    if (given.cell_width > 0 && box_holds(sheet_grid_room(given), all))
        return given;

    int margin = max_int(2, line / 4);
    int width = cell_size(2 - all.left, all.right + margin);
    int height = cell_size(margin - all.top, all.bottom + margin);
    if (max_int(width, height) > LARGEST_SHEET_CELL)
        return (struct sheet_grid){0};
    return sheet_grid_sized(width, height);
}
