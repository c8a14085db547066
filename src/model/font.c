/* Filling a font, and looking things up in it. */
#include "model/font.h"

#include <stdlib.h>

#include "base/limits.h"
#include "model/document.h"

enum {
    GLYPHS_PER_SHARED_MEMBER = 100,
    FARTHEST_SHOWN = 1024
};

bool font_add_glyph(struct document *document, struct glyph glyph)
{
    struct font *font = &document->font;
    if (!document_has_room(document, "glyphs", font->glyph_count, LIMIT_GLYPHS,
                           GLYPHS_PER_SHARED_MEMBER * document->fair_share))
        return false;
    struct glyph *glyphs = document_grow(document, font->glyphs, font->glyph_count, sizeof *glyphs);
    if (!glyphs)
        return false;
    if (glyph.width < 0 || glyph.height < 0) {
        fail_damaged(&document->error, NO_OFFSET, "glyph %u has a negative size", glyph.index);
        glyph.is_damaged = true;
    } else if (glyph.width > LIMIT_GLYPH_SIDE || glyph.height > LIMIT_GLYPH_SIDE) {
        fail_limit(&document->error, NO_OFFSET,
                   "glyph %u is %d x %d, above the limit of %d pixels a side", glyph.index,
                   glyph.width, glyph.height, LIMIT_GLYPH_SIDE);
        glyph.is_damaged = true;
    }
    font->glyphs = glyphs;
    glyph.arrival = font->glyph_count;
    glyphs[font->glyph_count++] = glyph;
    return true;
}

struct texture font_glyph_texture(const struct font *font, const struct glyph *glyph)
{
    struct texture texture = font->pixels.glyph_texture;
    texture.width = (uint32_t)glyph->width;
    texture.height = (uint32_t)glyph->height;
    return texture;
}

bool font_add_loose_glyph(struct document *document, struct glyph glyph)
{
    struct texture texture = font_glyph_texture(&document->font, &glyph);
    if (glyph_has_pixels(&glyph) &&
        glyph.offset + texture_size(&texture) > document->source->size) {
        fail_damaged(&document->error, glyph.offset,
                     "the pixels of glyph %04X run past the end of the file (%ju bytes)",
                     glyph.code == NO_CODE ? glyph.index : glyph.code,
                     (uintmax_t)document->source->size);
        glyph.is_damaged = true;
    }
    return font_add_glyph(document, glyph);
}

bool font_add_pair(struct document *document, uint32_t first, uint32_t second, int adjust)
{
    struct font *font = &document->font;
    if (!document_has_room(document, "kerning pairs", font->pair_count, LIMIT_KERNING_PAIRS,
                           GLYPHS_PER_SHARED_MEMBER * document->fair_share))
        return false;
    struct kerning_pair *pairs =
        document_grow(document, font->pairs, font->pair_count, sizeof *pairs);
    if (!pairs)
        return false;
    font->pairs = pairs;
    pairs[font->pair_count++] =
        (struct kerning_pair){.first = first, .second = second, .adjust = adjust};
    return true;
}

void font_use_one_bit(struct font *font, unsigned row_bits)
{
    static const struct palette white_on_clear = {{{255, 255, 255, 0}, {255, 255, 255, 255}}};
    font->pixels = (struct font_pixels){
        .layout = LAYOUT_INDEXED,
        .colour_count = 2,
        .palette = &white_on_clear,
        .glyph_texture = {.format = &texel_index1_high, .tiling = tiling_rows(row_bits, 1)},
    };
}

static uint64_t glyph_key(const struct font *font, uint32_t position)
{
    const struct glyph *glyph = &font->glyphs[position];
    return (uint64_t)glyph->code << 32 | (glyph->code == NO_CODE ? glyph->index : 0);
}

static uint64_t exported_key(const struct font *font, uint32_t position)
{
    return font->glyphs[font->exported[position].glyph].unicode;
}

static uint64_t pair_key(const struct font *font, uint32_t position)
{
    const struct kerning_pair *pair = &font->pairs[font->pair_order[position]];
    return (uint64_t)pair->first << 32 | pair->second;
}

/* The first of `count` positions whose key is not below `wanted`. */
static inline uint32_t seek(const struct font *font, uint32_t count,
                            uint64_t (*key)(const struct font *, uint32_t), uint64_t wanted)
{
    uint32_t low = 0;
    for (uint32_t high = count; low < high;) {
        uint32_t middle = low + (high - low) / 2;
        if (key(font, middle) < wanted)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t font_seek_code(const struct font *font, uint32_t code)
{
    return seek(font, font->glyph_count, glyph_key, (uint64_t)code << 32);
}

uint32_t font_seek_uncoded(const struct font *font, uint32_t index)
{
    return seek(font, font->glyph_count, glyph_key, (uint64_t)NO_CODE << 32 | index);
}

const struct glyph *font_find_code(const struct font *font, uint32_t code)
{
    if (code == NO_CODE)
        return NULL;
    for (uint32_t at = font_seek_code(font, code);
         at < font->glyph_count && font->glyphs[at].code == code; at++)
        if (!font->glyphs[at].is_unreachable)
            return &font->glyphs[at];
    return NULL;
}

const struct glyph *font_find_character(const struct font *font, uint32_t unicode)
{
    uint32_t at = seek(font, font->exported_count, exported_key, unicode);
    bool is_found = at < font->exported_count && exported_key(font, at) == unicode;
    return is_found ? &font->glyphs[font->exported[at].glyph] : NULL;
}

int font_kerning(const struct font *font, uint32_t first_code, uint32_t second_code)
{
    uint64_t wanted = (uint64_t)first_code << 32 | second_code;
    uint32_t at = seek(font, font->distinct_pair_count, pair_key, wanted);
    bool is_found = at < font->distinct_pair_count && pair_key(font, at) == wanted;
    return is_found ? font->pairs[font->pair_order[at]].adjust : 0;
}

int font_clamp_metric(int64_t value)
{
    return clamp_int(value, -FARTHEST_SHOWN, FARTHEST_SHOWN);
}

int font_line_spacing(const struct font *font)
{
    return font->line_height > 0 ? font_clamp_metric(font->line_height) : font->frame_bottom;
}

int compare_kerning_pairs(const void *first, const void *second)
{
    const struct kerning_pair *a = first;
    const struct kerning_pair *b = second;
    return a->first != b->first ? compare_u64(a->first, b->first)
                                : compare_u64(a->second, b->second);
}

int compare_mappings(const void *first, const void *second)
{
    const struct mapping *a = first;
    const struct mapping *b = second;
    return compare_u64(a->code, b->code);
}

const struct mapping *mapping_list_find(struct mapping_list list, uint32_t code)
{
    struct mapping wanted = {.code = code};
    if (list.count == 0)
        return NULL;
    return bsearch(&wanted, list.items, list.count, sizeof wanted, compare_mappings);
}

uint32_t font_character_at(const struct font *font, uint32_t code)
{
    const struct mapping *exception = mapping_list_find(font->overrides, code);
    if (!exception)
        exception = mapping_list_find(font->leftovers, code);
    if (exception)
        return exception->character;
    if (!font->charmap)
        return NO_CHARACTER;
    uint32_t character = charmap_character(font->charmap, code);
    /* Fonts that name no encoding use Unicode for what their code page cannot hold. */
    bool is_unicode = character == NO_CHARACTER && code > UINT8_MAX && font->is_encoding_assumed &&
                      !font->has_private_codes;
    return is_unicode && unicode_is_valid(code) ? code : character;
}

uint32_t font_code_for(const struct font *font, uint32_t character)
{
    const struct glyph *glyph = font_find_character(font, character);
    if (glyph)
        return glyph->code;
    for (size_t i = 0; i < font->overrides.count; i++)
        if (font->overrides.items[i].character == character)
            return font->overrides.items[i].code;
    uint32_t code = font->charmap ? charmap_code(font->charmap, character) : NO_CODE;
    if (code == NO_CODE && !font->is_single_byte)
        code = character;
    return font_character_at(font, code) == character ? code : NO_CODE;
}
