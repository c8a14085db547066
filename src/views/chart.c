/* charts/: a block of 256 codes, as a labelled grid of 16 x 16. */
#include <stdio.h>

#include "views/label.h"

enum {
    SIDE = 16,
    USUAL_CELL = 40,
    SMALLEST_CELL = 24,
    LARGEST_CELL = 192,
    PADDING = 2,
    LABEL_SCALE = 2,
    GAP = 8,
    HEADING = LABEL_HEIGHT * LABEL_SCALE + GAP,
};

struct grid {
    uint32_t first_code;
    int scale;
    int cell_width; /* with its grid line */
    int cell_height;
    int left;
    int top;
    char row_label[16]; /* the last, which is the longest */
};

static struct grid plan_grid(const struct view_request *request)
{
    const struct font *font = &request->document->font;
    int height = font->frame_bottom - font->frame_top;
    struct grid grid = {.first_code = font->blocks[request->index] << 8, .top = GAP + 2 * HEADING};
    grid.scale = max_int(1, USUAL_CELL / max_int(height, font->frame_width * 2 / 3));
    grid.cell_width =
        clamp_int(font->frame_width * grid.scale + 2 * PADDING + 1, SMALLEST_CELL, LARGEST_CELL);
    grid.cell_height =
        clamp_int(height * grid.scale + 2 * PADDING + 1, SMALLEST_CELL, LARGEST_CELL);
    snprintf(grid.row_label, sizeof grid.row_label, "%04X", grid.first_code + 0xF0);
    grid.left = label_width(grid.row_label, LABEL_SCALE) + 2 * GAP;
    return grid;
}

static struct image_shape shape(struct view_request *request)
{
    struct grid grid = plan_grid(request);
    return canvas_shape(grid.left + SIDE * grid.cell_width + GAP,
                        grid.top + SIDE * grid.cell_height + GAP, LAYOUT_RGB);
}

static struct box cell_of(const struct grid *grid, uint32_t code)
{
    return (struct box){grid->left + (int)(code % SIDE) * grid->cell_width,
                        grid->top + (int)(code / SIDE % SIDE) * grid->cell_height,
                        grid->cell_width - 1, grid->cell_height - 1};
}

static void draw_labels(const struct view_request *request, const struct grid *grid,
                        struct image *canvas)
{
    char text[320];
    snprintf(text, sizeof text, "%04X-%04X  %s", grid->first_code, grid->first_code + 0xFF,
             request->file_name);
    label_draw(canvas, GAP, GAP, LABEL_SCALE, text, COLOUR_LABEL);
    for (uint32_t i = 0; i < SIDE; i++) {
        struct box cell = cell_of(grid, i * SIDE + i);
        snprintf(text, sizeof text, "%X", i);
        label_draw(canvas, cell.x + (cell.width - label_width(text, LABEL_SCALE)) / 2 + 1,
                   grid->top - HEADING + PADDING, LABEL_SCALE, text, COLOUR_LABEL);
        snprintf(text, sizeof text, "%04X", grid->first_code + i * SIDE);
        label_draw(canvas, GAP, cell.y + (cell.height - LABEL_HEIGHT * LABEL_SCALE) / 2 + 1,
                   LABEL_SCALE, text, COLOUR_LABEL);
    }
}

static void paint(struct view_request *request, struct image *canvas)
{
    const struct font *font = &request->document->font;
    struct grid grid = plan_grid(request);
    canvas_fill(canvas, canvas_whole(canvas), COLOUR_MARGIN);
    draw_labels(request, &grid, canvas);
    for (uint32_t code = 0; code < SIDE * SIDE; code++)
        canvas_fill(canvas, cell_of(&grid, code), COLOUR_SHADE);

    struct glyph_reader reader = view_glyph_reader(request);
    for (uint32_t i = font_seek_code(font, grid.first_code); i < font->glyph_count; i++) {
        const struct glyph *glyph = &font->glyphs[i];
        if (glyph->code == NO_CODE || glyph->code - grid.first_code >= SIDE * SIDE)
            break;
        if (glyph->repeat > 1 || glyph->is_damaged || glyph_is_empty_slot(glyph))
            continue;
        struct box cell = cell_of(&grid, glyph->code);
        int line_top =
            cell.y + (cell.height - (font->frame_bottom + font->frame_top) * grid.scale) / 2;
        struct placement placement = {cell.x + (cell.width - glyph->width * grid.scale) / 2,
                                      line_top + font_clamp_metric(glyph->top) * grid.scale,
                                      grid.scale, cell};
        canvas_fill(canvas, cell, COLOUR_GROUND);
        if (!canvas_draw_glyph(canvas, &reader, glyph, placement))
            break;
    }
    glyph_reader_close(&reader);
}

const struct view view_chart = {.shape = shape, .paint = paint};
