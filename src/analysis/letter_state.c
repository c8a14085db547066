#include "analysis/letter_state.h"

#include <unictype.h>

static bool leaves_a_mark(struct glyph_reader *reader, const struct glyph *glyph)
{
    if (!glyph_has_pixels(glyph) || !font_has_pixels(&reader->document->font))
        return glyph_has_pixels(glyph);
    struct image bitmap;
    bool has_ink = !glyph_reader_load(reader, glyph, &bitmap);
    for (size_t y = 0; !has_ink && y < bitmap.shape.height; y++)
        for (size_t x = 0; x < bitmap.shape.width; x++)
            has_ink |= image_get(&bitmap, x, y).a > 0;
    image_destroy(&bitmap);
    return has_ink;
}

/* What lies at the character's code, when that is no letter of the font. */
static enum letter_state check_slot(const struct font *font, uint32_t character)
{
    const struct glyph *slot = font_find_code(font, font_code_for(font, character));
    if (!slot || slot->is_damaged)
        return LETTER_MISSING;
    if (slot->is_filler)
        return LETTER_FILLER;
    bool takes_no_room = unicode_is_invisible(character) && !uc_is_property_white_space(character);
    return takes_no_room ? LETTER_SHOWN : LETTER_BLANK;
}

enum letter_state font_check_letter(struct glyph_reader *reader, uint32_t character)
{
    const struct font *font = &reader->document->font;
    const struct glyph *glyph = font_find_character(font, character);
    if (!glyph)
        return check_slot(font, character);
    if (uc_is_property_white_space(character))
        return glyph->advance == 0 ? LETTER_BLANK : LETTER_SHOWN;
    bool is_shown = unicode_is_invisible(character) || leaves_a_mark(reader, glyph);
    return is_shown ? LETTER_SHOWN : LETTER_BLANK;
}

const char *letter_state_name(enum letter_state state)
{
    static const char *const names[] = {
        [LETTER_SHOWN] = "shown",
        [LETTER_MISSING] = "missing",
        [LETTER_BLANK] = "blank",
        [LETTER_FILLER] = "filler",
    };
    return names[state];
}
