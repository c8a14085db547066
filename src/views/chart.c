/* charts/: a block of 256 codes, as a labelled grid of 16 x 16. */
#include <stdio.h>

#include "views/label.h"
#include "views/scene.h"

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

struct chart_grid {
    uint32_t first_code;
    int scale;
    int cell_width; /* with its grid line */
    int cell_height;
    int left;
    int top;
    char row_label[16]; /* the last, which is the longest */
};

static struct chart_grid plan_grid(const struct view_request *request)
{
    const struct font *font = &request->document->font;
    int height = font->frame_bottom - font->frame_top;
    struct chart_grid grid = {.first_code = font->blocks[request->index] << 8,
                              .top = GAP + 2 * HEADING};
    grid.scale = max_int(1, USUAL_CELL / max_int(height, font->frame_width * 2 / 3));
    grid.cell_width =
        clamp_int(font->frame_width * grid.scale + 2 * PADDING + 1, SMALLEST_CELL, LARGEST_CELL);
    grid.cell_height =
        clamp_int(height * grid.scale + 2 * PADDING + 1, SMALLEST_CELL, LARGEST_CELL);
    snprintf(grid.row_label, sizeof grid.row_label, "%04X", grid.first_code + 0xF0);
    grid.left = label_width(grid.row_label, LABEL_SCALE) + 2 * GAP;
    return grid;
}

static struct rect cell_of(const struct chart_grid *grid, uint32_t code)
{
    return (struct rect){grid->left + (int)(code % SIDE) * grid->cell_width,
                         grid->top + (int)(code / SIDE % SIDE) * grid->cell_height,
                         grid->cell_width - 1, grid->cell_height - 1};
}

static void draw_labels(const struct view_request *request, const struct chart_grid *grid,
                        struct scene *scene)
{
    char text[320];
    snprintf(text, sizeof text, "%04X-%04X  %s", grid->first_code, grid->first_code + 0xFF,
             request->file_name);
    scene_label(scene, GAP, GAP, LABEL_SCALE, text, TONE_LABEL);
    for (uint32_t i = 0; i < SIDE; i++) {
        struct rect cell = cell_of(grid, i * SIDE + i);
        snprintf(text, sizeof text, "%X", i);
        scene_label(scene, cell.x + (cell.width - label_width(text, LABEL_SCALE)) / 2 + 1,
                    grid->top - HEADING + PADDING, LABEL_SCALE, text, TONE_LABEL);
        snprintf(text, sizeof text, "%04X", grid->first_code + i * SIDE);
        scene_label(scene, GAP, cell.y + (cell.height - LABEL_HEIGHT * LABEL_SCALE) / 2 + 1,
                    LABEL_SCALE, text, TONE_LABEL);
    }
}

static void compose(struct view_request *request, struct scene *scene)
{
    const struct font *font = &request->document->font;
    struct chart_grid grid = plan_grid(request);
    scene_begin(scene, grid.left + SIDE * grid.cell_width + GAP,
                grid.top + SIDE * grid.cell_height + GAP, TONE_MARGIN);
    draw_labels(request, &grid, scene);
    for (uint32_t code = 0; code < SIDE * SIDE; code++)
        scene_fill(scene, cell_of(&grid, code), TONE_SHADE);

    for (uint32_t i = font_seek_code(font, grid.first_code); i < font->glyph_count; i++) {
        const struct glyph *glyph = &font->glyphs[i];
        if (glyph->code == NO_CODE || glyph->code - grid.first_code >= SIDE * SIDE)
            break;
        if (glyph->repeat > 1 || glyph->is_damaged || glyph->is_filler ||
            glyph_is_empty_slot(glyph))
            continue;
        struct rect cell = cell_of(&grid, glyph->code);
        int line_top =
            cell.y + (cell.height - (font->frame_bottom + font->frame_top) * grid.scale) / 2;
        struct placement placement = {cell.x + (cell.width - glyph->width * grid.scale) / 2,
                                      line_top + font_clamp_metric(glyph->top) * grid.scale,
                                      grid.scale, cell};
        scene_fill(scene, cell, TONE_GROUND);
        scene_glyph(scene, glyph, placement);
    }
}

const struct view view_chart = {.compose = compose};
