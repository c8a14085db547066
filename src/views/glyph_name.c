#include "views/glyph_name.h"

#include <stdlib.h>

#include "base/numbers.h"

static const char uncoded_prefix[] = "index-";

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

uint32_t glyph_guess_position(const struct font *font, const char *text)
{
    char *end;
    uint32_t first;
    if (strncmp(text, uncoded_prefix, strlen(uncoded_prefix)) == 0)
        first = font_seek_uncoded(font, (uint32_t)strtoul(text + strlen(uncoded_prefix), &end, 10));
    else
        first = font_seek_code(font, (uint32_t)strtoul(text, &end, 16));
    return *end == '~' ? first + (uint32_t)strtoul(end + 1, NULL, 10) - 1 : first;
}
