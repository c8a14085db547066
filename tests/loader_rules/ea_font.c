/* What the loaders of EA's FFN fonts demand. */
#include <string.h>

#include "loader_rules/rules.h"

struct ffn {
    const struct subject *file;
    uint64_t version, count, flags, records_at, record_size, pairs_at, bitmap_at, width, height;
};

static bool claims(const struct subject *file)
{
    return holds_tag(file, 0, "FNTF") || holds_tag(file, 0, "FntF") || holds_tag(file, 0, "FNTP");
}

static uint64_t record_field(const struct ffn *font, uint64_t index, unsigned offset, unsigned size)
{
    return field_at(font->file, font->records_at + index * font->record_size + offset, size);
}

struct rect {
    uint64_t left, top, right, bottom;
};

static struct rect box_of(const struct ffn *font, uint64_t index)
{
    uint64_t x = record_field(font, index, 4, 2);
    uint64_t y = record_field(font, index, 6, 2);
    uint64_t width = record_field(font, index, 2, 1);
    uint64_t height = record_field(font, index, 3, 1);
    return width && height ? (struct rect){x, y, x + width, y + height} : (struct rect){0};
}

static void check_records(const struct ffn *font)
{
    const struct subject *file = font->file;
    bool has_space = false;
    for (uint64_t i = 0; i < font->count; i++) {
        unsigned code = (unsigned)record_field(font, i, 0, 2);
        has_space |= code == ' ';
        demand(file, i == 0 || code > record_field(font, i - 1, 0, 2),
               "FFN code %04X is out of order", code);
        struct rect box = box_of(font, i);
        demand(file, box.right <= font->width && box.bottom <= font->height,
               "FFN glyph %04X lies outside the bitmap", code);
        for (uint64_t k = 0; font->flags & 8 && box.right > 0 && k < i; k++) {
            struct rect other = box_of(font, k);
            bool is_apart = other.right == 0 || other.right < box.left || box.right < other.left ||
                            other.bottom < box.top || box.bottom < other.top;
            demand(file, is_apart || memcmp(&box, &other, sizeof box) == 0,
                   "FFN glyph %04X touches another in a padded font", code);
        }
    }
    demand(file, has_space, "the FFN has no space");
    demand(file, font->version >= 200 || font->count < 256,
           "the early FFN has 256 records or more");
}

static void check_kerning(const struct ffn *font)
{
    const struct subject *file = font->file;
    uint64_t count = font->pairs_at ? field_at(file, font->pairs_at, 4) : 0;
    if (!demand(file,
                !font->pairs_at ||
                    font->pairs_at + 4 + count * (font->version >= 310 ? 4 : 8) <= font->bitmap_at,
                "the FFN's kerning does not end before its bitmap") ||
        font->version < 310)
        return;
    uint64_t next = 0;
    for (uint64_t i = 0; i < font->count; i++) {
        uint64_t owned = record_field(font, i, 11, 1);
        demand(file, owned == 0 || font->record_size < 16 || record_field(font, i, 12, 2) == next,
               "an FFN record has the wrong index of its pairs");
        for (; owned > 0; owned--, next++)
            demand(file,
                   next < count && field_at(file, font->pairs_at + 4 + 4 * next + 3, 1) ==
                                       record_field(font, i, 0, 1),
                   "an FFN record owns a pair that is not its own");
    }
    demand(file, next == count, "the FFN has pairs that no record owns");
}

static unsigned bits_per_pixel(uint64_t type)
{
    if (type == 0x40 || type == 0x79 || type == 0x7A || type == 0x60)
        return 4;
    if (type == 0x7B || type == 0x61 || type == 0x62)
        return 8;
    if (type == 0x7D || type == 0x7F)
        return type == 0x7D ? 32 : 24;
    return 16;
}

static void check_bitmap(const struct ffn *font)
{
    const struct subject *file = font->file;
    uint64_t type = field_at(file, font->bitmap_at, 1);
    uint64_t link = field_at(file, font->bitmap_at + 1, 3);
    uint64_t size = 16 + (type & 0x80 ? 0 : font->width * font->height * bits_per_pixel(type) / 8);
    demand(file, font->bitmap_at % 16 == 0, "the FFN's bitmap is not at a multiple of 16");
    demand(file, font->records_at + font->count * font->record_size <= font->bitmap_at,
           "the FFN's bitmap is not last");
    demand(file, bits_per_pixel(type) != 4 || font->width % 8 == 0,
           "the FFN's 4-bit bitmap has a width that is no multiple of 8");
    demand(file, holds_range(file, font->bitmap_at, size), "the FFN's bitmap runs past its end");
    demand(file,
           link == 0 ||
               (link >= size && link < 1 << 23 && holds_range(file, font->bitmap_at + link, 4)),
           "the FFN's link does not lead past the pixels to an attachment");
    demand(file, file->bytes[3] != 'P' || (font->width <= 256 && font->height <= 256),
           "the PlayStation font's bitmap is above 256 a side");
}

static bool holds_reciprocal(const struct subject *file, uint64_t at, uint64_t side)
{
    uint32_t bits = (uint32_t)field_at(file, at, 4);
    float value;
    memcpy(&value, &bits, sizeof value);
    return (double)value * (double)side > 0.99999 && (double)value * (double)side < 1.00001;
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    struct ffn font = {.file = file,
                       .version = field_at(file, 8, 2),
                       .count = field_at(file, 10, 2),
                       .flags = field_at(file, 12, 4),
                       .records_at = field_at(file, 20, 4),
                       .pairs_at = field_at(file, 24, 4),
                       .bitmap_at = field_at(file, 28, 4)};
    font.record_size = font.flags & 0x40000 ? 16 : 11 + (font.version >= 200);
    font.width = field_at(file, font.bitmap_at + 4, 2);
    font.height = field_at(file, font.bitmap_at + 6, 2);
    uint64_t ascent = field_at(file, 18, 1);
    uint64_t descent = field_at(file, 19, 1);
    demand(file, ascent <= 127 && descent <= 127, "the FFN's ascent or descent is above 127");
    check_bitmap(&font);
    check_records(&font);
    check_kerning(&font);
    if (font.records_at < 128)
        return;
    demand(file, field_at(file, 0x24, 4) == ascent + descent, "the FFN's two line heights differ");
    demand(file,
           holds_reciprocal(file, 0x40, font.width) && holds_reciprocal(file, 0x44, font.height),
           "the FFN's texel size is not its bitmap's");
}

/* Whether the size of a version 100 font counts all but the padding before the bitmap. */
static bool states_unpadded_size(const struct subject *file)
{
    uint64_t padding = field_at(file, 28, 4) - field_at(file, 20, 4) - 11 * field_at(file, 10, 2);
    return field_at(file, 8, 2) == 100 && field_at(file, 4, 4) + padding == file->size;
}

static void compare(struct subject *original, struct subject *file)
{
    if (states_unpadded_size(original) && field_at(original, 4, 4) < original->size)
        demand(file, states_unpadded_size(file),
               "the FFN's size no longer leaves out just the padding");
}

RULES(ea_font, claims, check, compare)
