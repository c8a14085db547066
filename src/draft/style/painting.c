/* Turns a letter into a glyph, by the style that style.c has learnt. */
#include "draft/style/pixel_features.h"
#include "draft/style/style.h"

static struct rgba predict(const struct style *style, const struct pixel_features *features, int x,
                           int y)
{
    struct shape_pixel cell = shape_get(&features->ink, x, y);
    if (cell.index)
        return (struct rgba){.r = cell.index};
    if (style->is_plain)
        return style->by_cover[cell.cover];
    const struct decision *node = &style->tree;
    while (node->branches)
        node = &node->branches[pixel_feature(features, node->feature, x, y) >= node->threshold];
    return node->pixel;
}

static bool is_unchanged(const struct shape *ink, const struct shape *base, int x, int y, int reach)
{
    for (int row = y - reach; row <= y + reach; row++)
        for (int column = x - reach; column <= x + reach; column++)
            if (shape_cover(ink, column, row) != shape_cover(base, column, row))
                return false;
    return true;
}

/* With margins like the font's own pictures, which leave room for retouching. */
static struct box frame_picture(const struct style *style, const struct letter *letter)
{
    const struct font_measurements *measures = style->measures;
    const struct room *room = &measures->room;
    struct box box = box_grow(shape_frame(letter->ink), style->reach);
    if (room->left >= 0 && room->overhang <= 0 && letter->advance <= room->width) {
        box.left = 0;
        box.right = letter->advance + room->overhang;
    }
    box.left = max_int(box.left, min_int(0, room->left));
    box.right = min_int(box.right, letter->advance + room->overhang);
    int excess = max_int(0, box_width(box) - room->width);
    box.left += excess / 2;
    box.right = max_int(box.right - (excess + 1) / 2, box.left + 1);
    box.top = max_int(room->top, min_int(0, box.top));
    box.bottom = room->bottom;
    return box;
}

static void copy_base(const struct sample *base, struct glyph_change *glyph)
{
    *glyph = (struct glyph_change){
        .has_new_pixels = true,
        .picture = base->picture,
        .width = (int)base->picture.shape.width,
        .height = (int)base->picture.shape.height,
        .left = base->glyph->left,
        .top = base->glyph->top,
        .advance = base->glyph->advance,
    };
}

static void paint_pixels(const struct style *style, const struct letter *letter,
                         const struct sample *base, struct shape base_ink, struct pool *pool,
                         struct glyph_change *glyph)
{
    struct pixel_features features =
        pixel_features_of(style->measures, letter->ink, style->reach, pool);
    struct box near = box_grow(shape_frame(letter->ink), style->reach);
    near.top = max_int(near.top, min_int(style->measures->highest, letter->ink.top));
    int reach = max_int(0, style->reach - style->measures->glyphs.is_crisp);
    for (int row = 0; row < glyph->height; row++) {
        for (int column = 0; column < glyph->width; column++) {
            int x = glyph->left + column;
            int y = glyph->top + row;
            struct rgba pixel;
            if (x < near.left || x >= near.right || y < near.top || y >= near.bottom)
                pixel = style->clear;
            else if (base->glyph && is_unchanged(&letter->ink, &base_ink, x, y, reach))
                pixel = style_stored_pixel(style, base, x - letter->base_shift, y);
            else
                pixel = predict(style, &features, x, y);
            /* Indices that only smooth edges may be dim in the game, where a mark would vanish. */
            bool is_mark = letter->method == METHOD_DRAWN_MARK && style->stem_index != 0 &&
                           shape_cover(&letter->ink, x, y) == FULL_COVER &&
                           shape_cover(&base_ink, x, y) == 0;
            if (is_mark && !style->fills_strokes[pixel.r] && !shape_get(&letter->ink, x, y).index)
                pixel.r = style->stem_index;
            pixel_store(image_at(&glyph->picture, (size_t)column, (size_t)row),
                        glyph->picture.shape.layout, pixel);
        }
    }
}

bool style_paint(const struct style *style, const struct letter *letter, struct pool *pool,
                 struct glyph_change *glyph)
{
    const struct glyph_shapes *glyphs = &style->measures->glyphs;
    struct sample base = {.glyph = letter->base};
    bool ok = !base.glyph || glyph_reader_load(glyphs->reader, base.glyph, &base.picture);
    if (!ok || (base.glyph && letter->is_copy)) {
        copy_base(&base, glyph);
        return ok;
    }
    struct shape base_ink = {0};
    if (base.glyph)
        base_ink = shape_move(glyph_shapes_trace(glyphs, pool, base.glyph, &base.picture),
                              letter->base_shift, 0);
    struct box box = frame_picture(style, letter);
    *glyph = (struct glyph_change){
        .has_new_pixels = true,
        .width = box_width(box),
        .height = box_height(box),
        .left = box.left,
        .top = box.top,
        .advance = letter->advance,
    };
    struct image_shape shape = glyphs->samples.items[0].picture.shape;
    shape.width = (uint32_t)glyph->width;
    shape.height = (uint32_t)glyph->height;
    if (image_create(&glyph->picture, shape, pool->error)) {
        glyph->picture.palette = glyphs->samples.items[0].picture.palette;
        paint_pixels(style, letter, &base, base_ink, pool, glyph);
    }
    image_destroy(&base.picture);
    return pool->error->kind == ERROR_NONE;
}
