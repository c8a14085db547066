/*
 * The KRNG block of an FFNT font. No pointer leads to it; it follows the other tables.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/font.h"

/* 16-bit offsets count in units of 2, or of 1. The lists start right after the table. */
static unsigned find_offset_unit(struct reader *in, uint32_t count)
{
    uint64_t start = in->position;
    uint64_t smallest = UINT64_MAX;
    for (uint32_t i = 0; i < count; i++) {
        reader_skip(in, 2); /* the first code */
        smallest = min_u64(smallest, read_u16(in));
    }
    reader_seek(in, start);
    return smallest == 2 + 4 * (uint64_t)count ? 1 : 2;
}

static bool read_list(struct document *document, struct reader *in, uint32_t first,
                      unsigned field_size)
{
    uint32_t count = read_u16(in);
    reader_skip(in, field_size - 2); /* padding, on Switch */
    for (uint32_t i = 0; i < count; i++) {
        uint32_t second = (uint32_t)read_uint(in, field_size);
        int adjust = read_s16(in);
        reader_skip(in, field_size - 2); /* padding, on Switch */
        if (!reader_ok(in) || !font_add_pair(document, first, second, adjust))
            return false;
    }
    return reader_ok(in);
}

void nintendo_read_kerning(struct nintendo_font *font)
{
    struct reader *in = &font->parser->in;
    uint64_t start = round_up(font->blocks_end, 4) + BLOCK_HEADER;
    if (!nintendo_has_block(font, start - BLOCK_HEADER, "KRNG"))
        return;
    uint32_t size = read_u32(in);
    font->blocks_end = start - BLOCK_HEADER + max_u64(size, BLOCK_HEADER);
    uint32_t count = size == BLOCK_HEADER ? 0 : read_u16(in);
    if (!reader_check(in, "the KRNG block") || count == 0)
        return;
    unsigned field_size = nintendo_code_size(font);
    reader_skip(in, field_size - 2); /* padding, on Switch */
    font->kerning_unit = field_size == 2 ? find_offset_unit(in, count) : 1;

    struct reader lists;
    reader_init(&lists, in->source, in->error);
    lists.big_endian = in->big_endian;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = (uint32_t)read_uint(in, field_size);
        reader_seek(&lists, start + font->kerning_unit * read_uint(in, field_size));
        if (!reader_ok(in) || !read_list(font->parser->document, &lists, first, field_size))
            break;
    }
    reader_check(in, "the KRNG block");
    reader_check(&lists, "a kerning list");
}
