/* font.txt: the font's metrics, then the rest of its header. */
#include "views/view.h"

static void write_text(struct view_request *request, struct buffer *out)
{
    const struct document *document = request->document;
    const struct font *font = &document->font;
    field_text(out, "format", document->format);
    field_text(out, "version", font->version);
    field_text(out, "name", font->name);
    field_number(out, "glyphs", font->glyph_count);
    field_number(out, "line_height", font->line_height);
    if (font->has_baseline)
        field_number(out, "baseline", font->baseline);
    const char *encoding = font->encoding ? font->encoding : font->codepage;
    buffer_printf(out, "encoding: %s%s\n", encoding ? encoding : "Unicode",
                  font->is_encoding_assumed ? " (assumed)" : "");
    field_number(out, "kerning_pairs", font->pair_count);
    buffer_append(out, document->details.bytes, document->details.size);
    view_write_compression(request, out);
}

const struct view view_font_text = {.write = write_text};
