/* Retro Studios FONT, versions 0 to 5: metrics and kerning. The pixels are in a separate TXTR. */
#include <math.h>

#include "formats/retro/font_texture.h"

enum {
    LAST_VERSION = 5,
    LAST_MODE = 8,
    LONGEST_NAME = 255,
    PAIR_SIZE = 8,
    MOST_CODES = 65536
};

struct header {
    uint32_t version;
    int mono_width;
    int mono_height;
    int baseline;
    int line_margin;
    unsigned flags;
    int unknown;
    int point_size;
    char name[LONGEST_NAME + 1];
    uint64_t id_at;
    unsigned id_size;
    uint64_t texture_id;
    uint32_t mode;
    uint32_t count;
    uint64_t glyphs_at;
};

static unsigned record_size(uint32_t version)
{
    if (version >= 4)
        return 27;
    return version == 3 ? 47 : 46;
}

static uint64_t pairs_at(const struct header *header)
{
    return header->glyphs_at + (uint64_t)header->count * record_size(header->version);
}

static bool tables_fit(struct reader *in, const struct header *header)
{
    if (!reader_ok(in) || !reader_has(in, pairs_at(header), 4))
        return false;
    reader_seek(in, pairs_at(header));
    uint64_t size = (uint64_t)read_u32(in) * PAIR_SIZE;
    return reader_has(in, in->position, size);
}

static void read_id_and_counts(struct reader *in, struct header *header, unsigned id_size)
{
    reader_seek(in, header->id_at);
    header->id_size = id_size;
    header->texture_id = read_uint(in, id_size);
    header->mode = read_u32(in);
    header->count = read_u32(in);
    header->glyphs_at = in->position;
}

static bool read_header(struct reader *in, struct header *header)
{
    *header = (struct header){0};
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
        if (i == LONGEST_NAME)
            return false;
    header->id_at = in->position;
    read_id_and_counts(in, header, header->version == 5 ? 8 : 4);

    /* The Prime 3 prototype has 64-bit ids under version 4. */
    if (header->version == 4 && reader_has(in, header->id_at, 16) &&
        (header->mode > LAST_MODE || header->count <= LAST_MODE)) {
        struct header wide = *header;
        read_id_and_counts(in, &wide, 8);
        if (wide.mode <= LAST_MODE && wide.count > 0 && tables_fit(in, &wide) &&
            (header->mode > LAST_MODE || pairs_at(&wide) > pairs_at(header)))
            *header = wide;
    }
    return reader_ok(in);
}

/* Other games' fonts start with FONT too. One that is cut short must have a likely header. */
static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct header header;
    if (!read_header(in, &header) || header.count == 0)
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

static struct glyph read_glyph(struct reader *in, const struct header *header,
                               const struct font_pixels *pixels)
{
    bool is_narrow = header->version >= 4;
    struct glyph glyph = {.code = read_u16(in)};
    double uv[4];
    for (size_t i = 0; i < COUNT_OF(uv); i++)
        uv[i] = read_f32(in);
    glyph.sheet = header->version >= 3 ? read_u8(in) : 0;
    int64_t abc[3];
    for (size_t i = 0; i < COUNT_OF(abc); i++)
        abc[i] = is_narrow ? read_s8(in) : read_s32(in);
    glyph.width = is_narrow ? read_u8(in) : read_s32(in);
    glyph.height = is_narrow ? read_u8(in) : read_s32(in);
    int64_t ascent = is_narrow ? read_u8(in) : read_s32(in);
    reader_skip(in, is_narrow ? 2 : 4);
    glyph.left = (int)abc[0];
    glyph.top = clamp_sum(header->baseline - ascent);
    glyph.advance = clamp_sum(abc[0] + abc[1] + abc[2]);
    glyph.x = place(uv[0], uv[2], pixels->sheet_width, glyph.width);
    glyph.y = place(uv[1], uv[3], pixels->sheet_height, glyph.height);
    return glyph;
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

static void read_tables(struct parser *parser, const struct header *header,
                        const struct font_texture *texture)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    reader_seek(in, header->glyphs_at);
    for (uint32_t i = 0; i < header->count; i++) {
        struct glyph glyph = read_glyph(in, header, &document->font.pixels);
        glyph.index = i;
        if (!reader_check(in, "the glyph table"))
            return;
        if (texture)
            fit_to_texture(document, texture, &glyph);
        if (!font_add_glyph(document, glyph))
            return;
    }
    for (uint32_t left = read_u32(in); left > 0; left--) {
        uint32_t first = read_u16(in);
        uint32_t second = read_u16(in);
        int adjust = read_s32(in);
        if (!reader_ok(in) || !font_add_pair(document, first, second, adjust))
            break;
    }
    reader_check(in, "the kerning table");
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct font *font = &document->font;
    struct header header;
    if (!read_header(&parser->in, &header)) {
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
    struct texture_wish wish = {header.texture_id, 2 * (int)header.id_size, header.name,
                                parser->file_name};
    read_tables(parser, &header, retro_attach_texture(parser, &wish, header.mode));
}

const struct format format_retro_font = {"Retro FONT", DOCUMENT_FONT, probe, parse};
