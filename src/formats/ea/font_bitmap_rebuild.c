/*
 * Writes the bitmap of an FFN font. It grows to the right and downwards, so old places stay.
 * The layout is in docs/layouts/ea.md.
 */
#include "base/store.h"
#include "formats/ea/font.h"

enum {
    LINK_AT = 1,
    WIDTH_AT = 4,
    HEIGHT_AT = 6,
    PADDED_FOR_TEXTURES = 1 << 3,
    WIDTH_UNIT = 8,
    LONGEST_SIDE = 8192,
    FARTHEST_LINK = (1 << 23) - 1,
    MIPMAP_SHIFT = 12
};

static bool is_playstation(const struct ffn_header *header)
{
    return header->magic[3] == 'P';
}

static bool is_power_of_two(uint32_t value)
{
    return (value & (value - 1)) == 0;
}

static bool check_variant(struct font_rebuild *rebuild, const struct ffn_header *header,
                          const struct ea_bitmap *bitmap)
{
    const char *variant = NULL;
    if (bitmap->record.is_packed)
        variant = "packed with RefPack";
    else if (bitmap->texture.format->is_block)
        variant = bitmap->texture.format->name;
    else if (header->version >= FFN_LATER_VERSIONS && bitmap->record.position_y >> MIPMAP_SHIFT)
        variant = "stored with mipmaps";
    else if (bitmap->record.width == 0 || bitmap->record.height == 0)
        variant = "empty";
    return !variant ||
           fail_unsupported(rebuild->error, NO_OFFSET,
                            "the pixels of an FFN font whose bitmap is %s cannot be changed; edit "
                            "only its metrics and kerning, or put a whole font from another editor "
                            "at its path",
                            variant);
}

/* The PC games' own 4-bit fonts start every glyph at a whole word of the row. */
static int common_x_unit(const struct font *font)
{
    int bits = WIDTH_UNIT;
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++)
        bits |= glyph_has_pixels(old) ? old->x : 0;
    return bits & -bits;
}

static bool find_places(struct font_rebuild *rebuild, const struct ffn_header *header,
                        const struct ea_record *record, struct sheet_spot *spots,
                        struct sheet_space *space)
{
    bool is_padded = header->flags & PADDED_FOR_TEXTURES;
    bool is_fixed = is_playstation(header);
    *space = (struct sheet_space){
        .layer_count = 1,
        .gap = is_padded,
        .edge = is_padded,
        .x_unit = common_x_unit(&rebuild->document->font),
        .most_width = max_int((int)record->width, is_fixed ? 0 : LONGEST_SIDE),
        .most_height = max_int((int)record->height, is_fixed ? 0 : LONGEST_SIDE),
    };
    if (sheet_find_places(rebuild, space, spots))
        return true;
    if (!space->left_over)
        return false;
    return refuse_glyph(rebuild, space->left_over,
                        "glyph %04X finds no room in a bitmap of %d x %d, the limit%s; draw it "
                        "over a glyph that the text does not need, and no larger than that",
                        space->left_over->code, space->most_width, space->most_height,
                        is_fixed ? " since a PlayStation font has a fixed place in video memory"
                                 : "");
}

/* Whether the link to the attachments can still get past the pixels. */
static bool link_reaches(const struct ea_bitmap *bitmap, const struct texture *grown)
{
    return bitmap->record.link == 0 ||
           (uint64_t)bitmap->record.link + texture_size(grown) - texture_size(&bitmap->texture) <=
               FARTHEST_LINK;
}

static bool plan_texture(struct font_rebuild *rebuild, const struct ea_bitmap *bitmap,
                         const struct sheet_space *space, struct texture *new)
{
    const struct texture *old = &bitmap->texture;
    if (space->width == (int)old->width && space->height == (int)old->height)
        return true;
    new->width = (uint32_t)round_up((unsigned)space->width, WIDTH_UNIT);
    new->height = (uint32_t)space->height;
    if (!link_reaches(bitmap, new))
        return refuse_glyph(rebuild, NULL,
                            "the glyphs need a bitmap of %ju bytes, but its attachments must start "
                            "within the limit of %d; add fewer or smaller glyphs",
                            (uintmax_t)texture_size(new), FARTHEST_LINK);
    bool was_power_of_two = is_power_of_two(old->width) && is_power_of_two(old->height);
    struct texture rounded = *new;
    while (!is_power_of_two(rounded.height))
        rounded.height++;
    if (was_power_of_two && link_reaches(bitmap, &rounded))
        *new = rounded;
    add_warning(rebuild->warnings, "the bitmap grew from %u x %u to %u x %u%s", old->width,
                old->height, new->width, new->height,
                was_power_of_two && !is_power_of_two(new->height)
                    ? "; a height that is a power of two, as before, would be too large to store"
                    : "");
    return true;
}

static void clear(const struct ea_bitmap *bitmap, const struct texture *texture, uint8_t *texels,
                  struct box box)
{
    struct rgba blank = {0};
    unsigned colours = bitmap->palette ? 1U << texture->format->bits : 0;
    for (unsigned i = colours; i-- > 0;)
        blank.r = bitmap->palette->colours[i].a == 0 ? (uint8_t)i : blank.r;
    size_t pitch = round_up(texture->width, texture->tiling.tile_width);
    for (int y = box.top; y < box.bottom; y++)
        for (int x = box.left; x < box.right; x++)
            texture->format->encode(texels, (size_t)y * pitch + (size_t)x, blank);
}

static void copy_texels(const struct ea_bitmap *bitmap, const uint8_t *from,
                        const struct texture *new, uint8_t *to)
{
    const struct texture *old = &bitmap->texture;
    size_t old_row = texture_size(old) / old->height;
    size_t new_row = texture_size(new) / new->height;
    for (size_t y = 0; y < old->height; y++)
        memcpy(to + y * new_row, from + y * old_row, old_row);
    clear(bitmap, new, to, (struct box){(int)old->width, 0, (int)new->width, (int)old->height});
    clear(bitmap, new, to, (struct box){0, (int)old->height, (int)new->width, (int)new->height});
}

static bool draw_spots(struct font_rebuild *rebuild, const struct ea_bitmap *bitmap,
                       const struct sheet_spot *spots, const struct texture *texture,
                       uint8_t *texels)
{
    const struct sheet_spot *end = spots + rebuild->change->glyph_count;
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->clears_old)
            clear(bitmap, texture, texels, sheet_rectangle(spot->change->old));
    for (const struct sheet_spot *spot = spots; spot < end; spot++)
        if (spot->is_drawn &&
            !draw_frame(rebuild, spot->change, spot->frame, texture, texels, spot->x, spot->y))
            return false;
    return true;
}

bool ffn_rebuild_bitmap(struct font_rebuild *rebuild, const struct ffn_header *header,
                        const struct buffer *original, struct sheet_spot *spots,
                        struct texture *texture, struct buffer *out)
{
    const struct ea_bitmap *bitmap = rebuild->document->font.pixels.sheet_layout;
    const uint8_t *record = original->bytes + header->bitmap_at;
    size_t chain_size = original->size - header->bitmap_at;
    *texture = bitmap->texture;
    if (!sheet_draws_any(rebuild, spots)) {
        buffer_append(out, record, chain_size);
        return true;
    }
    struct sheet_space space;
    if (!check_variant(rebuild, header, bitmap) ||
        !find_places(rebuild, header, &bitmap->record, spots, &space) ||
        !plan_texture(rebuild, bitmap, &space, texture))
        return false;
    size_t old_size = EA_RECORD_HEADER + texture_size(&bitmap->texture);
    size_t new_size = EA_RECORD_HEADER + texture_size(texture);
    buffer_append(out, record, EA_RECORD_HEADER);
    buffer_append_zeros(out, texture_size(texture));
    buffer_append(out, record + old_size, chain_size - old_size);
    if (bitmap->record.link > 0)
        buffer_patch_uint(out, LINK_AT, 3, (size_t)bitmap->record.link + new_size - old_size,
                          false);
    buffer_patch_uint(out, WIDTH_AT, 2, texture->width, false);
    buffer_patch_uint(out, HEIGHT_AT, 2, texture->height, false);
    if (!buffer_ok(out, rebuild->error))
        return false;
    copy_texels(bitmap, record + EA_RECORD_HEADER, texture, out->bytes + EA_RECORD_HEADER);
    return draw_spots(rebuild, bitmap, spots, texture, out->bytes + EA_RECORD_HEADER);
}
