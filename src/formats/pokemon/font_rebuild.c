/*
 * Writes a Pokemon font. The game reads the count from the file, so new codes are appended.
 * The layout is in docs/layouts/pokemon.md.
 */
#include "base/store.h"
#include "formats/pokemon/font.h"
#include "formats/rebuild/glyph_fitting.h"

enum {
    WIDTHS_POINTER = 4, /* the count follows, and is patched with it */
    CAPITAL_A = 0x12B,
    FIRST_BEYOND_NAMES = 0x1FF /* the game packs a trainer's name into 9 bits a letter */
};

static bool row_has_box(const struct image *picture, size_t y)
{
    return y < picture->shape.height &&
           memchr(image_at(picture, 0, y), POKEMON_BOX, picture->shape.width);
}

/* Where the picture does not reach, the rows that had the box keep it up to the advance. */
static bool extend_box(struct font_rebuild *rebuild, const struct glyph_change *change,
                       struct image *cell)
{
    const struct glyph *model = change->old && glyph_has_pixels(change->old)
                                    ? change->old
                                    : font_find_code(&rebuild->document->font, CAPITAL_A);
    if (!model)
        return true;
    struct box own =
        box_move((struct box){0, 0, change->width, change->height}, change->left, change->top);
    struct image old;
    bool ok = glyph_reader_load(rebuild->pixels, model, &old);
    for (int y = 0; ok && y < (int)cell->shape.height; y++)
        for (int x = 0; x < change->advance && row_has_box(&old, (size_t)y); x++)
            if (!box_holds(own, (struct box){x, y, x + 1, y + 1}))
                *image_at(cell, (size_t)x, (size_t)y) = POKEMON_BOX;
    image_destroy(&old);
    return ok || fail_with(rebuild->error, rebuild->pixels->error);
}

static bool put_glyph(struct font_rebuild *rebuild, const struct pokemon_font *font,
                      const struct glyph_change *change)
{
    struct box bounds = glyph_change_bounds(change);
    struct box frame;
    if (bounds.top < 0 || bounds.bottom > font->height)
        return refuse_glyph(rebuild, change,
                            "glyph %04X has ink outside the %d rows of a Pokemon font's line, "
                            "which cannot grow; make it shorter, or move it into the line",
                            change->code, font->height);
    if (!check_metric(rebuild, change, "advance", change->advance, 0, (int)font->cell_width) ||
        !frame_from_pen(rebuild, change, 0, (struct line_rows){0, font->height}, &frame))
        return false;
    uint32_t index = change->code - 1;
    struct texture texture = pokemon_texture(font, 1);
    struct image cell;
    rebuild->file.bytes[font->widths_at + index] = (uint8_t)change->advance;
    bool ok = glyph_change_frame(change, (struct box){0, 0, (int)font->cell_width, font->height},
                                 &cell, rebuild->error) &&
              extend_box(rebuild, change, &cell) &&
              texture_write(&texture,
                            rebuild->file.bytes + POKEMON_HEADER +
                                (size_t)index * pokemon_glyph_size(font),
                            &cell, 0, 0, &(struct texture_loss){0}, rebuild->error);
    image_destroy(&cell);
    return ok;
}

/* Makes room for glyphs up to the code of `last`. */
static bool grow(struct font_rebuild *rebuild, struct pokemon_font *font,
                 const struct glyph_change *last)
{
    uint32_t added = last->code - font->count;
    uint32_t tiles_end = POKEMON_HEADER + font->count * pokemon_glyph_size(font);
    if (font->widths_at != tiles_end)
        return refuse_glyph(rebuild, last,
                            "glyph %04X would overwrite what this font keeps between its glyphs "
                            "and its widths; give it a free code up to %04X",
                            last->code, font->count);
    struct buffer old = rebuild->file;
    struct buffer *out = &rebuild->file;
    *out = (struct buffer){0};
    buffer_append(out, old.bytes, tiles_end);
    buffer_append_zeros(out, (size_t)added * pokemon_glyph_size(font));
    font->widths_at = (uint32_t)out->size;
    buffer_append(out, old.bytes + tiles_end, font->count);
    buffer_append_zeros(out, added);
    buffer_append(out, old.bytes + tiles_end + font->count, old.size - tiles_end - font->count);
    buffer_patch_uint(out, WIDTHS_POINTER, 8, (uint64_t)last->code << 32 | font->widths_at, false);
    buffer_free(&old);
    add_warning(
        rebuild->warnings,
        "the font grew from %u to %u glyphs; some screens load them all, and may run out of memory",
        font->count, last->code);
    return buffer_ok(out, rebuild->error);
}

bool pokemon_rebuild(struct font_rebuild *rebuild)
{
    const struct font_change *change = rebuild->change;
    struct pokemon_font font =
        *(const struct pokemon_font *)rebuild->document->font.pixels.sheet_layout;
    if (!check_line_height(rebuild, font.height, font.height) ||
        !append_original(rebuild, &rebuild->file))
        return false;
    if (change->glyph_count == 0)
        return true;
    const struct glyph_change *last = &change->glyphs[change->glyph_count - 1];
    if (change->glyphs->code == 0)
        return refuse_glyph(rebuild, change->glyphs,
                            "the codes of a Pokemon font start at 0001; give the glyph a free one");
    if (last->code >= FIRST_BEYOND_NAMES)
        add_grave_warning(rebuild->warnings,
                          "a trainer's name cannot hold codes from %04X on, such as %04X; give the "
                          "letters of names lower ones",
                          FIRST_BEYOND_NAMES, last->code);
    bool ok = last->code <= font.count || grow(rebuild, &font, last);
    for (uint32_t i = 0; ok && i < change->glyph_count; i++)
        ok = put_glyph(rebuild, &font, &change->glyphs[i]);
    return ok;
}
