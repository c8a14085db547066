#include "views/glyph_name.h"

#include <ctype.h>
#include <stdlib.h>

#include "base/numbers.h"
#include "base/strings.h"

static const char uncoded_prefix[] = "index-";
static const char unused_prefix[] = "unused_";

void glyph_append_name(struct buffer *out, const struct glyph *glyph)
{
    if (glyph->code == NO_CODE) {
        buffer_append_string(out, uncoded_prefix);
        buffer_append_decimal(out, glyph->index, 4);
    } else {
        buffer_append_hex(out, glyph->code, 4);
    }
    if (glyph->repeat > 1) {
        buffer_append_char(out, '~');
        buffer_append_decimal(out, glyph->repeat, 1);
    }
}

/* Glyphs without a code sort after all that have one. */
static int64_t uncoded_number(const struct font *font)
{
    uint32_t coded_count = font_seek_code(font, NO_CODE);
    return (int64_t)max_u64(UINT16_MAX, coded_count ? font->glyphs[coded_count - 1].code : 0) + 1;
}

void glyph_append_preview_name(struct buffer *out, const struct font *font,
                               const struct glyph *glyph)
{
    buffer_append_decimal(out, glyph->code == NO_CODE ? uncoded_number(font) : glyph->code, 5);
    buffer_append_char(out, '_');
    glyph_append_name(out, glyph);
    if (glyph->unicode != NO_CHARACTER && unicode_is_letter_or_digit(glyph->unicode)) {
        buffer_append_char(out, '_');
        unicode_append(out, glyph->unicode);
    }
}

/* Some signs upset Windows or a shell, and a space or a mark would not be seen. */
static void append_sign(struct buffer *out, uint32_t character)
{
    static const char *const words[] = {
        ['"'] = "quote", ['%'] = "percent",  ['\''] = "apostrophe", ['*'] = "star",
        ['.'] = "dot",   ['/'] = "slash",    [':'] = "colon",       ['<'] = "less",
        ['>'] = "more",  ['?'] = "question", ['\\'] = "backslash",  ['`'] = "grave",
        ['|'] = "bar",
    };
    size_t start = out->size;
    buffer_append_char(out, '_');
    if (character < COUNT_OF(words) && words[character]) {
        buffer_append_string(out, words[character]);
    } else if (unicode_is_printable(character) && !unicode_is_invisible(character) &&
               !unicode_is_combining(character)) {
        unicode_append(out, character);
    } else {
        unicode_append_name(out, character);
        for (size_t i = start; i < out->size; i++)
            out->bytes[i] = out->bytes[i] == ' ' ? '-' : (uint8_t)tolower(out->bytes[i]);
    }
    if (out->size == start + 1)
        out->size = start;
}

void glyph_append_desktop_name(struct buffer *out, const struct font *font,
                               const struct glyph *glyph)
{
    if (glyph->is_filler || glyph_is_empty_slot(glyph))
        buffer_append_string(out, unused_prefix);
    glyph_append_preview_name(out, font, glyph);
    if (glyph->unicode != NO_CHARACTER && !unicode_is_letter_or_digit(glyph->unicode))
        append_sign(out, glyph->unicode);
}

const char *glyph_skip_long_prefix(const char *name)
{
    if (starts_with(name, unused_prefix))
        name += strlen(unused_prefix);
    size_t digits = strspn(name, "0123456789");
    return digits >= 5 && name[digits] == '_' ? name + digits + 1 : NULL;
}

void glyph_shorten_name(char *name)
{
    const char *code = glyph_skip_long_prefix(name);
    size_t size = code ? strcspn(code, "_") : 0;
    /* A copy such as `00065_0041_A (2)` must not pass for the glyph itself. */
    if (!code || strchr(code, ' '))
        return;
    memmove(name, code, size);
    name[size] = '\0';
}

uint32_t glyph_guess_position(const struct font *font, const char *text)
{
    char *end;
    uint32_t first;
    if (starts_with(text, uncoded_prefix))
        first = font_seek_uncoded(font, (uint32_t)strtoul(text + strlen(uncoded_prefix), &end, 10));
    else
        first = font_seek_code(font, (uint32_t)strtoul(text, &end, 16));
    return *end == '~' ? first + (uint32_t)strtoul(end + 1, NULL, 10) - 1 : first;
}
