/* export/font.bdf: the font at one bit a pixel, in Adobe's Glyph Bitmap Distribution Format. */
#include "analysis/ink.h"
#include "base/limits.h"
#include "views/export.h"

static void write_bounding_box(const struct font *font, int baseline, struct buffer *out)
{
    int left = 0;
    int right = 1;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        struct glyph glyph = export_metrics(font, i);
        left = min_int(left, glyph.left);
        right = max_int(right, glyph.left + glyph.width);
    }
    buffer_printf(out, "FONTBOUNDINGBOX %d %d %d %d\n", right - left,
                  font->frame_bottom - font->frame_top, left, baseline - font->frame_bottom);
}

/* At 72 dots per inch, a point is a pixel. */
static void write_header(const struct view_request *request, int baseline, struct buffer *out)
{
    const struct font *font = &request->document->font;
    int size = font_line_spacing(font);
    int64_t total_advance = 0;
    for (uint32_t i = 0; i < font->exported_count; i++)
        total_advance += max_int(0, export_metrics(font, i).advance);
    int average_width = (int)(10 * total_advance / max_int(1, (int)font->exported_count));
    bool has_default = font->fallback && font_find_character(font, font->fallback->unicode);

    buffer_append_string(out, "STARTFONT 2.1\nFONT -misc-");
    export_append_name(out, request);
    buffer_printf(out, "-medium-r-normal--%d-%d-72-72-p-%d-iso10646-1\nSIZE %d 72 72\n", size,
                  10 * size, average_width, size);
    write_bounding_box(font, baseline, out);
    buffer_printf(out, "STARTPROPERTIES %d\nFAMILY_NAME \"", 13 + has_default);
    export_append_name(out, request);
    buffer_printf(out,
                  "\"\nWEIGHT_NAME \"Medium\"\nSLANT \"R\"\nPIXEL_SIZE %d\nPOINT_SIZE "
                  "%d\nRESOLUTION_X 72\nRESOLUTION_Y 72\n"
                  "SPACING \"P\"\nAVERAGE_WIDTH %d\nCHARSET_REGISTRY "
                  "\"ISO10646\"\nCHARSET_ENCODING \"1\"\nFONT_ASCENT %d\nFONT_DESCENT %d\n",
                  size, 10 * size, average_width, baseline, size - baseline);
    if (has_default)
        buffer_printf(out, "DEFAULT_CHAR %u\n", font->fallback->unicode);
    buffer_printf(out, "ENDPROPERTIES\nCHARS %u\n", font->exported_count);
}

static void write_rows(const struct image *roles, struct buffer *out)
{
    for (size_t y = 0; y < roles->shape.height; y++) {
        for (size_t left = 0; left < roles->shape.width; left += 8) {
            unsigned byte = 0;
            for (size_t x = left; x < min_u64(left + 8, roles->shape.width); x++)
                byte |= (unsigned)(*image_at(roles, x, y) == ROLE_INK) << (7 - x % 8);
            buffer_append_hex(out, byte, 2);
        }
        buffer_append_char(out, '\n');
    }
}

static bool write_bitmap(struct view_request *request, struct glyph_reader *reader,
                         const struct ink_style *style, const struct glyph *glyph,
                         struct buffer *out)
{
    if (!glyph_has_pixels(glyph))
        return true;
    if (request->is_measuring) {
        request->bytes_skipped +=
            (uint64_t)glyph->height * (2 * divide_up((uint64_t)glyph->width, 8) + 1);
        return request->bytes_skipped <= LIMIT_TABLE_BYTES ||
               fail_limit(request->error, NO_OFFSET, "its BDF is above the limit of %d MiB",
                          (int)(LIMIT_TABLE_BYTES / MIB));
    }
    struct image bitmap;
    struct image roles = {0};
    bool ok = glyph_reader_load(reader, glyph, &bitmap) &&
              ink_find_roles(style, &bitmap, &roles, request->error);
    if (ok)
        write_rows(&roles, out);
    image_destroy(&roles);
    image_destroy(&bitmap);
    return ok;
}

static void write_font(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    int size = font_line_spacing(font);
    int baseline = export_baseline(font);
    struct glyph_reader reader = view_glyph_reader(request);
    struct ink_style style = {0};
    if (!request->is_measuring && !ink_style_find(&reader, &style))
        return;
    write_header(request, baseline, out);
    for (uint32_t i = 0; i < font->exported_count; i++) {
        struct glyph glyph = export_metrics(font, i);
        int advance = max_int(0, glyph.advance);
        buffer_printf(
            out,
            "STARTCHAR U+%04X\nENCODING %u\nSWIDTH %d 0\nDWIDTH %d 0\nBBX %d %d %d %d\nBITMAP\n",
            glyph.unicode, glyph.unicode, (1000 * advance + size / 2) / size, advance, glyph.width,
            glyph.height, glyph.left, baseline - glyph.top - glyph.height);
        if (!write_bitmap(request, &reader, &style, &glyph, out))
            break;
        buffer_append_string(out, "ENDCHAR\n");
    }
    buffer_append_string(out, "ENDFONT\n");
    glyph_reader_close(&reader);
}

const struct view view_bdf = {.write = write_font};
