/*
 * Retro Studios FONT, versions 0 to 5: metrics and kerning. The pixels are in a separate TXTR.
 * The layout is in docs/layouts/retro.md.
 */
#include "formats/retro/font.h"

#include <math.h>

enum {
    LAST_VERSION = 5,
    LAST_MODE = 8,
    MOST_PADDING = 63,
    MOST_CODES = 65536
};

static unsigned record_size(uint32_t version)
{
    if (version >= RETRO_NARROW_SINCE)
        return 27;
    return version >= RETRO_LAYERS_SINCE ? 47 : 46;
}

uint64_t retro_pairs_at(const struct retro_font_header *header)
{
    return header->glyphs_at + (uint64_t)header->count * record_size(header->version);
}

static bool tables_fit(struct reader *in, const struct retro_font_header *header)
{
    if (!reader_ok(in) || !reader_has(in, retro_pairs_at(header), 4))
        return false;
    reader_seek(in, retro_pairs_at(header));
    uint64_t size = (uint64_t)read_u32(in) * RETRO_PAIR_SIZE;
    return reader_has(in, in->position, size);
}

static void read_id_and_counts(struct reader *in, struct retro_font_header *header,
                               unsigned id_size)
{
    reader_seek(in, header->id_at);
    header->id_size = id_size;
    header->texture_id = read_uint(in, id_size);
    header->mode = read_u32(in);
    header->count = read_u32(in);
    header->glyphs_at = in->position;
}

bool retro_read_font_header(struct reader *in, struct retro_font_header *header)
{
    *header = (struct retro_font_header){0};
    in->big_endian = true;
    if (!reader_has_tag(in, 0, "FONT") || (header->version = read_u32(in)) > LAST_VERSION)
        return false;
    header->mono_width = read_s32(in);
    header->mono_height = read_s32(in);
    header->baseline = header->version >= 1 ? read_s32(in) : header->mono_height;
    header->line_margin = header->version >= 2 ? read_s32(in) : 0;
    header->flags = read_u16(in);
    header->unknown = read_s32(in);
    header->point_size = read_s32(in);
    for (size_t i = 0; (header->name[i] = (char)read_u8(in)) != '\0'; i++)
        if (i == RETRO_LONGEST_NAME)
            return false;
    header->id_at = in->position;
    read_id_and_counts(in, header, header->version == 5 ? 8 : 4);

    /* The Prime 3 prototype has 64-bit ids under version 4. */
    if (header->version == 4 && reader_has(in, header->id_at, 16) &&
        (header->mode > LAST_MODE || header->count <= LAST_MODE)) {
        struct retro_font_header wide = *header;
        read_id_and_counts(in, &wide, 8);
        if (wide.mode <= LAST_MODE && wide.count > 0 && tables_fit(in, &wide) &&
            (header->mode > LAST_MODE || retro_pairs_at(&wide) > retro_pairs_at(header)))
            *header = wide;
    }
    return reader_ok(in);
}

/* Other games' fonts start with FONT too. One that is cut short must have a likely header. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct retro_font_header header;
    if (!retro_read_font_header(in, &header) || header.count == 0)
        return false;
    bool is_likely = header.mono_height > 0 && header.mono_height < 1024 && header.name[0] >= ' ' &&
                     header.mode <= LAST_MODE && header.count <= MOST_CODES;
    return is_likely || tables_fit(in, &header);
}

/* The UV rectangle has a border of half a texel, so go by its centre. */
static int place(double low, double high, uint32_t texture_side, int side)
{
    const double farthest = 1e6;
    double position = floor(((low + high) * texture_side - side) / 2 + 0.5);
    return fabs(position) <= farthest ? (int)position : (int)farthest;
}

static int clamp_sum(int64_t sum)
{
    return clamp_int(sum, INT32_MIN, INT32_MAX);
}

struct retro_record retro_read_record(struct reader *in, uint32_t version)
{
    bool is_narrow = version >= RETRO_NARROW_SINCE;
    struct retro_record record = {.code = read_u16(in)};
    for (size_t i = 0; i < COUNT_OF(record.uv); i++)
        record.uv[i] = read_f32(in);
    record.layer = version >= RETRO_LAYERS_SINCE ? read_u8(in) : 0;
    for (size_t i = 0; i < COUNT_OF(record.abc); i++)
        record.abc[i] = is_narrow ? read_s8(in) : read_s32(in);
    record.width = is_narrow ? read_u8(in) : read_s32(in);
    record.height = is_narrow ? read_u8(in) : read_s32(in);
    record.ascent = is_narrow ? read_u8(in) : read_s32(in);
    reader_skip(in, is_narrow ? 2 : 4); /* the index of the glyph's first kerning pair */
    return record;
}

static struct glyph make_glyph(const struct retro_record *record, int baseline,
                               const struct font_pixels *pixels)
{
    return (struct glyph){
        .code = record->code,
        .width = record->width,
        .height = record->height,
        .left = record->abc[0],
        .top = clamp_sum((int64_t)baseline - record->ascent),
        .advance = clamp_sum((int64_t)record->abc[0] + record->abc[1] + record->abc[2]),
        .sheet = record->layer,
        .x = place(record->uv[0], record->uv[2], pixels->sheet_width, record->width),
        .y = place(record->uv[1], record->uv[3], pixels->sheet_height, record->height),
    };
}

/* Whether the UVs span the glyph's size in this texture, with or without their border. */
static bool spans_glyph(const struct retro_record *record, const struct font_pixels *pixels)
{
    double across =
        fabs((double)record->uv[2] - record->uv[0]) * pixels->sheet_width - record->width;
    double down =
        fabs((double)record->uv[3] - record->uv[1]) * pixels->sheet_height - record->height;
    return across > -1.25 && across < 2.25 && down > -1.25 && down < 2.25;
}

static void fit_to_texture(struct document *document, const struct font_texture *texture,
                           struct glyph *glyph)
{
    struct font_pixels *pixels = &document->font.pixels;
    if (texture->most_layers == 1)
        glyph->sheet = 0;
    glyph->is_blank = glyph->sheet >= texture->most_layers;
    if (!glyph_has_pixels(glyph))
        return;
    glyph->is_damaged = !texture_holds_rows(&texture->header.texture, texture->present, glyph->y,
                                            (uint32_t)glyph->height);
    if (pixels->atlas_count > 0)
        pixels->atlas_count = (uint32_t)max_u64(pixels->atlas_count, glyph->sheet + 1);
}

static void read_glyphs(struct parser *parser, const struct retro_font_header *header,
                        const struct font_texture *texture)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    const struct font_pixels *pixels = &document->font.pixels;
    uint32_t misfits = 0;
    reader_seek(in, header->glyphs_at);
    for (uint32_t i = 0; i < header->count; i++) {
        struct retro_record record = retro_read_record(in, header->version);
        struct glyph glyph = make_glyph(&record, header->baseline, pixels);
        misfits += texture && glyph_has_pixels(&glyph) && !spans_glyph(&record, pixels);
        glyph.index = i;
        if (!reader_check(in, "the glyph table"))
            return;
        if (texture)
            fit_to_texture(document, texture, &glyph);
        if (!font_add_glyph(document, glyph))
            return;
    }
    if (misfits > header->count / 2)
        fail_damaged(&document->error, header->glyphs_at,
                     "its glyphs were placed for a texture of another size than %u x %u",
                     pixels->sheet_width, pixels->sheet_height);
}

/* More than padding after the last pair shows that the records are not laid out as assumed. */
static void check_end(struct reader *in)
{
    uint64_t spare = bytes_before(in->size, in->position, UINT64_MAX);
    uint64_t end = in->position;
    size_t size = spare > MOST_PADDING ? min_u64(spare, READER_WINDOW) : 0;
    const uint8_t *bytes = read_span(in, size);
    for (size_t i = 0; i < size; i++)
        if (bytes[i] != 0 && bytes[i] != 0xFF)
            fail_damaged(in->error, end, "its tables leave %ju bytes unexplained",
                         (uintmax_t)spare);
}

static void read_pairs(struct parser *parser, const struct retro_font_header *header)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    reader_seek(in, retro_pairs_at(header));
    for (uint32_t left = read_u32(in); left > 0; left--) {
        uint32_t first = read_u16(in);
        uint32_t second = read_u16(in);
        int adjust = read_s32(in);
        if (!reader_ok(in) || !font_add_pair(document, first, second, adjust))
            break;
    }
    if (reader_check(in, "the kerning table"))
        check_end(in);
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct font *font = &document->font;
    struct retro_font_header header;
    if (!retro_read_font_header(&parser->in, &header)) {
        reader_check(&parser->in, "the header");
        return;
    }
    font->version = document_printf(document, "%u", header.version);
    font->name = document_quote(document, header.name, sizeof header.name);
    font->line_height = clamp_sum((int64_t)header.mono_height + header.line_margin);
    font->baseline = header.baseline;
    font->has_baseline = true;
    font->sheet_key = "layer";
    field_number(&document->details, "mono_width", header.mono_width);
    field_number(&document->details, "mono_height", header.mono_height);
    field_number(&document->details, "line_margin", header.line_margin);
    field_number(&document->details, "point_size", header.point_size);
    field_hex(&document->details, "flags", header.flags, 4);
    field_number(&document->details, "unknown", header.unknown);
    field_number(&document->details, "mode", header.mode);
    field_hex(&document->details, "texture_id", header.texture_id, 2 * header.id_size);

    /* Damage to the font itself matters more than a missing texture, so it is noted first. */
    if (!tables_fit(&parser->in, &header))
        fail_damaged(&document->error, parser->in.size,
                     "its glyph and kerning tables run past the end of the file");
    struct texture_reference wanted = {header.texture_id, 2 * (int)header.id_size, header.name,
                                       parser->file_name};
    read_glyphs(parser, &header, retro_attach_texture(parser, &wanted, header.mode));
    read_pairs(parser, &header);
}

const struct format format_retro_font = {
    .name = "Retro FONT",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = retro_rebuild_font,
    .capacity = {.last_code = UINT16_MAX, .tallest_line = 1024, .has_kerning = true},
};
