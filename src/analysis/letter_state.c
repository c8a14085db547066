#include "analysis/letter_state.h"

#include <unictype.h>

bool glyph_leaves_a_mark(struct glyph_reader *reader, const struct glyph *glyph)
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
static enum letter_state check_slot(const struct font *font, uint32_t code, uint32_t character)
{
    const struct glyph *slot = font_find_code(font, code);
    if (!slot || slot->is_damaged)
        return LETTER_MISSING;
    if (slot->is_filler)
        return LETTER_FILLER;
    if (slot->unicode != character && glyph_has_pixels(slot))
        return LETTER_OTHER;
    bool takes_no_room = unicode_is_invisible(character) && !uc_is_property_white_space(character);
    return takes_no_room ? LETTER_SHOWN : LETTER_BLANK;
}

enum letter_state font_check_letter(struct glyph_reader *reader, uint32_t character)
{
    const struct font *font = &reader->document->font;
    const struct glyph *glyph = font_find_character(font, character);
    if (!glyph)
        return check_slot(font, font_code_for(font, character), character);
    if (uc_is_property_white_space(character))
        return glyph->advance == 0 ? LETTER_BLANK : LETTER_SHOWN;
    bool is_shown = unicode_is_invisible(character) || glyph_leaves_a_mark(reader, glyph);
    return is_shown ? LETTER_SHOWN : LETTER_BLANK;
}

void letter_check_open(struct letter_check *check, struct glyph_reader *reader)
{
    check->reader = reader;
    claims_judge(&check->claims, reader->document, reader->error);
}

static struct box bounds_of(struct glyph_reader *reader, const struct glyph *glyph)
{
    struct image bitmap;
    struct box box = {0};
    if (glyph_reader_load(reader, glyph, &bitmap))
        box = image_bounds(&bitmap, 0, 0);
    image_destroy(&bitmap);
    return box;
}

static bool is_ideograph(uint32_t character)
{
    return character != NO_CHARACTER && uc_is_property_ideographic(character);
}

/*
 * Whether a `unicode` line has reassigned an ideograph's code without a redrawing. The sign is that
 * the glyph is still nearly as large as the font's other ideographs.
 */
static bool is_still_an_ideograph(struct glyph_reader *reader, const struct glyph *glyph)
{
    const struct font *font = &reader->document->font;
    if (unicode_is_wide(glyph->unicode) || !font->charmap || !font_has_pixels(font) ||
        !is_ideograph(charmap_character(font->charmap, glyph->code)) ||
        font_has_edited_picture(font, glyph->code))
        return false;
    const struct glyph *model = font->glyphs + font->glyph_count;
    while (model > font->glyphs &&
           !(is_ideograph(model[-1].unicode) && glyph_has_pixels(model - 1)))
        model--;
    if (model == font->glyphs)
        return false;
    struct box square = bounds_of(reader, model - 1);
    struct box own = bounds_of(reader, glyph);
    return 5 * box_width(own) >= 4 * box_width(square) &&
           5 * box_height(own) >= 4 * box_height(square);
}

uint32_t code_in_named_page(const struct font *font, uint32_t character)
{
    bool is_named = font->encoding_basis == BASIS_OPTION || font->encoding_basis == BASIS_EDITS;
    const struct glyph *glyph = font_find_character(font, character);
    if (!is_named || !font->codepage || !glyph || glyph->code != character ||
        character <= UINT8_MAX || mapping_list_find(font->overrides, glyph->code))
        return NO_CODE;
    uint32_t code = charmap_code(font->charmap, character);
    return code <= UINT8_MAX ? code : NO_CODE;
}

enum letter_state letter_check(const struct letter_check *check, uint32_t character)
{
    const struct font *font = &check->reader->document->font;
    const struct glyph *glyph = font_find_character(font, character);
    enum letter_state state = font_check_letter(check->reader, character);
    if (state != LETTER_SHOWN || !glyph)
        return state;
    if (glyph->code < BITMASK_COUNT)
        return check->claims.at[glyph->code] == CLAIM_FALSE ? LETTER_OTHER : state;
    uint32_t code = code_in_named_page(font, character);
    if (code != NO_CODE)
        return check_slot(font, code, character);
    return is_still_an_ideograph(check->reader, glyph) ? LETTER_OTHER : state;
}

bool letter_is_doubtful(const struct letter_check *check, uint32_t character)
{
    const struct glyph *glyph = font_find_character(&check->reader->document->font, character);
    return glyph && glyph->code < BITMASK_COUNT && check->claims.at[glyph->code] == CLAIM_DOUBTFUL;
}

const char *letter_state_name(enum letter_state state)
{
    static const char *const names[] = {
        [LETTER_SHOWN] = "shown",   [LETTER_MISSING] = "missing",    [LETTER_BLANK] = "blank",
        [LETTER_FILLER] = "filler", [LETTER_OTHER] = "other letter",
    };
    return names[state];
}

bool letter_is_sound(const struct letter_check *check, uint32_t character)
{
    return letter_check(check, character) == LETTER_SHOWN &&
           (check->claims.is_redrawn || !letter_is_doubtful(check, character));
}

bool letter_is_proven(const struct letter_check *check, uint32_t character)
{
    const struct glyph *glyph = font_find_character(&check->reader->document->font, character);
    return letter_is_sound(check, character) &&
           !(glyph && glyph->code < BITMASK_COUNT && check->claims.is_unproven[glyph->code]);
}
