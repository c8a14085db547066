/*
 * Draws changed glyphs into a BMFont's pages. Some loaders take only one, so pages grow instead.
 * The layout is in docs/layouts/bmfont.md.
 */
#include "base/interrupt.h"
#include "formats/bmfont/font.h"
#include "formats/rebuild/sheet_space.h"

enum {
    GAP = 2,
    EDGE = 1,
    LONGEST_SIDE = 4096 /* what all but the oldest graphics cards load */
};

static bool check_format(struct font_rebuild *rebuild, const struct page *page)
{
    const struct texel_format *format = page->texture.format;
    return (!format->is_block && format->bits != 16) ||
           fail_unsupported(
               rebuild->error, NO_OFFSET,
               "%s is a %s DDS, which is not written; save it as an uncompressed 32-bit one first",
               page->name, format->name);
}

static bool check_pages(struct font_rebuild *rebuild, const struct bmfont *font)
{
    const char *obstacle = font->is_packed ? "its glyphs are packed into channels"
                           : rebuild->document->font.is_distance_field ? "it is a distance field"
                                                                       : NULL;
    if (obstacle)
        return fail_unsupported(
            rebuild->error, NO_OFFSET,
            "the pixels of this BMFont cannot be changed, as %s; edit only its metrics and kerning",
            obstacle);
    for (const struct page *page = font->pages; page < font->pages + font->page_count; page++) {
        const struct texel_format *format = page->texture.format;
        if (page->kind == PAGE_MISSING)
            continue;
        if (page->region && page->region->kind != ATLAS_LIBGDX)
            return fail_unsupported(
                rebuild->error, NO_OFFSET,
                "its page lies in a %s atlas, which is not written; save atlas/000.png as a loose "
                "page, edit that font, and pack it again",
                page->region->kind == ATLAS_JSON ? "TexturePacker JSON" : "Starling XML");
        if (page->region && font->page_count > 1)
            return fail_unsupported(
                rebuild->error, NO_OFFSET,
                "it has several pages in an atlas, which are not written; save those of atlas/ as "
                "loose pages, edit that font, and pack it again");
        if (!check_format(rebuild, page))
            return false;
        if (format->layout != font->pages->texture.format->layout)
            return fail_unsupported(
                rebuild->error, NO_OFFSET,
                "%s has other channels than the first page; save all pages as RGBA first",
                page->name);
    }
    return true;
}

uint32_t grow_side(uint32_t old, int needed)
{
    uint32_t side = old;
    while (side < (uint32_t)needed)
        side = (old & (old - 1)) == 0 ? 2 * side : (uint32_t)needed;
    return side;
}

static bool find_places(struct font_rebuild *rebuild, const struct bmfont *font,
                        struct sheet_spot *spots, struct image_shape *size)
{
    /* A page that is named but not there, and has no glyph, stays unused. */
    uint32_t usable = 1;
    while (usable < font->page_count && font->pages[usable].kind != PAGE_MISSING)
        usable++;
    for (uint32_t i = usable; i < font->page_count; i++)
        if (font->pages[i].kind != PAGE_MISSING)
            return fail_unsupported(rebuild->error, NO_OFFSET, "its page %u is not there", usable);
    struct sheet_space space = {.layer_count = usable,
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
    if (!font->pages->region && (size->width != old.width || size->height != old.height))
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

/* A draft has the colours of the font, which are premultiplied already. */
static bool is_straight(const struct image *picture)
{
    for (size_t i = 0; i < image_area(picture); i++) {
        struct rgba colour = image_nth(picture, i);
        if (colour.a > 0 && max_int(colour.r, max_int(colour.g, colour.b)) > colour.a)
            return true;
    }
    return false;
}

static void draw_spot(struct image *page, const struct sheet_spot *spot, struct rgba ground,
                      bool multiplies)
{
    const struct image *picture = &spot->change->picture;
    for (size_t y = 0; y < picture->shape.height; y++) {
        for (size_t x = 0; x < picture->shape.width; x++) {
            struct rgba colour = image_get(picture, x, y);
            struct rgba dark = on_black(colour);
            if (multiplies)
                colour = (struct rgba){dark.r, dark.g, dark.b, colour.a};
            pixel_store(image_at(page, (size_t)spot->x + x, (size_t)spot->y + y),
                        page->shape.layout,
                        colour.a == 0 ? ground
                        : ground.a    ? dark
                                      : colour);
        }
    }
}

/* Writes one file of the page: `old` is what that shows now. */
static bool redraw(struct font_rebuild *rebuild, const struct page *page, uint32_t number,
                   const struct sheet_spot *spots, const struct image *old, struct image_shape size)
{
    const struct sheet_spot *end = spots + rebuild->change->glyph_count;
    struct image image;
    if (!interrupt_check(rebuild->error) || !image_create(&image, size, rebuild->error))
        return false;
    struct rgba ground = page_is_coverage(page) ? (struct rgba){0} : find_ground(old);
    fill(&image, image_box(&image, 0, 0), ground);
    image_paste(&image, old, 0, 0, image_box(&image, 0, 0));
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->clears_old && spot->change->old->sheet == number)
            fill(&image, sheet_rectangle(spot->change->old), ground);
    for (const struct sheet_spot *spot = spots; spot < end; spot++) {
        if (!spot->is_drawn || spot->layer != number)
            continue;
        bool multiplies =
            page->region && page->region->is_premultiplied && is_straight(&spot->change->picture);
        draw_spot(&image, spot, ground, multiplies);
        if (multiplies) {
            rebuild->colour_tolerance = UINT8_MAX;
            rebuild->is_lossy = true;
        }
    }
    struct buffer *out = page->region ? NULL : rebuild_companion(rebuild, page->companion);
    bool ok = page->region
                  ? bmfont_rebuild_region(rebuild, page, spots, &image)
                  : out && page_write(page, &image, out, rebuild->warnings, rebuild->error);
    image_destroy(&image);
    return ok;
}

/* A skin draws from the region, and other code from the loose page, so both get the new glyphs. */
static bool redraw_loose(struct font_rebuild *rebuild, const struct page *loose,
                         const struct sheet_spot *spots, struct image_shape size)
{
    struct image old;
    size.width = (uint32_t)max_u64(size.width, loose->width);
    size.height = (uint32_t)max_u64(size.height, loose->height);
    bool ok = image_create(&old, (struct image_shape){loose->width, loose->height, size.layout},
                           rebuild->error) &&
              page_decode(loose, &old, rebuild->error) &&
              redraw(rebuild, loose, 0, spots, &old, size);
    image_destroy(&old);
    return ok;
}

static bool rebuild_page(struct font_rebuild *rebuild, const struct page *page, uint32_t number,
                         const struct sheet_spot *spots, struct image_shape size)
{
    bool changes = page->width != size.width || page->height != size.height;
    for (const struct sheet_spot *spot = spots; spot < spots + rebuild->change->glyph_count; spot++)
        changes |= (spot->is_drawn && spot->layer == number) ||
                   (spot->clears_old && spot->change->old->sheet == number);
    if (!changes || page->kind == PAGE_MISSING)
        return true;
    const struct image *old = glyph_reader_sheet(rebuild->pixels, number);
    if (!old)
        return fail_with(rebuild->error, rebuild->pixels->error);
    return redraw(rebuild, page, number, spots, old, size) &&
           (!page->loose || (check_format(rebuild, page->loose) &&
                             redraw_loose(rebuild, page->loose, spots, size)));
}

bool bmfont_rebuild_pages(struct font_rebuild *rebuild, struct sheet_spot *spots,
                          struct image_shape *size)
{
    const struct bmfont *font = rebuild->document->font.pixels.sheet_layout;
    *size = sheet_shape(&rebuild->document->font);
    for (uint32_t i = 0; rebuild->change->follows_pages && i < font->page_count; i++)
        if (font->pages[i].height != size->height || font->pages[i].width != size->width)
            return fail_unsupported(rebuild->error, NO_OFFSET,
                                    "its pages would no longer have one size");
    if (!sheet_draws_any(rebuild, spots))
        return true;
    bool ok = check_pages(rebuild, font) && find_places(rebuild, font, spots, size);
    for (uint32_t i = 0; ok && i < font->page_count; i++)
        ok = rebuild_page(rebuild, &font->pages[i], i, spots, *size);
    return ok;
}
