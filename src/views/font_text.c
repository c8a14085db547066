/* font.txt: the font's metrics, then the rest of its header. */
#include "base/escape.h"
#include "views/view.h"

static void write_encoding(const struct font *font, struct buffer *out)
{
    const char *encoding = font->encoding ? font->encoding : font->codepage;
    field_begin(out, "encoding");
    escape_for_terminal(out, encoding ? encoding : "Unicode");
    buffer_append_string(out, font->is_encoding_assumed ? " (assumed)\n" : "\n");
}

/* What glyphfs has worked out, rather than read. */
static void write_findings(const struct font *font, struct buffer *out)
{
    static const char *const bases[] = {
        [BASIS_FILE] = "file",     [BASIS_FORMAT] = "format", [BASIS_SHAPES] = "shapes",
        [BASIS_OPTION] = "option", [BASIS_EDITS] = "edits",
    };
    field_text(out, "encoding_basis", bases[font->encoding_basis]);
    if (font->older_charmap) {
        field_text(out, "older_encoding", charmap_name(font->older_charmap));
        field_begin(out, "older_codes");
        for (size_t i = 0; i < font->leftovers.count; i++) {
            buffer_append_hex(out, font->leftovers.items[i].code, 4);
            buffer_append_char(out, i + 1 < font->leftovers.count ? ' ' : '\n');
        }
    }
    if (font->was_not_inspected)
        field_text(out, "fillers", "unknown");
    else if (font->filler_count > 0)
        field_number(out, "fillers", font->filler_count);
    if (font->is_hidden_ink_unknown)
        field_text(out, "hidden_ink", "unknown");
    else if (font->hidden_ink_count > 0)
        field_number(out, "hidden_ink", font->hidden_ink_count);
    field_text(out, "line_height_basis", font->is_line_height_estimated ? "glyphs" : NULL);
}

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
    write_encoding(font, out);
    field_number(out, "kerning_pairs", font->pair_count);
    buffer_append(out, document->details.bytes, document->details.size);
    write_findings(font, out);
    view_write_compression(request, out);
}

const struct view view_font_text = {.write = write_text};
