/*
 * Writes Westwood FNT v2. All glyphs have one cell, and there are no codes to add.
 * The layout is in docs/layouts/westwood.md.
 */
#include "base/store.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/westwood/cell_font.h"

enum {
    OFFSETS_AT = 2,
    WIDTH_BEFORE_BITMAPS = 1, /* the width is the last byte of the header */
    WIDEST_CELL = 8
};

/* The cell takes a new width only if every glyph does. */
static bool choose_width(struct font_rebuild *rebuild, const struct cell_font_header *header,
                         int *width)
{
    const struct font_change *change = rebuild->change;
    bool changes_all = change->glyph_count == header->count;
    *width = changes_all ? change->glyphs[0].advance : (int)header->width;
    for (uint32_t i = 0; i < change->glyph_count; i++)
        if (change->glyphs[i].advance != *width)
            return refuse_glyph(rebuild, &change->glyphs[i],
                                "glyph %04X has an advance of %d, but all glyphs of a version 2 "
                                "font have one width, here %d; keep to it, or give all %u glyphs "
                                "the same new advance, of at most %d",
                                change->glyphs[i].code, change->glyphs[i].advance, *width,
                                header->count, WIDEST_CELL);
    if (*width != (int)header->width)
        add_warning(rebuild->warnings,
                    "the cell's width changed from %u to %d; text may no longer fit its boxes",
                    header->width, *width);
    return !changes_all ||
           check_metric(rebuild, &change->glyphs[0], "advance", *width, 1, WIDEST_CELL);
}

static bool shares_bitmap(const struct font *font, const struct glyph *glyph)
{
    for (const struct glyph *other = font->glyphs; other < font->glyphs + font->glyph_count;
         other++)
        if (other != glyph && other->offset < glyph->offset + (unsigned)glyph->height &&
            glyph->offset < other->offset + (unsigned)other->height)
            return true;
    return false;
}

static bool keeps_layout(const struct font_rebuild *rebuild, const struct cell_font_header *header,
                         struct line_rows line)
{
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++)
        if (shares_bitmap(&rebuild->document->font, rebuild->change->glyphs[i].old))
            return false;
    return line.top == 0 && line.bottom == (int)header->height;
}

/* Gives each code a bitmap of its own, in order, so that the first still follows the header. */
static void lay_out_cells(struct font_rebuild *rebuild, const struct cell_font_header *header,
                          const struct buffer *original, struct line_rows line)
{
    const struct glyph *glyphs = rebuild->document->font.glyphs;
    struct buffer *out = &rebuild->file;
    size_t kept_rows = min_u64(header->height, (unsigned)line.bottom);
    unsigned height = (unsigned)(line.bottom - line.top);
    buffer_append_uint(out, 2, header->first_bitmap + header->count * height - 2, false);
    for (uint32_t code = 0; code < header->count; code++)
        buffer_append_uint(out, 2, header->first_bitmap + code * height, false);
    buffer_append_uint(out, 1, height, false);
    buffer_append_uint(out, 1, header->width, false);
    for (uint32_t code = 0; code < header->count; code++) {
        buffer_append_zeros(out, (size_t)-line.top);
        buffer_append(out, original->bytes + glyphs[code].offset, kept_rows);
        buffer_append_zeros(out, (size_t)line.bottom - kept_rows);
    }
}

static bool put_glyphs(struct font_rebuild *rebuild, struct line_rows line)
{
    uint8_t *file = rebuild->file.bytes;
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        struct box frame;
        if (!frame_from_pen(rebuild, change, 0, line, &frame))
            return false;
        /* A row is a whole byte, also in a narrower cell. */
        frame = (struct box){0, line.top, WIDEST_CELL, line.bottom};
        if (!store_frame(rebuild, change, frame,
                         file + load_u16le(file + OFFSETS_AT + 2 * (size_t)change->code)))
            return false;
    }
    return true;
}

bool cell_font_rebuild(struct font_rebuild *rebuild)
{
    struct cell_font_header header;
    struct line_rows line;
    int width;
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    if (!cell_font_read_header(&in, &header))
        return false;
    int tallest = min_int(UINT8_MAX, (int)((UINT16_MAX - header.first_bitmap) / header.count));
    if (!check_last_code(rebuild, header.count - 1) || !choose_width(rebuild, &header, &width) ||
        !fit_line(rebuild, (int)header.height, tallest, &line) ||
        !append_original(rebuild, &rebuild->file))
        return false;
    if (!keeps_layout(rebuild, &header, line)) {
        struct buffer original = rebuild->file;
        rebuild->file = (struct buffer){0};
        lay_out_cells(rebuild, &header, &original, line);
        buffer_free(&original);
    }
    buffer_patch_uint(&rebuild->file, header.first_bitmap - WIDTH_BEFORE_BITMAPS, 1,
                      (unsigned)width, false);
    return buffer_ok(&rebuild->file, rebuild->error) && put_glyphs(rebuild, line);
}
