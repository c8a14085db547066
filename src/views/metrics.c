/* metrics.tsv and metrics/0041.txt: the same values, as a table and for one glyph. */
#include "views/glyph_name.h"
#include "views/view.h"

enum column {
    CODE,
    UNICODE,
    CHARACTER,
    WIDTH,
    HEIGHT,
    LEFT,
    TOP,
    ADVANCE,
    NAME,
    DECIMAL,
    COLUMN_COUNT
};

static const char *const keys[COLUMN_COUNT] = {"code", "unicode", "char",    "width", "height",
                                               "left", "top",     "advance", "name",  "decimal"};

static void append_value(struct buffer *out, const struct glyph *glyph, enum column column)
{
    const int numbers[] = {glyph->width, glyph->height, glyph->left, glyph->top, glyph->advance};
    if (column == CODE) {
        glyph_append_name(out, glyph);
    } else if (column >= WIDTH && column <= ADVANCE) {
        buffer_append_decimal(out, numbers[column - WIDTH], 1);
    } else if (column == DECIMAL) {
        if (glyph->code != NO_CODE)
            buffer_append_decimal(out, glyph->code, 1);
    } else if (glyph->unicode == NO_CHARACTER) {
        return;
    } else if (column == UNICODE) {
        buffer_append_string(out, "U+");
        buffer_append_hex(out, glyph->unicode, 4);
    } else if (column == NAME) {
        unicode_append_name(out, glyph->unicode);
    } else {
        unicode_append_quoted(out, glyph->unicode);
    }
}

static void write_table(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    for (enum column column = 0; column < COLUMN_COUNT; column++)
        buffer_printf(out, "%s%c", keys[column], column == DECIMAL ? '\n' : '\t');
    for (uint32_t i = 0; i < font->glyph_count; i++) {
        for (enum column column = 0; column < COLUMN_COUNT; column++) {
            append_value(out, &font->glyphs[i], column);
            buffer_append_char(out, column == DECIMAL ? '\n' : '\t');
        }
    }
}

static void write_text(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    const struct glyph *glyph = &font->glyphs[request->index];
    for (enum column column = 0; column <= NAME; column++) {
        size_t line_start = out->size;
        field_begin(out, keys[column]);
        size_t value_start = out->size;
        append_value(out, glyph, column);
        if (out->size == value_start)
            out->size = line_start;
        else
            buffer_append_char(out, '\n');
    }
    field_number(out, "index", glyph->index);
    if (font->sheet_key && !glyph->is_blank) {
        field_number(out, font->sheet_key, glyph->sheet);
        if (font_has_pixels(font)) {
            field_number(out, "x", glyph->x);
            field_number(out, "y", glyph->y);
        }
    } else if (font->pixels.glyph_texture.format && glyph_has_pixels(glyph) &&
               !request->document->unpacked_glyphs) {
        field_number(out, "offset", glyph->offset);
    }
    if (glyph->hidden_ink > 0)
        field_number(out, "hidden_ink", glyph->hidden_ink);
    field_text(out, "damaged", glyph->is_damaged ? "yes" : NULL);
    field_text(out, "filler", glyph->is_filler ? "yes" : NULL);
    field_text(out, "unreachable", glyph->is_unreachable ? "yes" : NULL);
}

const struct view view_metrics_table = {.write = write_table};
const struct view view_metrics_text = {.write = write_text};
