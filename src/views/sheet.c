#include "views/sheet.h"

#include <strings.h>

#include "views/view.h"

static const struct rgba grid_colour = {0x88, 0x98, 0xB0, 0xFF};

void sheet_append_name(struct buffer *out, uint32_t block)
{
    buffer_printf(out, "%04X-%04X.png", block << 8, block << 8 | 0xFF);
}

uint32_t sheet_named(const char *name, size_t size)
{
    uint32_t block = (uint32_t)min_u64(strtoul(name, NULL, 16) >> 8, SHEET_COUNT);
    struct buffer spelling = {0};
    sheet_append_name(&spelling, block);
    bool is_same = spelling.size == size + strlen(".png") &&
                   strncasecmp(buffer_string(&spelling), name, size) == 0;
    buffer_free(&spelling);
    return is_same ? block : SHEET_COUNT;
}

const struct glyph *sheet_glyph(const struct font *font, uint32_t code)
{
    uint32_t at = font_seek_code(font, code);
    const struct glyph *glyph = &font->glyphs[at];
    return at < font->glyph_count && glyph->code == code && glyph_has_pixels(glyph) ? glyph : NULL;
}

/* The grid lines get an index of their own, if the palette has room for it. */
static struct image_shape shape_of(const struct font *font, struct sheet_grid grid)
{
    const struct font_pixels *pixels = &font->pixels;
    unsigned count = pixels->layout == LAYOUT_INDEXED ? pixels->colour_count + 1 : 0;
    return (struct image_shape){SHEET_SIDE * (uint32_t)grid.cell_width,
                                SHEET_SIDE * (uint32_t)grid.cell_height, pixels->layout,
                                (unsigned)min_u64(count, PALETTE_SIZE)};
}

/* The pixel, as pixel_store() takes it, that looks most like `wanted`. */
static struct rgba pixel_for(const struct image *sheet, struct rgba wanted)
{
    if (sheet->shape.layout != LAYOUT_INDEXED)
        return wanted;
    unsigned best = 0;
    for (unsigned i = 1; i < sheet->shape.colour_count; i++)
        if (colour_distance(sheet->palette.colours[i], wanted) <
            colour_distance(sheet->palette.colours[best], wanted))
            best = i;
    return (struct rgba){.r = (uint8_t)best};
}

/* A clear pixel is all zeros, or an index. */
static void erase(struct image *sheet, struct box box)
{
    uint8_t clear = pixel_for(sheet, (struct rgba){0}).r;
    for (int y = box.top; y < box.bottom; y++)
        memset(image_at(sheet, (size_t)box.left, (size_t)y), clear,
               (size_t)box_width(box) * sheet->shape.layout);
}

void sheet_put(struct image *sheet, struct sheet_grid grid, uint32_t code,
               const struct image *picture, int left, int top)
{
    struct box cell = sheet_grid_place(grid, code, sheet_grid_room(grid));
    struct box box = sheet_grid_place(grid, code, image_box(picture, left, top));
    erase(sheet, cell);
    image_paste(sheet, picture, box.left, box.top, cell);
    /* An editor that blurs or flattens would bring out the colours that clear pixels have. */
    enum pixel_layout layout = sheet->shape.layout;
    int first = max_int(box.left, cell.left);
    for (int y = max_int(box.top, cell.top);
         layout != LAYOUT_INDEXED && first < cell.right && y < min_int(box.bottom, cell.bottom);
         y++) {
        uint8_t *at = image_at(sheet, (size_t)first, (size_t)y);
        for (int x = first; x < min_int(box.right, cell.right); x++, at += layout)
            if (at[layout - 1] == 0)
                pixel_store(at, layout, (struct rgba){0});
    }
}

/* A gap in each line shows where the pen and the baseline are. */
static void draw_grid(struct image *sheet, const struct font *font, struct sheet_grid grid)
{
    struct rgba line = pixel_for(sheet, grid_colour);

    int baseline = grid.line_top + font_clamp_metric(font->baseline);
    erase(sheet, image_box(sheet, 0, 0));
    for (int y = 0; y < (int)sheet->shape.height; y++) {
        int step = y % grid.cell_height == 0 ? 1 : grid.cell_width;
        for (int x = 0; x < (int)sheet->shape.width && y % grid.cell_height != baseline; x += step)
            if (x % grid.cell_width != grid.pen_x)
                pixel_store(image_at(sheet, (size_t)x, (size_t)y), sheet->shape.layout, line);
    }
}

/* Some fonts have their palette only in their textures. */
static bool take_palette(struct glyph_reader *reader, struct image *sheet)
{
    const struct font_pixels *pixels = &reader->document->font.pixels;
    if (pixels->layout != LAYOUT_INDEXED)
        return true;
    const struct image *texture = pixels->palette ? NULL : glyph_reader_sheet(reader, 0);
    if (pixels->palette || texture)
        sheet->palette = texture ? texture->palette : *pixels->palette;
    if (sheet->shape.colour_count > pixels->colour_count)
        sheet->palette.colours[pixels->colour_count] = grid_colour;
    return pixels->palette || texture;
}

static bool paint_sheet(struct glyph_reader *reader, struct sheet_grid grid, uint32_t block,
                        struct image *sheet)
{
    const struct font *font = &reader->document->font;
    bool ok = take_palette(reader, sheet);
    draw_grid(sheet, font, grid);
    for (uint32_t code = block << 8; ok && code >> 8 == block; code++) {
        const struct glyph *glyph = sheet_glyph(font, code);
        struct image picture = {0};
        ok = !glyph || glyph_reader_load(reader, glyph, &picture);
        if (ok && glyph)
            sheet_put(sheet, grid, code, &picture, glyph_box(glyph).left, glyph_box(glyph).top);
        image_destroy(&picture);
    }
    return ok;
}

bool sheet_draw(struct glyph_reader *reader, struct sheet_grid grid, uint32_t block,
                struct image *sheet)
{
    return image_create(sheet, shape_of(&reader->document->font, grid), reader->error) &&
           paint_sheet(reader, grid, block, sheet);
}

static struct image_shape shape(struct view_request *request)
{
    return shape_of(&request->document->font, request->document->font.grid);
}

static void paint(struct view_request *request, struct image *image)
{
    struct glyph_reader reader = view_glyph_reader(request);
    paint_sheet(&reader, request->document->font.grid, request->index, image);
    glyph_reader_close(&reader);
}

const struct view view_sheet = {.shape = shape, .paint = paint, .is_editable = true};
