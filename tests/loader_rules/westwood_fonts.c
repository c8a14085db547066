/* What the loaders of Westwood's fonts demand: FNT v2 to v4, `fonT` and Blade Runner's FON. */
#include <strings.h>

#include "loader_rules/rules.h"

static bool claims_fnt(const struct subject *file)
{
    uint64_t signature = field_at(file, 2, 4);
    return file->size >= 20 && (signature == 0x000E0500 || signature == 0x000E0002);
}

static bool has_low_indices(const struct subject *file, uint64_t at, uint64_t size)
{
    for (uint64_t i = 0; i < size; i++)
        if (file->bytes[at + i] > 15)
            return false;
    return true;
}

static void check_fnt_glyph(const struct subject *file, unsigned code)
{
    bool is_v4 = file->bytes[2] == 2;
    uint64_t pixels_at = field_at(file, 0x0A, 2);
    uint64_t offset = field_at(file, field_at(file, 0x06, 2) + 2 * (uint64_t)code, 2);
    uint64_t width = field_at(file, field_at(file, 0x08, 2) + code, 1);
    uint64_t rows = field_at(file, field_at(file, 0x0C, 2) + 2 * (uint64_t)code, 2);
    uint64_t top = rows & 0xFF;
    uint64_t height = rows >> 8;
    uint64_t size = (is_v4 ? width : (width + 1) / 2) * height;
    if (width == 0 || (offset == 0 && !is_v4))
        return;
    demand(file, top + height <= file->bytes[0x12], "FNT glyph %02X ends below the line", code);
    offset += is_v4 ? pixels_at : 0;
    if (size > 0 && demand(file, offset >= pixels_at && holds_range(file, offset, size),
                           "FNT glyph %02X lies outside the pixel data", code))
        demand(file, !is_v4 || has_low_indices(file, offset, size),
               "FNT glyph %02X has an index above 15", code);
}

static bool has_signed_widths(const struct subject *file)
{
    return file->bytes[2] != 2 &&
           field_at(file, 0x08, 2) ==
               field_at(file, 0x06, 2) + 2 * (file->bytes[0x11] + (uint64_t)1) + 128;
}

/* DOS Kyrandia takes a code as a signed byte when it looks its width up. */
static void check_signed_widths(const struct subject *file, uint64_t count)
{
    uint64_t widths_at = field_at(file, 0x08, 2);
    for (uint64_t code = 128; code < count; code++)
        demand(file,
               field_at(file, widths_at + code - 256, 1) == field_at(file, widths_at + code, 1),
               "Kyrandia measures FNT glyph %02X with another width", (unsigned)code);
}

/* One loader reads only as much as the size field says. */
static bool holds_fnt(const struct subject *file, uint64_t count)
{
    uint64_t size = field_at(file, 0, 2);
    uint64_t rows_at = field_at(file, 0x0C, 2);
    bool holds = count > 256 || rows_at + 2 * count <= size;
    for (uint64_t code = 0; file->bytes[2] == 2 && code < count && count <= 256; code++)
        holds &= field_at(file, 0x0A, 2) + field_at(file, field_at(file, 0x06, 2) + 2 * code, 2) +
                     field_at(file, field_at(file, 0x08, 2) + code, 1) *
                         field_at(file, rows_at + 2 * code + 1, 1) <=
                 size;
    return holds;
}

static void check_fnt(struct subject *file)
{
    file->verdict->fonts++;
    uint64_t widths_at = field_at(file, 0x08, 2);
    uint64_t count =
        (widths_at - field_at(file, 0x06, 2) - (has_signed_widths(file) ? 128 : 0)) / 2;
    demand(file, field_at(file, 0, 2) <= file->size && holds_fnt(file, count),
           "the FNT's size field does not cover it");
    demand(file, file->bytes[0x12] <= 127, "the FNT's line is taller than 127");
    if (!demand(file, count >= 1 && count <= 256, "the FNT does not have 1 to 256 glyphs"))
        return;
    if (file->bytes[2] != 2) {
        demand(file, file->bytes[0x11] + 1U == count, "the FNT's last code is not its tables'");
        demand(file, field_at(file, 0x0A, 2) == widths_at + count,
               "the FNT's pixel data does not follow its widths");
    }
    for (unsigned code = 0; code < count; code++)
        check_fnt_glyph(file, code);
    if (has_signed_widths(file))
        check_signed_widths(file, count);
}

/* Its width, rows and pixels, as one number. 0 if the font has no such code. */
static uint64_t hash_fnt_glyph(const struct subject *file, uint64_t code)
{
    if (code > file->bytes[0x11])
        return 0;
    uint64_t offset = field_at(file, field_at(file, 0x06, 2) + 2 * code, 2);
    uint64_t width = field_at(file, field_at(file, 0x08, 2) + code, 1);
    uint64_t rows = field_at(file, field_at(file, 0x0C, 2) + 2 * code, 2);
    uint64_t hash = width << 16 | rows;
    for (uint64_t i = 0; i < (width + 1) / 2 * (rows >> 8); i++)
        hash = hash * 257 + field_at(file, offset + i, 1);
    return width ? hash : 0;
}

static void compare_fnt(struct subject *original, struct subject *file)
{
    if (file->bytes[2] == 2)
        return;
    if (original->bytes[0x11] < 128)
        check_signed_widths(file, file->bytes[0x11] + 1U);
    uint64_t sharp_s = hash_fnt_glyph(file, 0xE1);
    if (strncasecmp(file->name, "intro", 5) == 0 && hash_fnt_glyph(original, 1) != 0 &&
        sharp_s != hash_fnt_glyph(original, 0xE1))
        demand(file, hash_fnt_glyph(file, 1) == sharp_s,
               "Dune II's cutscenes draw E1 with another glyph");
}

RULES(westwood_fnt, claims_fnt, check_fnt, compare_fnt)

static bool claims_v2(const struct subject *file)
{
    return field_at(file, 2, 2) == 0x104 && field_at(file, 4, 2) >= 0x104 &&
           field_at(file, 0x100, 2) >= 0x104 && field_at(file, 0x103, 1) > 0 &&
           field_at(file, 0, 2) >= 0x102;
}

static void check_v2(struct subject *file)
{
    file->verdict->fonts++;
    demand(file, field_at(file, 0, 2) + 2 == file->size,
           "the v2 size field is not the size less 2");
    demand(file, field_at(file, 0x103, 1) <= 8, "the v2 cell is wider than 8");
    for (unsigned code = 0; code < 128; code++) {
        uint64_t offset = field_at(file, 2 + 2 * (uint64_t)code, 2);
        demand(file, offset >= 0x104 && holds_range(file, offset, field_at(file, 0x102, 1)),
               "v2 glyph %02X lies outside the bitmaps", code);
    }
}

RULES(westwood_v2, claims_v2, check_v2, .is_weak = true)

static bool claims_unicode_font(const struct subject *file)
{
    return holds_tag(file, 0, "fonT");
}

static void check_unicode_font(struct subject *file)
{
    const uint64_t records_at = 0x2001C;
    file->verdict->fonts++;
    uint64_t stride = field_at(file, 0x08, 4);
    uint64_t count = field_at(file, 0x14, 4);
    uint64_t record_size = field_at(file, 0x18, 4);
    if (!demand(file, count <= 65535, "the fonT has more than 65535 records") ||
        !demand(file, record_size > stride * field_at(file, 0x0C, 4),
                "a fonT record is smaller than its rows") ||
        !demand(file, holds_range(file, records_at, count * record_size),
                "the fonT's records run past its end"))
        return;
    for (unsigned code = 0; code < 65536; code++)
        demand(file, field_at(file, 0x1C + 2 * (uint64_t)code, 2) <= count,
               "fonT code %04X has no record", code);
    for (uint64_t i = 0; i < count; i++)
        demand(file, file->bytes[records_at + i * record_size] <= 8 * stride,
               "a fonT record is wider than its rows");
}

RULES(westwood_unicode_font, claims_unicode_font, check_unicode_font)

static bool claims_fon(const struct subject *file)
{
    uint64_t count = field_at(file, 0, 4);
    return count > 1 && field_at(file, 4, 4) > 0 && field_at(file, 8, 4) > 0 &&
           16 + 20 * count + 2 * field_at(file, 12, 4) == file->size;
}

static void check_fon(struct subject *file)
{
    file->verdict->fonts++;
    uint64_t count = field_at(file, 0, 4);
    uint64_t pixel_count = field_at(file, 12, 4);
    uint64_t used = 0;
    demand(file, count <= 256, "the FON has more than 256 records");
    for (unsigned i = 0; i < count; i++) {
        uint64_t at = 16 + 20 * (uint64_t)i;
        uint64_t width = field_at(file, at + 8, 4);
        uint64_t height = field_at(file, at + 12, 4);
        uint64_t end = field_at(file, at + 16, 4) + width * height;
        /* One of the game's fonts has garbage after the record that uses up its pixels. */
        if (used == pixel_count && end > pixel_count && (width > 2048 || height > 2048))
            return;
        demand(file, end <= pixel_count, "FON record %u runs past the pixels", i);
        demand(file, width <= 100 && height <= 100, "FON record %u has a side above 100", i);
        demand(file, width <= field_at(file, 4, 4), "FON record %u is above the largest width", i);
        demand(file,
               i == 0 || height == 0 || field_at(file, at + 4, 4) + height <= field_at(file, 8, 4),
               "FON record %u lies outside the line", i);
        used = end > used ? end : used;
    }
}

RULES(blade_runner_fon, claims_fon, check_fon, .is_weak = true)
