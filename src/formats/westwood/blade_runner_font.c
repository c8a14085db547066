/*
 * Blade Runner's FON: 16-bit glyphs, and no signature.
 * The layout is in docs/layouts/westwood.md.
 */
#include "formats/westwood/blade_runner_font.h"

#include "base/limits.h"
#include "base/store.h"

enum {
    TRANSPARENT = 0x8000,
    MOST_RECORDS = 65537,
    PROBED_RECORDS = 64
};

struct glyph_record {
    int left;
    int top;
    uint32_t width;
    uint32_t height;
    uint32_t start; /* in pixels */
};

/* It is ARGB1555, but the top bit means transparent. */
static void decode_pixel(const uint8_t *data, size_t n, struct rgba *out)
{
    texel_argb1555_le.decode(data, n, out);
    out->a = (uint8_t)~out->a;
}

static void encode_pixel(uint8_t *data, size_t n, struct rgba pixel)
{
    bool is_clear = pixel.a < 128;
    pixel.a = 0;
    if (is_clear)
        store_uint(data + FON_PIXEL * n, FON_PIXEL, TRANSPARENT, false);
    else
        texel_argb1555_le.encode(data, n, pixel);
}

static const struct texel_format texel_fon = {.name = "RGB555",
                                              .bits = 16,
                                              .layout = LAYOUT_RGBA,
                                              .decode = decode_pixel,
                                              .encode = encode_pixel};

struct fon_header fon_read_header(struct reader *in)
{
    struct fon_header header;
    header.count = read_u32(in);
    header.max_width = read_u32(in);
    header.max_height = read_u32(in);
    header.pixel_count = read_u32(in);
    return header;
}

static struct glyph_record read_record(struct reader *in)
{
    struct glyph_record record;
    record.left = read_s32(in);
    record.top = read_s32(in);
    record.width = read_u32(in);
    record.height = read_u32(in);
    record.start = read_u32(in);
    return record;
}

static uint64_t end_of(struct glyph_record record)
{
    return record.start + (uint64_t)record.width * record.height;
}

static bool is_sound(struct glyph_record record, const struct fon_header *header)
{
    return record.width <= LIMIT_GLYPH_SIDE && record.height <= LIMIT_GLYPH_SIDE &&
           record.left == font_clamp_metric(record.left) &&
           record.top == font_clamp_metric(record.top) && end_of(record) <= header->pixel_count;
}

static uint64_t stated_size(const struct fon_header *header)
{
    return fon_record_at(header->count) + FON_PIXEL * (uint64_t)header->pixel_count;
}

/* Without the size to go by, only a perfectly regular table shows a font that is cut short. */
static bool is_regular(struct reader *in, const struct fon_header *header)
{
    uint64_t end = 0;
    for (uint32_t i = 0; i < PROBED_RECORDS; i++) {
        struct glyph_record record = read_record(in);
        if (!reader_ok(in) || !is_sound(record, header) || record.start != end ||
            record.width > header->max_width || record.height > header->max_height)
            return false;
        end = end_of(record);
    }
    return end > 0;
}

static bool probe(struct reader *in, const char *file_name)
{
    (void)file_name;
    struct fon_header header = fon_read_header(in);
    if (!reader_ok(in) || header.count < 2 || header.count > MOST_RECORDS ||
        header.max_width == 0 || header.max_width > LIMIT_GLYPH_SIDE || header.max_height == 0 ||
        header.max_height > LIMIT_GLYPH_SIDE || stated_size(&header) > UINT32_MAX)
        return false;
    return (is_regular(in, &header) && stated_size(&header) >= in->size) ||
           reader_ends_at(in, stated_size(&header));
}

/*
 * The game's own TAHOMA18.FON counts more records than were filled in. Nothing is lost if the
 * records before the first senseless one have used up the pixels.
 */
static uint32_t count_filled_records(struct reader *in, const struct fon_header *header)
{
    uint64_t end = 0;
    reader_seek(in, FON_HEADER);
    for (uint32_t i = 0; i < header->count; i++) {
        struct glyph_record record = read_record(in);
        if (!is_sound(record, header))
            return i > 1 && end == header->pixel_count ? i : header->count;
        end = max_u64(end, end_of(record));
    }
    return header->count;
}

static void read_glyphs(struct parser *parser, const struct fon_header *header, uint32_t count)
{
    struct reader *in = &parser->in;
    reader_seek(in, fon_record_at(1));
    for (uint32_t i = 1; i < count; i++) {
        struct glyph_record record = read_record(in);
        if (!reader_check(in, "the glyph table"))
            return;
        if (!is_sound(record, header)) {
            fail_damaged(in->error, fon_record_at(i),
                         "the record of glyph %04X does not fit the font's %u pixels", i - 1,
                         header->pixel_count);
            continue;
        }
        struct glyph glyph = {
            .code = i - 1,
            .index = i,
            .width = (int)record.width,
            .height = (int)record.height,
            .left = record.left,
            .top = record.top,
            .advance = (int)record.width + FON_GAP,
            .offset = (uint32_t)fon_record_at(header->count) + FON_PIXEL * record.start,
        };
        if (!font_add_loose_glyph(parser->document, glyph))
            return;
    }
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct font *font = &document->font;
    struct fon_header header = fon_read_header(&parser->in);
    if (!reader_check(&parser->in, "the header"))
        return;
    font->codepage = "CP437";
    font->is_encoding_assumed = true;
    font->advance_follows_width = true;
    font->line_height = (int)header.max_height;
    font->pixels = (struct font_pixels){
        .layout = LAYOUT_RGBA,
        .glyph_texture = {.format = &texel_fon, .tiling = tiling_rows(1, 1)},
    };
    uint32_t filled = count_filled_records(&parser->in, &header);
    reader_check(&parser->in, "the glyph table");
    field_number(&document->details, "max_width", header.max_width);
    field_number(&document->details, "records", header.count);
    if (filled < header.count)
        field_number(&document->details, "unfilled_records", header.count - filled);
    read_glyphs(parser, &header, filled);
    if (stated_size(&header) > parser->in.size)
        fail_damaged(&document->error, parser->in.size, "the file ends inside the pixels");
}

const struct format format_westwood_blade_runner_font = {
    .name = "Blade Runner FON",
    .kind = DOCUMENT_FONT,
    .probe = probe,
    .parse = parse,
    .rebuild_font = fon_rebuild,
    .capacity = {.last_code = UINT16_MAX, .tallest_line = INT16_MAX},
};
