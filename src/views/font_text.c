/* font.txt: the font's metrics, then the rest of its header. */
#include "base/escape.h"
#include "base/strings.h"
#include "views/keys.h"
#include "views/view.h"

/* What glyphfs has worked out rather than read. These depend on options and on where the font lay.
 */
enum finding {
    BASIS,
    OLDER_ENCODING,
    OLDER_CODES,
    FILLERS,
    HIDDEN_INK,
    LINE_HEIGHT_BASIS,
};

static const char *const findings[] = {
    [BASIS] = "encoding_basis",
    [OLDER_ENCODING] = "older_encoding",
    [OLDER_CODES] = "older_codes",
    [FILLERS] = "fillers",
    [HIDDEN_INK] = "hidden_ink",
    [LINE_HEIGHT_BASIS] = "line_height_basis",
    COMPRESSION_KEY,
    NULL,
};

bool font_key_is_derived(const char *name)
{
    return is_listed(name, findings);
}

static void write_encoding(const struct font *font, struct buffer *out)
{
    const char *encoding = font->encoding ? font->encoding : font->codepage;
    field_begin(out, "encoding");
    escape_for_terminal(out, encoding ? encoding : "Unicode");
    buffer_append_string(out, font->is_encoding_assumed ? " (assumed)\n" : "\n");
}

static void write_findings(const struct font *font, struct buffer *out)
{
    static const char *const bases[] = {
        [BASIS_FILE] = "file",     [BASIS_FORMAT] = "format", [BASIS_SHAPES] = "shapes",
        [BASIS_OPTION] = "option", [BASIS_EDITS] = "edits",
    };
    field_text(out, findings[BASIS], bases[font->encoding_basis]);
    if (font->older_charmap) {
        field_text(out, findings[OLDER_ENCODING], charmap_name(font->older_charmap));
        field_begin(out, findings[OLDER_CODES]);
        for (size_t i = 0; i < font->leftovers.count; i++) {
            buffer_append_hex(out, font->leftovers.items[i].code, 4);
            buffer_append_char(out, i + 1 < font->leftovers.count ? ' ' : '\n');
        }
    }
    if (font->was_not_inspected)
        field_text(out, findings[FILLERS], "unknown");
    else if (font->filler_count > 0)
        field_number(out, findings[FILLERS], font->filler_count);
    if (font->is_hidden_ink_unknown)
        field_text(out, findings[HIDDEN_INK], "unknown");
    else if (font->hidden_ink_count > 0)
        field_number(out, findings[HIDDEN_INK], font->hidden_ink_count);
    field_text(out, findings[LINE_HEIGHT_BASIS], font->is_line_height_estimated ? "glyphs" : NULL);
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
