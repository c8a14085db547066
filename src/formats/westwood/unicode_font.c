/* Westwood `fonT` (Red Alert 2): 1-bit records, and a map from every UTF-16 code to one. */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/format.h"

enum {
    MAP_AT = 0x1C,
    CODE_COUNT = 65536,
    RECORDS_AT = MAP_AT + 2 * CODE_COUNT,
    CUT_OFF = -1
};

struct header {
    uint32_t space_width;
    uint32_t stride;
    uint32_t lines;
    int line_height;
    uint32_t count;
    uint32_t record_size;
};

struct record {
    int width;
    bool is_used;
};

static bool read_header(struct reader *in, struct header *header)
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
        return fail_damaged(in->error, 8, "a record of %u bytes cannot hold %u rows of %u",
                            header->record_size, header->lines, header->stride);
    if (header->stride > LIMIT_GLYPH_SIDE / 8 || header->lines > LIMIT_GLYPH_SIDE)
        return fail_limit(in->error, 8, "its glyphs are above the limit of %d pixels a side",
                          LIMIT_GLYPH_SIDE);
    if (header->count > LIMIT_GLYPHS)
        return fail_limit(in->error, 0x14, "it has more than the limit of %d glyphs", LIMIT_GLYPHS);
    if (RECORDS_AT + (uint64_t)header->count * header->record_size > UINT32_MAX)
        return fail_damaged(in->error, 0x14, "its records would take more than 4 GiB");
    return true;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "fonT");
}

static bool add_glyph(struct document *document, const struct header *header, uint32_t code,
                      uint32_t index, int width)
{
    struct glyph glyph = {
        .code = code,
        .index = index,
        .width = width,
        .height = (int)header->lines,
        .advance = width + 1,
        .offset = RECORDS_AT + index * header->record_size + 1,
        .is_damaged = (uint32_t)width > 8 * header->stride,
    };
    if (glyph.is_damaged)
        fail_damaged(&document->error, glyph.offset - 1, "record %u is wider than its rows", index);
    return font_add_loose_glyph(document, glyph);
}

static void read_glyphs(struct parser *parser, const struct header *header, struct record *records)
{
    struct reader *in = &parser->in;
    reader_seek(in, MAP_AT);
    for (uint32_t code = 0; code < CODE_COUNT; code++) {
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

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    struct header header;
    if (!read_header(in, &header))
        return;
    document->font.line_height = header.line_height;
    font_use_one_bit(&document->font, 8 * header.stride);
    field_number(&document->details, "ideograph_width", header.space_width);
    field_number(&document->details, "stride", header.stride);
    field_number(&document->details, "lines", header.lines);
    field_number(&document->details, "records", header.count);
    field_number(&document->details, "record_size", header.record_size);

    struct record *records = calloc(header.count + 1, sizeof *records);
    if (!records) {
        fail_memory(in->error);
        return;
    }
    for (uint32_t i = 0; i < header.count; i++) {
        reader_seek(in, RECORDS_AT + (uint64_t)i * header.record_size);
        int width = read_u8(in);
        records[i].width = reader_ok(in) ? width : CUT_OFF;
    }
    reader_check(in, "the glyph table");
    read_glyphs(parser, &header, records);
    free(records);
}

const struct format format_westwood_unicode_font = {"Westwood fonT", DOCUMENT_FONT, probe, parse};
