/*
 * BFN, the font of Zelda and Mario games on GameCube and Wii: tagged blocks, back to back.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/bfn.h"

#include <stdlib.h>

enum {
    BFN_WIDTHS_HEADER = 0x0C,
    USUAL_KANJI_BASE = 0x31C
};

enum {
    BLOCK_SIZE_AT = 4,
    BLOCK_COUNT_AT = 0x0C
};

struct slot {
    uint8_t skip; /* the columns of the cell that lie left of the pen */
    uint8_t advance;
    bool has_widths;
    bool has_code;
};

struct reading {
    struct parser *parser;
    struct bfn_font *font;
    struct code_reader codes;
    int default_advance;
    struct slot slots[NO_GLYPH + 1];
};

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    return reader_has_tag(in, 0, "FONTbfn1");
}

static enum bfn_block_kind kind_at(struct reader *in, uint64_t offset)
{
    static const char *const tags[] = {
        [BFN_INFO] = "INF1", [BFN_GLYPHS] = "GLY1", [BFN_MAP] = "MAP1", [BFN_WIDTHS] = "WID1"};
    for (unsigned kind = 0; kind < COUNT_OF(tags); kind++)
        if (reader_has_tag(in, offset, tags[kind]))
            return kind;
    return BFN_OTHER;
}

/* A block that is cut short is still listed, for what is left of it. */
static bool list_blocks(struct bfn_font *font, struct parser *parser)
{
    struct reader *in = &parser->in;
    reader_seek(in, BLOCK_COUNT_AT);
    uint32_t count = read_u32(in);
    if (!reader_check(in, "the header"))
        return false;
    if (count > LIMIT_BFN_BLOCKS)
        return fail_limit(in->error, BLOCK_COUNT_AT, "it has %u blocks, above the limit of %d",
                          count, LIMIT_BFN_BLOCKS);
    font->blocks = document_array(parser->document, count, sizeof *font->blocks);
    if (!font->blocks)
        return false;
    for (uint64_t offset = BFN_HEADER; font->block_count < count;) {
        reader_seek(in, offset + BLOCK_SIZE_AT);
        uint32_t size = read_u32(in);
        if (!reader_check(in, "a block's header"))
            break;
        if (size < BLOCK_HEADER) {
            fail_damaged(in->error, offset, "a block has a size of %u bytes", size);
            break;
        }
        font->blocks[font->block_count++] =
            (struct bfn_block){.kind = kind_at(in, offset), .offset = offset, .size = size};
        if (!reader_has(in, offset, size)) {
            fail_damaged(in->error, in->size, "the file ends inside block %u of %u",
                         font->block_count, count);
            break;
        }
        offset += size;
    }
    return true;
}

static void take_encoding(struct font *model, unsigned encoding)
{
    model->is_encoding_assumed = encoding != BFN_SHIFT_JIS;
    if (encoding == BFN_SHIFT_JIS) {
        model->codepage = "CP932";
        model->encoding = "Shift-JIS";
    } else if (encoding == BFN_ONE_BYTE) {
        model->codepage = "CP1252";
    }
}

static bool read_info(struct reading *reading, const struct bfn_block *block)
{
    struct document *document = reading->parser->document;
    struct reader *in = &reading->parser->in;
    reader_seek(in, block->offset + BLOCK_HEADER);
    reading->font->encoding = read_u16(in);
    take_encoding(&document->font, reading->font->encoding);
    document->font.baseline = read_u16(in);
    document->font.has_baseline = true;
    field_number(&document->details, "font_type", reading->font->encoding);
    field_number(&document->details, "ascent", document->font.baseline);
    reading->font->descent = read_u16(in);
    field_number(&document->details, "descent", reading->font->descent);
    reading->default_advance = read_u16(in);
    document->font.line_height = read_u16(in);
    document->font.fallback_index = read_u16(in);
    document->font.has_fallback = true;
    field_number(&document->details, "fallback_index", document->font.fallback_index);
    field_number(&document->details, "default_advance", reading->default_advance);
    return reader_check(in, "the INF1 block");
}

static bool read_widths(struct reading *reading, const struct bfn_block *block)
{
    struct reader *in = &reading->parser->in;
    reader_seek(in, block->offset + BLOCK_HEADER);
    uint32_t first = read_u16(in);
    uint32_t last = read_u16(in);
    uint64_t room = bytes_before(block->size, BFN_WIDTHS_HEADER, UINT64_MAX) / 2;
    /* The last index is often one too high. */
    if (first > last || room < last - first)
        fail_damaged(in->error, block->offset,
                     "a WID1 block has %ju entries for the glyphs %u to %u", (uintmax_t)room, first,
                     last);
    uint32_t end = (uint32_t)min_u64(last + 1, first + room);
    if (!code_reader_spend(&reading->codes, bytes_before(end, first, UINT64_MAX)))
        return false;
    for (uint32_t index = first; index < end && reader_has(in, in->position, 2); index++) {
        const uint8_t *entry = read_span(in, 2);
        if (!reading->slots[index].has_widths)
            reading->slots[index] =
                (struct slot){.skip = entry[0], .advance = entry[1], .has_widths = true};
        reading->font->widths_end = (uint32_t)max_u64(reading->font->widths_end, index + 1);
    }
    return reader_check(in, "a WID1 block");
}

static struct glyph glyph_in_cell(const struct reading *reading, uint32_t index)
{
    const struct slot *slot = &reading->slots[index];
    struct glyph glyph = {
        .code = NO_CODE,
        .index = index,
        .left = -slot->skip,
        .advance = slot->has_widths ? slot->advance : reading->default_advance,
    };
    bfn_place_glyph(reading->font, &glyph);
    return glyph;
}

static struct glyph mapped_glyph(void *context, uint32_t index)
{
    struct reading *reading = context;
    reading->slots[index].has_code = true;
    return glyph_in_cell(reading, index);
}

static bool read_map(struct reading *reading, const struct bfn_block *block)
{
    static const enum code_method methods[] = {[BFN_DIRECT] = CODES_DIRECT,
                                               [BFN_KANJI] = CODES_KANJI,
                                               [BFN_TABLE] = CODES_TABLE,
                                               [BFN_PAIRS] = CODES_PAIRS};
    struct reader *in = &reading->parser->in;
    struct code_block codes = {0};
    reader_seek(in, block->offset + BLOCK_HEADER);
    unsigned method = read_u16(in);
    codes.first = read_u16(in);
    codes.last = read_u16(in);
    uint32_t count = read_u16(in);
    if (!reader_check(in, "a MAP1 block"))
        return false;
    if (method >= COUNT_OF(methods))
        return fail_damaged(in->error, block->offset, "a MAP1 block has the unknown method %u",
                            method);
    codes.method = methods[method];
    if (method == BFN_KANJI)
        codes.base = count == 1 ? read_u16(in) : USUAL_KANJI_BASE;
    bool ok = code_reader_add(&reading->codes, codes, count);
    if (reader_ok(in) && in->position > block->offset + block->size)
        fail_damaged(in->error, block->offset, "the entries of a MAP1 block run past its end");
    return reader_check(in, "a MAP1 block") && ok;
}

/* Returns how many were read. */
static unsigned read_each(struct reading *reading, enum bfn_block_kind kind, unsigned most,
                          bool (*read)(struct reading *, const struct bfn_block *))
{
    unsigned count = 0;
    for (uint32_t i = 0; i < reading->font->block_count && count < most; i++) {
        if (reading->font->blocks[i].kind != kind)
            continue;
        if (!read(reading, &reading->font->blocks[i]))
            break;
        count++;
    }
    return count;
}

static void add_unmapped(struct reading *reading)
{
    for (uint32_t i = 0; i < reading->font->glyph_block_count; i++) {
        const struct bfn_glyphs *block = &reading->font->glyph_blocks[i];
        /* The last index is a glyph only if it has an advance. */
        uint64_t end = min_u64(block->last + (reading->slots[block->last].advance > 0), NO_GLYPH);
        end = min_u64(end, block->first + block->grid.cell_count);
        for (uint32_t index = block->first; index < end; index++) {
            if (reading->slots[index].has_code)
                continue;
            struct glyph glyph = mapped_glyph(reading, index);
            if (!glyph.is_damaged && !font_add_glyph(reading->parser->document, glyph))
                return;
        }
    }
}

static void read_font(struct reading *reading)
{
    struct parser *parser = reading->parser;
    parser->in.big_endian = true;
    if (!list_blocks(reading->font, parser))
        return;
    if (read_each(reading, BFN_INFO, 1, read_info) == 0) {
        fail_damaged(parser->in.error, BFN_HEADER, "the INF1 block is missing");
        return;
    }
    if (!bfn_read_sheets(reading->font, parser))
        return;
    for (uint32_t i = 0; i < reading->font->glyph_block_count; i++)
        parser->document->font.pixels.cell_width =
            max_int(parser->document->font.pixels.cell_width,
                    (int)reading->font->glyph_blocks[i].grid.cell_width);
    read_each(reading, BFN_WIDTHS, LIMIT_BFN_BLOCKS, read_widths);
    read_each(reading, BFN_MAP, LIMIT_BFN_BLOCKS, read_map);
    code_reader_finish(&reading->codes);
    add_unmapped(reading);
}

static void parse(struct parser *parser)
{
    struct bfn_font *font = document_array(parser->document, 1, sizeof *font);
    struct reading *reading = calloc(1, sizeof *reading);
    if (font && reading) {
        reading->parser = parser;
        reading->font = font;
        reading->codes = (struct code_reader){.parser = parser,
                                              .map = &font->codes,
                                              .code_size = 2,
                                              .glyph_at = mapped_glyph,
                                              .context = reading};
        read_font(reading);
    } else if (font) {
        fail_memory(parser->in.error);
    }
    free(reading);
}

const struct format format_nintendo_bfn = {
    .name = "Nintendo BFN",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = bfn_rebuild_font,
    .capacity = {.last_code = UINT16_MAX, .tallest_line = INT16_MAX},
};
