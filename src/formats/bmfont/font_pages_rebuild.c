/* Draws changed glyphs into a BMFont's pages. Some loaders take only one, so pages grow instead. */
#include "base/interrupt.h"
#include "formats/bmfont/font.h"
#include "formats/rebuild/sheet_space.h"

enum {
    GAP = 2,
    EDGE = 1,
    LONGEST_SIDE = 4096 /* what all but the oldest graphics cards load */
};

static bool check_pages(struct font_rebuild *rebuild, const struct bmfont *font)
{
    const char *obstacle = font->is_packed           ? "its glyphs are packed into channels"
                           : font->is_distance_field ? "it is a distance field"
                                                     : NULL;
    if (obstacle)
        return fail_unsupported(
            rebuild->error, NO_OFFSET,
            "the pixels of this BMFont cannot be changed, as %s; edit only its metrics and kerning",
            obstacle);
    for (const struct page *page = font->pages; page < font->pages + font->page_count; page++) {
        const struct texel_format *format = page->texture.format;
        if (format->is_block || format->bits == 16)
            return fail_unsupported(
                rebuild->error, NO_OFFSET,
                "%s is a %s DDS, which is not written; save it as an uncompressed 32-bit one first",
                page->name, format->name);
        if (format->layout != font->pages->texture.format->layout)
            return fail_unsupported(
                rebuild->error, NO_OFFSET,
                "%s has other channels than the first page; save all pages as RGBA first",
                page->name);
    }
    return true;
}

/* Some games need the sides of a texture to be powers of two. */
static uint32_t grow_side(uint32_t old, int needed)
{
    uint32_t side = old;
    while (side < (uint32_t)needed)
        side = (old & (old - 1)) == 0 ? 2 * side : (uint32_t)needed;
    return side;
}

static bool find_places(struct font_rebuild *rebuild, const struct bmfont *font,
                        struct sheet_spot *spots, struct image_shape *size)
{
    struct sheet_space space = {.layer_count = font->page_count,
                                .gap = GAP,
                                .edge = EDGE,
                                .x_unit = 1,
                                .most_width = max_int(LONGEST_SIDE, (int)size->width),
                                .most_height = max_int(LONGEST_SIDE, (int)size->height)};
    if (!sheet_find_places(rebuild, &space, spots))
        return space.left_over &&
               refuse_glyph(
                   rebuild, space.left_over,
                   "glyph %04X finds no room in pages of %d x %d; add fewer or smaller glyphs",
                   space.left_over->code, space.most_width, space.most_height);
    struct image_shape old = *size;
    size->width = grow_side(old.width, space.width);
    size->height = grow_side(old.height, space.height);
    if (size->width != old.width || size->height != old.height)
        add_warning(rebuild->warnings,
                    "its pages grew from %u x %u to %u x %u; the game needs all the new files",
                    old.width, old.height, size->width, size->height);
    return true;
}

/* A game that filters its textures shows the colour of clear pixels as a fringe, so that is kept.
 */
static struct rgba find_ground(const struct image *page)
{
    for (size_t i = image_area(page); i-- > 0;)
        if (image_nth(page, i).a == 0)
            return image_nth(page, i);
    return (struct rgba){0, 0, 0, 255};
}

static void fill(struct image *page, struct box box, struct rgba colour)
{
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            pixel_store(image_at(page, (size_t)x, (size_t)y), page->shape.layout, colour);
}

static void draw_spot(struct image *page, const struct sheet_spot *spot, struct rgba ground)
{
    const struct image *picture = &spot->change->picture;
    for (size_t y = 0; y < picture->shape.height; y++) {
        for (size_t x = 0; x < picture->shape.width; x++) {
            struct rgba colour = image_get(picture, x, y);
            pixel_store(image_at(page, (size_t)spot->x + x, (size_t)spot->y + y),
                        page->shape.layout,
                        colour.a == 0 ? ground
                        : ground.a    ? on_black(colour)
                                      : colour);
        }
    }
}

static bool rebuild_page(struct font_rebuild *rebuild, const struct page *page, uint32_t number,
                         const struct sheet_spot *spots, struct image_shape size)
{
    const struct sheet_spot *end = spots + rebuild->change->glyph_count;
    bool changes = page->texture.width != size.width || page->texture.height != size.height;
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        changes |= (spot->is_drawn && spot->layer == number) ||
                   (spot->clears_old && spot->change->old->sheet == number);
    if (!changes)
        return true;
    const struct image *old = glyph_reader_sheet(rebuild->pixels, number);
    struct buffer *out = rebuild_companion(rebuild, number);
    struct image image;
    if (!old || !out || !interrupt_check(rebuild->error) ||
        !image_create(&image, size, rebuild->error))
        return fail_with(rebuild->error, rebuild->pixels->error);
    struct rgba ground = page_is_coverage(page) ? (struct rgba){0} : find_ground(old);
    fill(&image, image_box(&image, 0, 0), ground);
    image_paste(&image, old, 0, 0, image_box(old, 0, 0));
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->clears_old && spot->change->old->sheet == number)
            fill(&image, sheet_rectangle(spot->change->old), ground);
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->is_drawn && spot->layer == number)
            draw_spot(&image, spot, ground);
    bool ok = page_write(page, &image, out, rebuild->warnings, rebuild->error);
    image_destroy(&image);
    return ok;
}

bool bmfont_rebuild_pages(struct font_rebuild *rebuild, struct sheet_spot *spots,
                          struct image_shape *size)
{
    const struct bmfont *font = rebuild->document->font.pixels.sheet_layout;
    *size = sheet_shape(&rebuild->document->font);
    for (uint32_t i = 0; rebuild->change->follows_pages && i < font->page_count; i++)
        if (font->pages[i].texture.height != size->height ||
            font->pages[i].texture.width != size->width)
            return fail_unsupported(rebuild->error, NO_OFFSET,
                                    "its pages would no longer have one size");
    if (!sheet_draws_any(rebuild, spots))
        return true;
    bool ok = check_pages(rebuild, font) && find_places(rebuild, font, spots, size);
    for (uint32_t i = 0; ok && i < font->page_count; i++)
        ok = rebuild_page(rebuild, &font->pages[i], i, spots, *size);
    return ok;
}
