/* metrics.tsv and metrics/0041.txt: the same values, as a table and for one glyph. */
#include "views/glyph_name.h"
#include "views/keys.h"
#include "views/view.h"

int glyph_metric(const struct glyph *glyph, enum metric metric)
{
    const int values[METRIC_COUNT] = {
        [METRIC_LEFT] = glyph->left,       [METRIC_TOP] = glyph->top,
        [METRIC_ADVANCE] = glyph->advance, [METRIC_WIDTH] = glyph->width,
        [METRIC_HEIGHT] = glyph->height,   [METRIC_UNICODE] = (int)glyph->unicode,
    };
    return values[metric];
}

/* Defines the `append` of a key: the value is written by `statement`, if `condition` holds. */
#define VALUE(function, condition, statement)                                                      \
    static void function(struct buffer *out, const struct document *document,                      \
                         const struct glyph *glyph, const struct glyph_key *key)                   \
    {                                                                                              \
        (void)document;                                                                            \
        (void)key;                                                                                 \
        if (condition)                                                                             \
            (statement);                                                                           \
    }

static void append_unicode(struct buffer *out, uint32_t character)
{
    buffer_append_string(out, "U+");
    buffer_append_hex(out, character, 4);
}

static bool is_in_sheet(const struct document *document, const struct glyph *glyph)
{
    return document->font.sheet_key && !glyph->is_blank;
}

static bool has_corner(const struct document *document, const struct glyph *glyph)
{
    return is_in_sheet(document, glyph) && font_has_pixels(&document->font);
}

static bool has_offset(const struct document *document, const struct glyph *glyph)
{
    return !is_in_sheet(document, glyph) && document->font.pixels.glyph_texture.format &&
           glyph_has_pixels(glyph) && !document->unpacked_glyphs;
}

VALUE(code, true, glyph_append_name(out, glyph))
VALUE(decimal, glyph->code != NO_CODE, buffer_append_decimal(out, glyph->code, 1))
VALUE(unicode, glyph->unicode != NO_CHARACTER, append_unicode(out, glyph->unicode))
VALUE(character, glyph->unicode != NO_CHARACTER, unicode_append_quoted(out, glyph->unicode))
VALUE(character_name, glyph->unicode != NO_CHARACTER, unicode_append_name(out, glyph->unicode))
VALUE(number, true, buffer_append_decimal(out, glyph_metric(glyph, key->metric), 1))
VALUE(position, true, buffer_append_decimal(out, glyph->index, 1))
VALUE(sheet, is_in_sheet(document, glyph) && strcmp(document->font.sheet_key, key->name) == 0,
      buffer_append_decimal(out, glyph->sheet, 1))
VALUE(sheet_x, has_corner(document, glyph), buffer_append_decimal(out, glyph->x, 1))
VALUE(sheet_y, has_corner(document, glyph), buffer_append_decimal(out, glyph->y, 1))
VALUE(offset, has_offset(document, glyph), buffer_append_decimal(out, glyph->offset, 1))
VALUE(hidden_ink, glyph->hidden_ink > 0, buffer_append_decimal(out, glyph->hidden_ink, 1))
VALUE(damaged, glyph->is_damaged, buffer_append_string(out, "yes"))
VALUE(filler, glyph->is_filler, buffer_append_string(out, "yes"))
VALUE(unreachable, glyph->is_unreachable, buffer_append_string(out, "yes"))

#define IN_BOTH .is_in_table = true, .is_in_file = true

const struct glyph_key glyph_keys[] = {
    {"code", KEY_NAMES, code, IN_BOTH},
    {"unicode", KEY_SETS, unicode, IN_BOTH, METRIC_UNICODE},
    {"char", KEY_DERIVED, character, IN_BOTH},
    {"width", KEY_SETS, number, IN_BOTH, METRIC_WIDTH},
    {"height", KEY_SETS, number, IN_BOTH, METRIC_HEIGHT},
    {"left", KEY_SETS, number, IN_BOTH, METRIC_LEFT},
    {"top", KEY_SETS, number, IN_BOTH, METRIC_TOP},
    {"advance", KEY_SETS, number, IN_BOTH, METRIC_ADVANCE},
    {"name", KEY_DERIVED, character_name, IN_BOTH},
    {"decimal", KEY_NAMES, decimal, .is_in_table = true},
    {"index", KEY_STORAGE, position, .is_in_file = true},
    {"sheet", KEY_STORAGE, sheet, .is_in_file = true},
    {"layer", KEY_STORAGE, sheet, .is_in_file = true},
    {"x", KEY_STORAGE, sheet_x, .is_in_file = true},
    {"y", KEY_STORAGE, sheet_y, .is_in_file = true},
    {"offset", KEY_STORAGE, offset, .is_in_file = true},
    {"hidden_ink", KEY_DERIVED, hidden_ink, .is_in_file = true},
    {"damaged", KEY_DERIVED, damaged, .is_in_file = true},
    {"filler", KEY_DERIVED, filler, .is_in_file = true},
    {"unreachable", KEY_DERIVED, unreachable, .is_in_file = true},
    {NULL},
};

const struct glyph_key *glyph_key_named(const char *name)
{
    const struct glyph_key *key = glyph_keys;
    while (key->name && strcmp(key->name, name) != 0)
        key++;
    return key->name ? key : NULL;
}

const char *metric_name(enum metric metric)
{
    const struct glyph_key *key = glyph_keys;
    while (key->role != KEY_SETS || key->metric != metric)
        key++;
    return key->name;
}

/* The header, if `glyph` is NULL. */
static void write_row(const struct document *document, const struct glyph *glyph,
                      struct buffer *out)
{
    for (const struct glyph_key *key = glyph_keys; key->name; key++) {
        if (!key->is_in_table)
            continue;
        if (key > glyph_keys)
            buffer_append_char(out, '\t');
        if (glyph)
            key->append(out, document, glyph, key);
        else
            buffer_append_string(out, key->name);
    }
    buffer_append_char(out, '\n');
}

static void write_table(struct view_request *request, struct buffer *out)
{
    const struct font *font = &request->document->font;
    write_row(request->document, NULL, out);
    for (uint32_t i = 0; i < font->glyph_count; i++)
        write_row(request->document, &font->glyphs[i], out);
}

static void write_text(struct view_request *request, struct buffer *out)
{
    const struct glyph *glyph = &request->document->font.glyphs[request->index];
    for (const struct glyph_key *key = glyph_keys; key->name; key++) {
        if (!key->is_in_file)
            continue;
        size_t line_start = out->size;
        field_begin(out, key->name);
        size_t value_start = out->size;
        key->append(out, request->document, glyph, key);
        if (out->size == value_start)
            out->size = line_start;
        else
            buffer_append_char(out, '\n');
    }
}

const struct view view_metrics_table = {.write = write_table};
const struct view view_metrics_text = {.write = write_text};
