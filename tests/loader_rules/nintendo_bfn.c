/* The GameCube's font class walks the blocks of a BFN, and asks the first whose range fits. */
#include "loader_rules/nintendo_font.h"

enum {
    MOST_BLOCKS = 256,
    NO_INDEX = 0xFFFF
};

struct bfn {
    const struct subject *file;
    uint64_t blocks[MOST_BLOCKS];
    size_t count;
};

static bool claims(const struct subject *file)
{
    return holds_tag(file, 0, "FONTbfn1");
}

static uint64_t word(const struct bfn *font, uint64_t offset)
{
    return field_at(font->file, offset, 2);
}

static uint64_t size_of(const struct bfn *font, uint64_t block)
{
    return field_at(font->file, block + 4, 4);
}

/* The first block with this tag whose range, at `range_at`, holds the value; or 0. */
static uint64_t find_block(const struct bfn *font, const char *tag, unsigned range_at,
                           uint64_t value)
{
    for (size_t i = 0; i < font->count; i++) {
        uint64_t block = font->blocks[i];
        if (holds_tag(font->file, block, tag) && value >= word(font, block + range_at) &&
            value <= word(font, block + range_at + 2))
            return block;
    }
    return 0;
}

static uint64_t index_in(const struct bfn *font, uint64_t map, uint64_t code)
{
    uint64_t trail = code & 0xFF;
    uint64_t count = word(font, map + 0x0E);
    switch (word(font, map + 8)) {
    case 0:
        return code - word(font, map + 0x0A);
    case 1:
        if (trail < 0x40 || trail == 0x7F || trail > 0xFC)
            return NO_INDEX;
        return (count == 1 ? word(font, map + 0x10) : 0x31C) - 0x5E + ((code >> 8) - 0x88) * 188 +
               trail - (trail > 0x7F ? 0x41 : 0x40);
    case 2:
        return word(font, map + 0x10 + 2 * (code - word(font, map + 0x0A)));
    default:
        for (uint64_t i = 0; i < count; i++)
            if (word(font, map + 0x10 + 4 * i) == code)
                return word(font, map + 0x12 + 4 * i);
        return NO_INDEX;
    }
}

static void check_code(const struct bfn *font, uint64_t code)
{
    uint64_t map = find_block(font, "MAP1", 0x0A, code);
    uint64_t index = map ? index_in(font, map, code) : NO_INDEX;
    if (!demand(font->file, index != NO_INDEX, "the game never reaches code %04jX",
                (uintmax_t)code))
        return;
    uint64_t glyphs = find_block(font, "GLY1", 8, index);
    uint64_t stride = glyphs ? field_at(font->file, glyphs + 0x10, 4) : 0;
    demand(font->file,
           stride > 0 && index - word(font, glyphs + 8) < (size_of(font, glyphs) - 0x20) / stride *
                                                              word(font, glyphs + 0x16) *
                                                              word(font, glyphs + 0x18),
           "code %04jX has no cell", (uintmax_t)code);
    uint64_t widths = find_block(font, "WID1", 8, index);
    demand(font->file,
           !widths || 0x0E + 2 * (index - word(font, widths + 8)) <= size_of(font, widths),
           "the widths of code %04jX lie outside their block", (uintmax_t)code);
}

static void check_map(const struct bfn *font, uint64_t map)
{
    uint64_t method = word(font, map + 8);
    uint64_t first = word(font, map + 0x0A);
    uint64_t last = word(font, map + 0x0C);
    uint64_t count = word(font, map + 0x0E);
    uint64_t data = method == 2 ? 2 * (last - first + 1) : 4 * count * (method == 3);
    if (!demand(font->file, method <= 3 && first <= last && 0x10 + data <= size_of(font, map),
                "a MAP1 has a bad range, method or size"))
        return;
    for (uint64_t i = 0; method == 3 && i < count; i++) {
        uint64_t entry = map + 0x10 + 4 * i;
        demand(font->file, i == 0 || word(font, entry - 4) < word(font, entry),
               "the codes of a MAP1 do not ascend");
        check_code(font, word(font, entry));
    }
    for (uint64_t code = first; method != 3 && code <= last; code++)
        if (index_in(font, map, code) != NO_INDEX)
            check_code(font, code);
}

static void check_sheets(const struct bfn *font, uint64_t block)
{
    uint64_t width = word(font, block + 0x1A);
    uint64_t height = word(font, block + 0x1C);
    demand(font->file, block % 0x20 == 0, "the sheets are not aligned");
    demand(font->file, width <= 1024 && height <= 1024,
           "the console cannot load a sheet of %ju x %ju", (uintmax_t)width, (uintmax_t)height);
    demand(font->file,
           field_at(font->file, block + 0x10, 4) ==
               gx_sheet_size(word(font, block + 0x14), width, height),
           "the bytes per sheet do not suit its size and format");
    demand(font->file,
           word(font, block + 0x0C) * word(font, block + 0x16) <= width &&
               word(font, block + 0x0E) * word(font, block + 0x18) <= height,
           "the grid does not fit on its sheet");
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    file->big_endian = true;
    struct bfn font = {.file = file, .count = field_at(file, 0x0C, 4)};
    if (!demand(file, font.count <= MOST_BLOCKS, "the font has too many blocks"))
        return;
    uint64_t offset = 0x20;
    unsigned infos = 0;
    for (size_t i = 0; i < font.count; offset += size_of(&font, font.blocks[i++])) {
        font.blocks[i] = offset;
        infos += holds_tag(file, offset, "INF1");
        if (!demand(file,
                    size_of(&font, offset) >= 0x10 &&
                        holds_range(file, offset, size_of(&font, offset)),
                    "the block at %ju leaves the file", (uintmax_t)offset))
            return;
    }
    demand(file, offset == field_at(file, 8, 4), "the walk does not end at the font's stated size");
    demand(file, infos == 1, "a font has one INF1");
    for (size_t i = 0; i < font.count; i++) {
        if (holds_tag(file, font.blocks[i], "GLY1"))
            check_sheets(&font, font.blocks[i]);
        else if (holds_tag(file, font.blocks[i], "MAP1"))
            check_map(&font, font.blocks[i]);
    }
}

RULES(nintendo_bfn, claims, check)
