/* Packs a font's exported glyphs onto pages of one size, in rows and in Unicode order. */
#include "model/font.h"

#include "base/numbers.h"

/* The gap keeps a filtered glyph from picking up its neighbour. */
enum {
    GAP = 1,
    SMALLEST_PAGE = 64,
    USUAL_PAGE = 1024
};

static uint32_t power_of_two_from(uint32_t value)
{
    uint32_t power = 1;
    while (power < value)
        power *= 2;
    return power;
}

/* Returns the height used on the last page. */
static uint32_t pack(struct font *font, uint32_t side)
{
    uint32_t page = 0;
    uint32_t x = 0;
    uint32_t y = 0;
    uint32_t bottom = 0;
    for (struct exported_glyph *place = font->exported;
         place < font->exported + font->exported_count; place++) {
        const struct glyph *glyph = &font->glyphs[place->glyph];
        uint32_t width = glyph_has_pixels(glyph) ? (uint32_t)glyph->width + GAP : 0;
        uint32_t height = glyph_has_pixels(glyph) ? (uint32_t)glyph->height + GAP : 0;
        if (x + width > side) {
            x = 0;
            y = bottom;
        }
        if (y + height > side) {
            page++;
            x = y = bottom = 0;
        }
        *place = (struct exported_glyph){place->glyph, page, width ? (uint16_t)x : 0,
                                         width ? (uint16_t)y : 0};
        x += width;
        bottom = (uint32_t)max_u64(bottom, y + height);
    }
    font->page_count = page + 1;
    return bottom;
}

void font_plan_pages(struct font *font)
{
    int longest = SMALLEST_PAGE;
    for (uint32_t i = 0; i < font->exported_count; i++) {
        const struct glyph *glyph = &font->glyphs[font->exported[i].glyph];
        if (glyph_has_pixels(glyph))
            longest = max_int(longest, max_int(glyph->width, glyph->height) + GAP);
    }
    uint32_t side = power_of_two_from((uint32_t)longest);
    uint32_t used = pack(font, side);
    while (font->page_count > 1 && side < USUAL_PAGE) {
        side *= 2;
        used = pack(font, side);
    }
    font->page_width = side;
    font->page_height = font->page_count > 1 ? side : power_of_two_from(used);
}
