/*
 * Puts a changed page back into a libGDX atlas. No other region moves, and no pixel of one changes.
 * The layout is in docs/layouts/bmfont.md.
 */
#include "base/patchwork.h"
#include "formats/bmfont/font.h"
#include "formats/rebuild/sheet_space.h"

enum {
    GAP = 2,
    COMFORTABLE_SIDE = 4096, /* what all but the oldest graphics cards load */
    LONGEST_SIDE = 8192
};

static bool fits_in_place(const struct page *page, const struct image *image)
{
    const struct region *region = page->region;
    struct box ink = image_bounds(image, 0, 0);
    return !region->is_shared && region->turns == 0 && image->shape.width == page->width &&
           image->shape.height == page->height && box_holds(region->kept, ink) &&
           box_holds(
               (struct box){.right = (int)page->texture.width, .bottom = (int)page->texture.height},
               region_box(region));
}

static struct image_shape size_to_hold(struct image_shape old, struct box place)
{
    return (struct image_shape){grow_side(old.width, place.right),
                                grow_side(old.height, place.bottom), old.layout};
}

static uint64_t cost_of(struct image_shape size)
{
    uint64_t area = (uint64_t)size.width * size.height;
    return max_u64(size.width, size.height) > COMFORTABLE_SIDE ? area << 8 : area;
}

/* Below all that the picture has, or to its right. */
static struct box find_new_place(const struct image *picture, struct box taken, struct box page)
{
    taken = box_join(taken, image_bounds(picture, 0, 0));
    struct box below = box_move(page, 0, taken.bottom + GAP);
    struct box beside = box_move(page, taken.right + GAP, 0);
    return cost_of(size_to_hold(picture->shape, below)) <=
                   cost_of(size_to_hold(picture->shape, beside))
               ? below
               : beside;
}

/* The page without the empty margins at its right and its foot, which no glyph reaches. */
static struct box used_part(const struct font_rebuild *rebuild, const struct sheet_spot *spots,
                            const struct image *page)
{
    const struct font *font = &rebuild->document->font;
    struct box used = image_bounds(page, 0, 0);
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++)
        used = box_join(used, sheet_rectangle(glyph));
    for (const struct sheet_spot *spot = spots; spot < spots + rebuild->change->glyph_count; spot++)
        used =
            box_join(used, box_move((struct box){0, 0, spot->change->width, spot->change->height},
                                    spot->x, spot->y));
    return (struct box){0, 0, clamp_int(used.right, 1, (int)page->shape.width),
                        clamp_int(used.bottom, 1, (int)page->shape.height)};
}

static bool write_atlas(struct font_rebuild *rebuild, const struct page *page, struct box place,
                        struct image_shape size)
{
    if (max_u64(size.width, size.height) > LONGEST_SIDE)
        return fail_unsupported(rebuild->error, NO_OFFSET,
                                "%s would grow to %u x %u, above the limit of %d; add fewer "
                                "glyphs, or pack the atlas again",
                                page->name, size.width, size.height, LONGEST_SIDE);
    if (size.width != page->texture.width || size.height != page->texture.height)
        add_warning(rebuild->warnings,
                    "the atlas %s grew from %u x %u to %u x %u; the game needs all the new files",
                    page->name, page->texture.width, page->texture.height, size.width, size.height);
    struct source *atlas = rebuild->document->companions.items[page->region->companion].source;
    struct buffer *out = rebuild_companion(rebuild, page->region->companion);
    struct buffer text = {0};
    bool ok = out && source_append_to(&text, atlas, 0, atlas->size, rebuild->error);
    if (ok)
        atlas_move_region(&text, page->region, place, size, out);
    buffer_free(&text);
    return ok && buffer_ok(out, rebuild->error);
}

bool bmfont_rebuild_region(struct font_rebuild *rebuild, const struct page *page,
                           const struct sheet_spot *spots, const struct image *image)
{
    const struct region *region = page->region;
    struct image old;
    struct image picture = {0};
    struct buffer *out = rebuild_companion(rebuild, page->companion);
    bool ok = image_create(&old,
                           (struct image_shape){page->texture.width, page->texture.height,
                                                image->shape.layout},
                           rebuild->error) &&
              out && page_decode(page, &old, rebuild->error);
    if (ok) {
        bool stays = fits_in_place(page, image);
        struct box place =
            stays ? region_box(region)
                  : find_new_place(&old, region->taken, used_part(rebuild, spots, image));
        struct box stripped = stays ? region->kept : (struct box){0};
        struct image_shape size = size_to_hold(old.shape, place);
        ok = (stays || write_atlas(rebuild, page, place, size)) &&
             image_create(&picture, size, rebuild->error);
        if (ok) {
            image_paste(&picture, &old, 0, 0, image_box(&old, 0, 0));
            image_paste(&picture, image, place.left - stripped.left, place.top - stripped.top,
                        place);
        }
    }
    ok = ok && page_write(page, &picture, out, rebuild->warnings, rebuild->error);
    image_destroy(&old);
    image_destroy(&picture);
    return ok;
}
