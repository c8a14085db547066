/* export/font.ttf: the BDF's pixels as outlines, with layers for an outline or colours. */
#include "views/truetype/truetype.h"

#include "views/export.h"

enum {
    USUAL_EM = 2048,
    FARTHEST_POINT = 16383, /* so that the step between any two fits 16 bits */
    FILE_HEADER = 12,
    TABLE_RECORD = 16,
    CHECKSUM_IN_HEAD = 8,
};

#define FILE_CHECKSUM 0xB1B0AFBA

void truetype_put_search_hints(struct buffer *out, unsigned count, unsigned record_size)
{
    unsigned steps = 0;
    while (2U << steps <= count)
        steps++;
    put_16(out, record_size << steps);
    put_16(out, steps);
    put_16(out, count * record_size - (record_size << steps));
}

static void write_gasp(const struct truetype *ttf, struct buffer *out)
{
    (void)ttf;
    put_16(out, 1);          /* version */
    put_16(out, 1);          /* ranges */
    put_16(out, UINT16_MAX); /* at all sizes, */
    put_16(out, 0x000A);     /* smooth in both directions, and fit nothing to the grid */
}

static void write_glyf(const struct truetype *ttf, struct buffer *out)
{
    buffer_append(out, ttf->glyf.bytes, ttf->glyf.size);
}

static void write_loca(const struct truetype *ttf, struct buffer *out)
{
    for (unsigned glyph = 0; glyph < truetype_glyph_count(ttf); glyph++)
        put_32(out, (int64_t)truetype_outline(ttf, glyph)->offset);
    put_32(out, (int64_t)ttf->glyf.size);
}

/* In the order of their tags. */
static const struct {
    const char *tag;
    void (*write)(const struct truetype *ttf, struct buffer *out);
} tables[] = {
    {"COLR", truetype_write_colr}, {"CPAL", truetype_write_cpal}, {"OS/2", truetype_write_os2},
    {"cmap", truetype_write_cmap}, {"gasp", write_gasp},          {"glyf", write_glyf},
    {"head", truetype_write_head}, {"hhea", truetype_write_hhea}, {"hmtx", truetype_write_hmtx},
    {"kern", truetype_write_kern}, {"loca", write_loca},          {"maxp", truetype_write_maxp},
    {"name", truetype_write_name}, {"post", truetype_write_post},
};

static uint32_t checksum(const struct buffer *bytes, size_t from, size_t to)
{
    uint32_t sum = 0;
    for (size_t at = from; at < to && at + 4 <= bytes->size; at += 4)
        sum += load_u32be(bytes->bytes + at);
    return sum;
}

static void write_tables(const struct truetype *ttf, struct buffer *out)
{
    struct buffer body = {0};
    size_t starts[COUNT_OF(tables)];
    size_t sizes[COUNT_OF(tables)];
    unsigned count = 0;
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        starts[i] = body.size;
        tables[i].write(ttf, &body);
        sizes[i] = body.size - starts[i];
        count += sizes[i] > 0;
        buffer_align(&body, 4);
    }
    size_t file_at = out->size;
    size_t body_at = FILE_HEADER + TABLE_RECORD * (size_t)count;
    size_t head_at = 0;
    put_32(out, 0x00010000); /* TrueType outlines */
    put_16(out, count);
    truetype_put_search_hints(out, count, TABLE_RECORD);
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        if (sizes[i] == 0)
            continue;
        buffer_append_string(out, tables[i].tag);
        put_32(out, checksum(&body, starts[i], starts[i] + sizes[i]));
        put_32(out, (int64_t)(body_at + starts[i]));
        put_32(out, (int64_t)sizes[i]);
        if (tables[i].write == truetype_write_head)
            head_at = file_at + body_at + starts[i];
    }
    buffer_append(out, body.bytes, body.size);
    buffer_patch_uint(out, head_at + CHECKSUM_IN_HEAD, 4,
                      FILE_CHECKSUM - checksum(out, file_at, out->size), true);
    out->failed |= body.failed;
    buffer_free(&body);
}

/* A power of two, so that at the native size every point scales to a whole pixel exactly. */
static int choose_unit(const struct font *font, int size)
{
    int farthest = 2 * size + font->frame_bottom - font->frame_top;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        struct glyph glyph = export_metrics(font, i);
        farthest = max_int(farthest, max_int(glyph.advance, -glyph.left));
        farthest = max_int(farthest, glyph.left + glyph.width);
    }
    int unit = 1;
    while (2 * unit * size <= USUAL_EM && 2 * unit * farthest <= FARTHEST_POINT)
        unit *= 2;
    return unit;
}

static void write_font(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    int size = font_line_spacing(font);
    int unit = choose_unit(font, size);
    struct truetype ttf = {
        .request = request,
        .font = font,
        .size = size,
        .unit = unit,
        .ascent = export_baseline(font) * unit,
        .descent = (export_baseline(font) - size) * unit,
    };
    if (truetype_trace_glyphs(&ttf))
        write_tables(&ttf, out);
    buffer_free(&ttf.glyf);
    array_free(&ttf.outlines);
    array_free(&ttf.layer_colours);
}

const struct view view_truetype = {.write = write_font, .needs_pixels_for_size = true};
