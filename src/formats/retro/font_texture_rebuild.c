/*
 * Writes the TXTR of a Retro font. Layers share texels, so a glyph changes only its own bits.
 * The layout is in docs/layouts/retro.md.
 */
#include <stdlib.h>

#include "base/interrupt.h"
#include "base/patchwork.h"
#include "base/store.h"
#include "formats/retro/font.h"
#include "formats/retro/font_layers.h"

enum {
    GAP = 2,
    EDGE = 1,
    SIDE_UNIT = 8,
    LONGEST_SIDE = 1024
};

/* Offsets in the TXTR header. */
enum {
    WIDTH_AT = 4,
    HEIGHT_AT = 6,
    MIP_COUNT_AT = 8
};

static bool find_places(struct font_rebuild *rebuild, const struct retro_font_header *header,
                        struct sheet_spot *spots, struct texture *texture)
{
    struct sheet_space space = {
        .layer_count = header->version >= RETRO_LAYERS_SINCE ? retro_layer_count(header->mode) : 1,
        .gap = GAP,
        .edge = EDGE,
        .x_unit = 1,
        .most_width = max_int(LONGEST_SIDE, (int)texture->width),
        .most_height = max_int(LONGEST_SIDE, (int)texture->height),
    };
    if (!sheet_find_places(rebuild, &space, spots))
        return space.left_over &&
               refuse_glyph(
                   rebuild, space.left_over,
                   "glyph %04X finds no room in a texture of %d x %d, the console's limit; "
                   "add fewer or smaller glyphs",
                   space.left_over->code, LONGEST_SIDE, LONGEST_SIDE);
    struct texture old = *texture;
    texture->width = (uint32_t)round_up((unsigned)space.width, SIDE_UNIT);
    texture->height = (uint32_t)round_up((unsigned)space.height, SIDE_UNIT);
    if (texture->width != old.width || texture->height != old.height)
        add_warning(rebuild->warnings,
                    "its texture grew from %u x %u to %u x %u; the game needs both new files",
                    old.width, old.height, texture->width, texture->height);
    return true;
}

static void clear(struct image *indices, struct box box, unsigned mask)
{
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            *image_at(indices, (size_t)x, (size_t)y) &= (uint8_t)~mask;
}

static bool draw_spot(struct font_rebuild *rebuild, uint32_t mode, const struct sheet_spot *spot,
                      struct image *indices)
{
    struct image picture = {0};
    if (!interrupt_check(rebuild->error) ||
        !glyph_change_frame(spot->change, spot->frame, &picture, rebuild->error))
        return false;
    unsigned mask = retro_layer_mask(mode, spot->layer);
    for (size_t y = 0; y < picture.shape.height; y++) {
        for (size_t x = 0; x < picture.shape.width; x++) {
            struct rgba wanted = image_get(&picture, x, y);
            unsigned bits = retro_layer_bits(wanted, mode, spot->layer);
            uint8_t *index = image_at(indices, (size_t)spot->x + x, (size_t)spot->y + y);
            *index = (uint8_t)((*index & ~mask) | bits);
            struct rgba stored = retro_layer_colour(bits, mode, spot->layer);
            int loss = max_int(abs(wanted.a - stored.a), stored.a ? abs(wanted.r - stored.r) : 0);
            rebuild->colour_tolerance = max_int(rebuild->colour_tolerance, loss);
        }
    }
    image_destroy(&picture);
    return true;
}

static bool draw_spots(struct font_rebuild *rebuild, uint32_t mode, const struct sheet_spot *spots,
                       struct image *indices)
{
    const struct sheet_spot *end = spots + rebuild->change->glyph_count;
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->clears_old)
            clear(indices, sheet_rectangle(spot->change->old),
                  retro_layer_mask(mode, spot->change->old->sheet));
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->is_drawn && !draw_spot(rebuild, mode, spot, indices))
            return false;
    return true;
}

/* A texture that keeps its size and its one level keeps its padding too. */
static bool write_file(struct font_rebuild *rebuild, const struct retro_texture *old,
                       const struct texture *new, const struct image *indices)
{
    struct source *source = rebuild->document->companions.items[0].source;
    struct buffer *out = rebuild_companion(rebuild, 0);
    bool keeps_all = old->mip_count <= 1 && texture_size(new) == texture_size(&old->texture);
    if (!out || !source_append_to(out, source, 0, keeps_all ? source->size : old->texels_at,
                                  rebuild->error))
        return false;
    if (!keeps_all)
        buffer_append_zeros(out, texture_size(new));
    if (old->mip_count > 1)
        add_warning(rebuild->warnings, "the texture's %u smaller mip levels were left out",
                    old->mip_count - 1);
    buffer_patch_uint(out, WIDTH_AT, 2, new->width, true);
    buffer_patch_uint(out, HEIGHT_AT, 2, new->height, true);
    buffer_patch_uint(out, MIP_COUNT_AT, 4, 1, true);
    return buffer_ok(out, rebuild->error) &&
           texture_write(new, out->bytes + old->texels_at, indices, 0, 0, &(struct texture_loss){0},
                         rebuild->error);
}

bool retro_rebuild_texture(struct font_rebuild *rebuild, const struct retro_font_header *header,
                           struct sheet_spot *spots, struct texture *texture)
{
    const struct font_texture *found = rebuild->document->font.pixels.sheet_layout;
    const struct retro_texture *old = &found->header;
    *texture = old->texture;
    if (!sheet_draws_any(rebuild, spots))
        return true;
    if (!retro_is_known_mode(header->mode))
        return fail_unsupported(rebuild->error, NO_OFFSET,
                                "the pixels of a FONT of mode %u cannot be changed, as its layers "
                                "are not known; edit only its metrics and kerning",
                                header->mode);
    if (!find_places(rebuild, header, spots, texture))
        return false;
    struct image indices = {0};
    struct image_shape shape = {texture->width, texture->height, LAYOUT_INDEXED, PALETTE_SIZE};
    bool ok =
        image_create(&indices, shape, rebuild->error) &&
        texture_read(&old->texture, found->source, old->texels_at, &indices, rebuild->error) &&
        draw_spots(rebuild, header->mode, spots, &indices) &&
        write_file(rebuild, old, texture, &indices);
    image_destroy(&indices);
    return ok;
}
