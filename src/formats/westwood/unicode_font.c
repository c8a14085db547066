/*
 * Westwood `fonT` (Red Alert 2): 1-bit records, and a map from every UTF-16 code to one.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/unicode_font.h"

#include <stdlib.h>

#include "base/limits.h"

enum {
    CUT_OFF = -1
};

struct glyph_slot {
    int width;
    bool is_used;
};

bool unicode_font_read_header(struct reader *in, struct unicode_font_header *header)
{
    reader_seek(in, 4);
    header->space_width = read_u32(in);
    header->stride = read_u32(in);
    header->lines = read_u32(in);
    header->line_height = read_s32(in);
    header->count = read_u32(in);
    header->record_size = read_u32(in);
    if (!reader_check(in, "the header"))
        return false;
    if (header->stride == 0 || header->record_size <= (uint64_t)header->stride * header->lines)
        return fail_damaged(in->error, STRIDE_AT, "a record of %u bytes cannot hold %u rows of %u",
                            header->record_size, header->lines, header->stride);
    if (header->stride > LIMIT_GLYPH_SIDE / 8 || header->lines > LIMIT_GLYPH_SIDE)
        return fail_limit(in->error, STRIDE_AT,
                          "its glyphs are above the limit of %d pixels a side", LIMIT_GLYPH_SIDE);
    if (header->count > LIMIT_GLYPHS)
        return fail_limit(in->error, COUNT_AT, "it has more than the limit of %d glyphs",
                          LIMIT_GLYPHS);
    if (UNICODE_FONT_RECORDS_AT + (uint64_t)header->count * header->record_size > UINT32_MAX)
        return fail_damaged(in->error, COUNT_AT, "its records would take more than 4 GiB");
    return true;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "fonT");
}

static bool add_glyph(struct document *document, const struct unicode_font_header *header,
                      uint32_t code, uint32_t index, int width)
{
    struct glyph glyph = {
        .code = code,
        .index = index,
        .width = width,
        .height = (int)header->lines,
        .advance = width + 1,
        .offset = UNICODE_FONT_RECORDS_AT + index * header->record_size + 1,
        .is_damaged = (uint32_t)width > 8 * header->stride,
    };
    if (glyph.is_damaged)
        fail_damaged(&document->error, glyph.offset - 1, "record %u is wider than its rows", index);
    return font_add_loose_glyph(document, glyph);
}

static void read_glyphs(struct parser *parser, const struct unicode_font_header *header,
                        struct glyph_slot *records)
{
    struct reader *in = &parser->in;
    reader_seek(in, UNICODE_FONT_MAP_AT);
    for (uint32_t code = 0; code < UNICODE_FONT_CODES; code++) {
        uint32_t number = read_u16(in);
        if (number > header->count) {
            fail_damaged(in->error, in->position - 2, "code %04X has record %u of only %u", code,
                         number, header->count);
        } else if (number > 0 && records[number - 1].width != CUT_OFF) {
            records[number - 1].is_used = true;
            if (!add_glyph(parser->document, header, code, number - 1, records[number - 1].width))
                return;
        }
    }
    reader_check(in, "the code map");
    for (uint32_t i = 0; i < header->count && records[i].width != CUT_OFF; i++)
        if (!records[i].is_used &&
            !add_glyph(parser->document, header, NO_CODE, i, records[i].width))
            return;
}

/* A stray byte at the end is common. As many spare bytes as records show another layout. */
static void check_size(struct reader *in, const struct unicode_font_header *header)
{
    uint64_t end = UNICODE_FONT_RECORDS_AT + (uint64_t)header->count * header->record_size;
    if (end > in->size)
        fail_damaged(in->error, in->size, "the file ends inside the glyph table");
    else if (header->count > 1 && in->size > end && (in->size - end) % header->count == 0)
        fail_damaged(
            in->error, RECORD_SIZE_AT, "its records take %ju bytes each, not the stated %u",
            (uintmax_t)((in->size - UNICODE_FONT_RECORDS_AT) / header->count), header->record_size);
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    struct unicode_font_header header;
    if (!unicode_font_read_header(in, &header))
        return;
    document->font.line_height = header.line_height;
    document->font.advance_follows_width = true;
    font_use_one_bit(&document->font, 8 * header.stride);
    field_number(&document->details, "ideograph_width", header.space_width);
    field_number(&document->details, "stride", header.stride);
    field_number(&document->details, "lines", header.lines);
    field_number(&document->details, "records", header.count);
    field_number(&document->details, "record_size", header.record_size);

    struct glyph_slot *records = allocate(header.count + 1, sizeof *records, in->error);
    if (!records)
        return;
    for (uint32_t i = 0; i < header.count; i++) {
        reader_seek(in, UNICODE_FONT_RECORDS_AT + (uint64_t)i * header.record_size);
        int width = read_u8(in);
        records[i].width = reader_ok(in) ? width : CUT_OFF;
    }
    reader_check(in, "the glyph table");
    read_glyphs(parser, &header, records);
    check_size(in, &header);
    free(records);
}

const struct format format_westwood_unicode_font = {
    .name = "Westwood fonT",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = unicode_font_rebuild,
    .capacity = {.last_code = UNICODE_FONT_CODES - 1, .tallest_line = LIMIT_GLYPH_SIDE},
};
