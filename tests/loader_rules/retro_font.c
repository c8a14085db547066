/* What the loaders of Retro Studios' FONT and its TXTR demand. */
#include "loader_rules/retro_font.h"

#include <stdlib.h>
#include <string.h>

struct tables {
    const struct subject *file;
    uint64_t version, mode, count, records_at, record_size, pair_count, pairs_at;
};

static bool claims(const struct subject *file)
{
    return holds_tag(file, 0, "FONT") && holds_range(file, 0, 8) &&
           memcmp(file->bytes + 4, "\0\0\0", 3) == 0 && file->bytes[7] <= 5;
}

static bool tables_fit(const struct tables *font)
{
    return holds_range(font->file, font->pairs_at, 8 * font->pair_count);
}

static struct tables tables_after_id(const struct subject *file, uint64_t at)
{
    struct tables font = {.file = file, .version = file->bytes[7], .records_at = at + 8};
    font.mode = field_at(file, at, 4);
    font.count = field_at(file, at + 4, 4);
    font.record_size = font.version >= 4 ? 27 : 46 + (font.version == 3);
    font.pairs_at = font.records_at + font.count * font.record_size + 4;
    font.pair_count =
        holds_range(file, font.pairs_at, 0) ? field_at(file, font.pairs_at - 4, 4) : 0;
    return font;
}

static struct tables find_tables(struct subject *file)
{
    file->big_endian = true;
    unsigned version = file->bytes[7];
    uint64_t name_at = 26 + 4 * (uint64_t)(version < 2 ? version : 2);
    uint64_t at = name_at;
    while (field_at(file, at, 1) != 0)
        at++;
    demand(file, at - name_at < 64, "the FONT's name does not fit 64 bytes");
    struct tables font = tables_after_id(file, at + 1 + (version == 5 ? 8 : 4));
    /* A prototype has ids of 8 bytes under version 4. */
    bool ends_with_file =
        tables_fit(&font) && file->size - font.pairs_at - 8 * font.pair_count < 64;
    return version == 4 && !ends_with_file ? tables_after_id(file, at + 1 + 8) : font;
}

static uint64_t first_of_pair(const struct tables *font, uint64_t index)
{
    return field_at(font->file, font->pairs_at + 8 * index, 2);
}

static void check_kerning(const struct tables *font)
{
    uint32_t *starts = calloc(65536, sizeof *starts); /* plus 1 */
    if (!starts)
        abort();
    demand(font->file, font->pair_count <= 32767, "the FONT has more than 32767 pairs");
    for (uint32_t i = 0; i < font->pair_count; i++) {
        uint64_t first = first_of_pair(font, i);
        if (i > 0 && first == first_of_pair(font, i - 1))
            continue;
        demand(font->file, starts[first] == 0, "the FONT's pairs are not grouped by first code");
        starts[first] = i + 1;
    }
    unsigned size = font->version >= 4 ? 2 : 4;
    for (uint64_t i = 0; i < font->count; i++) {
        uint64_t at = font->records_at + i * font->record_size;
        unsigned code = (unsigned)field_at(font->file, at, 2);
        demand(font->file,
               field_at(font->file, at + font->record_size - size, size) ==
                   (starts[code] ? starts[code] - 1 : font->pair_count),
               "FONT glyph %04X has the wrong first pair", code);
    }
    free(starts);
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    struct tables font = find_tables(file);
    if (demand(file, tables_fit(&font), "the FONT's tables run past its end"))
        check_kerning(&font);
}

RULES(retro_font, claims, check)

/* A glyph's texels along one axis: from `start` to just before `end`. */
struct span {
    long start, end;
};

static double float_at(const struct subject *file, uint64_t at)
{
    uint32_t bits = (uint32_t)field_at(file, at, 4);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value >= 0 && value <= 1 ? value : -1;
}

static struct span span_of(const struct tables *font, uint64_t index, uint64_t axis, uint64_t side)
{
    uint64_t at = font->records_at + index * font->record_size;
    uint64_t size_at = at + font->record_size - (font->version >= 4 ? 5 - axis : 16 - 4 * axis);
    long size = (long)field_at(font->file, size_at, font->version >= 4 ? 1 : 4);
    double low = float_at(font->file, at + 2 + 4 * axis) * (double)side + 0.5;
    double high = float_at(font->file, at + 10 + 4 * axis) * (double)side - 0.5;
    struct span span = {(long)(low + 0.5), (long)(low + 0.5) + size};
    double off[] = {low - (double)span.start, high - (double)span.end};
    demand(font->file, off[0] * off[0] + off[1] * off[1] < 0.001,
           "a FONT glyph's UVs are not half a texel around it");
    demand(font->file, span.start >= 1 && span.end < (long)side,
           "a FONT glyph touches the texture's edge");
    return span;
}

static void check_places(const struct tables *font, uint64_t width, uint64_t height)
{
    struct place {
        struct span x, y;
        uint64_t layer;
    } *places = calloc(font->count + 1, sizeof *places);
    if (!places)
        abort();
    for (uint64_t i = 0; i < font->count; i++) {
        struct place *own = &places[i];
        own->x = span_of(font, i, 0, width);
        own->y = span_of(font, i, 1, height);
        if (own->x.start == own->x.end || own->y.start == own->y.end)
            own->layer = 256 + i;
        else if (font->version >= 3)
            own->layer = field_at(font->file, font->records_at + i * font->record_size + 18, 1);
        for (const struct place *other = places; other < own; other++)
            if (other->layer == own->layer && other->x.start < own->x.end + 2 &&
                own->x.start < other->x.end + 2 && other->y.start < own->y.end + 2 &&
                own->y.start < other->y.end + 2)
                demand(font->file, memcmp(own, other, sizeof *own) == 0,
                       "two FONT glyphs are less than two texels apart");
    }
    free(places);
}

struct verdict rules_check_retro_pair(const uint8_t *font, size_t font_size, const uint8_t *texture,
                                      size_t texture_size)
{
    struct verdict verdict = rules_check(font, font_size);
    struct subject file = {font, font_size, .verdict = &verdict};
    struct subject txtr = {texture, texture_size, .big_endian = true, .verdict = &verdict};
    if (!demand(&file, claims(&file), "it is no FONT") || verdict.fault[0])
        return verdict;
    uint64_t format = field_at(&txtr, 0, 4);
    uint64_t width = field_at(&txtr, 4, 2);
    uint64_t height = field_at(&txtr, 6, 2);
    uint64_t texels_at = 20 + 2 * field_at(&txtr, 16, 2) * field_at(&txtr, 18, 2);
    demand(&txtr, format == 4 || format == 5, "the font's TXTR is not C4 or C8");
    demand(&txtr, width <= 1024 && height <= 1024, "the TXTR is above 1024 a side");
    demand(&txtr, width % 8 == 0 && height % 8 == 0,
           "the TXTR has a side that is no multiple of 8");
    demand(&txtr, field_at(&txtr, 8, 4) >= 1, "the TXTR has no mip level");
    demand(&txtr, holds_range(&txtr, texels_at, width * height / (format == 4 ? 2 : 1)),
           "the TXTR's texels run past its end");
    struct tables tables = find_tables(&file);
    check_places(&tables, width, height);
    return verdict;
}
