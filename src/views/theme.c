#include "views/theme.h"

#include "views/canvas.h"

enum {
    /* The usual ground's lightness is 109. Ink must stand this far above it. */
    LEAST_LIGHT_INK = 150
};

static bool needs_light_ground(const struct ink_style *style)
{
    return style->backing != BACKING_LIGHTER &&
           colour_lightness(style->ink_colour) < LEAST_LIGHT_INK;
}

bool theme_choose(const struct glyph_reader *reader, enum tone ground, struct theme *theme)
{
    const struct rgba white = {255, 255, 255, 255};
    *theme = (struct theme){{
        [TONE_GROUND] = COLOUR_GROUND,
        [TONE_SHADE] = COLOUR_SHADE,
        [TONE_MARK] = COLOUR_MARK,
        [TONE_BASELINE] = COLOUR_BASELINE,
        [TONE_INK] = white,
        [TONE_MARGIN] = COLOUR_MARGIN,
        [TONE_LABEL] = COLOUR_LABEL,
        [TONE_TITLE] = white,
    }};
    /* White needs no look, unless its values are indices that may stand for fill and outline. */
    const struct font_pixels *pixels = &reader->document->font.pixels;
    if (ground == TONE_CLEAR || (pixels->is_alpha_only && pixels->colour_count < 3))
        return true;
    if (!ink_style_find(reader, &theme->ink))
        return false;
    if (needs_light_ground(&theme->ink)) {
        theme->tones[TONE_GROUND] = (struct rgba){0xE4, 0xE9, 0xEE, 255};
        theme->tones[TONE_SHADE] = (struct rgba){0xC8, 0xD0, 0xD8, 255};
        theme->tones[TONE_MARK] = (struct rgba){0x9C, 0xAA, 0xB8, 255};
        theme->tones[TONE_BASELINE] = (struct rgba){0xD0, 0xA8, 0x8C, 255};
        theme->tones[TONE_INK] = (struct rgba){0, 0, 0, 255};
    }
    return true;
}
