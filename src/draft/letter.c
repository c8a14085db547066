#include "draft/letter.h"

#include <limits.h>
#include <math.h>

#include "draft/resize.h"
#include "text/ranges.h"

static struct letter copy_of(struct glyph_shape found)
{
    return (struct letter){.ink = found.ink,
                           .advance = found.advance,
                           .base = found.glyph,
                           .is_copy = true,
                           .is_spaced_as_base = true};
}

/* Japanese fonts space their Greek, like their Cyrillic, as widely as kana. */
static bool is_full_width(const struct font *font, uint32_t character)
{
    const struct glyph *glyph = font_find_character(font, character);
    const struct glyph *kana = font_find_character(font, U'あ');
    return glyph && kana && character >= U'Α' && !unicode_is_wide(character) &&
           glyph->advance >= kana->advance;
}

bool is_avoided(const struct glyph_shapes *glyphs, uint32_t character)
{
    const struct font *font = &glyphs->reader->document->font;
    if (!glyphs->avoided || font_has_edited_picture(font, font_code_for(font, character)))
        return false;
    if (ranges_hold(glyphs->avoided, character))
        return character >= 0x80 || glyphs->avoids_ascii;
    return is_full_width(font, character);
}

bool letter_from_font(const struct glyph_shapes *glyphs, struct pool *pool, uint32_t character,
                      struct letter *letter)
{
    struct glyph_shape found;
    bool is_found =
        !is_avoided(glyphs, character) && glyph_shapes_get(glyphs, pool, character, &found);
    if (is_found)
        *letter = copy_of(found);
    return is_found;
}

bool first_letter_from_font(const struct glyph_shapes *glyphs, struct pool *pool,
                            const char32_t *characters, struct letter *letter)
{
    for (struct letter found; *characters; characters++) {
        if (letter_from_font(glyphs, pool, *characters, &found) && !shape_is_empty(found.ink)) {
            *letter = found;
            return true;
        }
    }
    return false;
}

struct letter letter_space_out(const struct font_measurements *measures,
                               enum letter_case letter_case, struct shape ink)
{
    const struct proportions *model = &measures->cases[letter_case];
    struct span span = shape_span(ink, model->slant, model->baseline);
    int shift = (int)lround(model->left_space - span.from);
    return (struct letter){
        .ink = shape_move(ink, shift, 0),
        .advance = (int)lround(span.to + shift + model->right_space),
        .method = METHOD_BUILT,
    };
}

/* What lies below the baseline is shortened by itself, so that the letter stays on the line. */
static struct shape fit_rows(const struct font_measurements *measures, struct shape ink)
{
    const struct room *room = &measures->ink_room;
    bool is_crisp = measures->glyphs.is_crisp;
    int baseline = (int)lround(measures->cases[CASE_CAPITAL].baseline);
    struct box box = shape_bounds(ink);
    if (box.bottom > room->bottom && box.top < baseline && baseline < room->bottom) {
        struct shape tail = shape_rows(ink, baseline, INT_MAX);
        tail = resize_height(tail, room->bottom - baseline, is_crisp);
        ink = shape_join(shape_rows(ink, INT_MIN, baseline),
                         shape_move(tail, 0, room->bottom - box.bottom));
    } else if (box.bottom > room->bottom) {
        ink = shape_move(ink, 0, room->bottom - box.bottom);
    }
    box = shape_bounds(ink);
    if (box.top < room->top && box.bottom > room->top + box_height(box) / 2)
        return resize_height(ink, box.bottom - room->top, is_crisp);
    return shape_move(ink, 0, max_int(0, room->top - box.top));
}

int letter_widest(const struct font_measurements *measures, bool is_wide)
{
    const struct room *room = &measures->ink_room;
    int advance = measures->fixed_advance * (is_wide ? 2 : 1);
    return advance ? clamp_int(advance + room->overhang - room->left, 1, room->width) : room->width;
}

bool letter_place_exactly(const struct font_measurements *measures, bool is_wide, struct shape *ink)
{
    const struct room *room = &measures->ink_room;
    int cell_top = room->top - (measures->highest - measures->room.top);
    if (ink->height > room->bottom - cell_top || ink->width > letter_widest(measures, is_wide))
        return false;
    int top = min_int(max_int(ink->top, room->top), room->bottom - ink->height);
    *ink = shape_move(*ink, 0, top - ink->top);
    return true;
}

void letter_fit(const struct font_measurements *measures, bool is_wide, struct letter *letter)
{
    const struct room *room = &measures->ink_room;
    int fixed_advance = measures->fixed_advance * (is_wide ? 2 : 1);
    if (shape_is_empty(letter->ink))
        return;
    if (!letter->is_exact)
        letter->ink = fit_rows(measures, letter->ink);
    int excess = letter->ink.width - letter_widest(measures, is_wide);
    if (excess > 0) {
        int width = box_width(shape_bounds(letter->ink)) - excess;
        letter->ink = resize_width(letter->ink, width, measures->glyphs.is_crisp);
        letter->advance -= excess;
    }
    if (fixed_advance) {
        letter_shift(letter, (fixed_advance - letter->advance) / 2);
        letter->advance = fixed_advance;
    }
    int short_left = max_int(0, room->left - letter->ink.left);
    letter_shift(letter, short_left);
    int short_right = letter->ink.left + letter->ink.width - letter->advance - room->overhang;
    if (fixed_advance)
        letter_shift(letter, -max_int(0, short_right));
    else
        letter->advance = max_int(1, letter->advance + max_int(short_left, short_right));
    /* A BFN cannot start a cell to the right of the pen, so its cell bounds the left margin too. */
    int cell_width = measures->font->pixels.cell_width;
    int beyond = letter->ink.left + letter->ink.width + measures->backing.right - cell_width;
    if (cell_width > 0 && beyond > 0 && measures->has_cells_from_pen) {
        letter_shift(letter, -beyond);
        letter->advance = max_int(1, letter->advance - beyond);
    }
}
