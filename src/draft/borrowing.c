#include "draft/borrowing.h"

#include <math.h>

#include "draft/resize.h"

bool borrowing_open(struct borrowing *borrowing, struct lender lender, struct pool *pool)
{
    *borrowing = (struct borrowing){lender, {lender.document, lender.cache, pool->error}};
    return !lender.document ||
           font_measurements_open(&borrowing->measures, &borrowing->reader, pool);
}

void borrowing_close(struct borrowing *borrowing)
{
    font_measurements_close(&borrowing->measures);
    glyph_reader_close(&borrowing->reader);
}

double borrowing_scale(const struct borrowing *borrowing, const struct font_measurements *measures)
{
    double from = proportions_height(&borrowing->measures.cases[CASE_CAPITAL]);
    double to = proportions_height(&measures->cases[CASE_CAPITAL]);
    /* Its small letters may fit where its capitals do not, but must keep to their size. */
    bool fits = from <= measures->cases[CASE_CAPITAL].baseline - measures->room.top;
    return fits || fabs(from - to) < 0.75 ? 1 : to / fmax(1, from);
}

static int scaled(double length, double scale)
{
    return (int)lround(length * scale);
}

/* `ink` has its baseline at 0. Pixel art loses or repeats whole rows and columns. */
static struct shape scale_ink(struct shape ink, double scale, bool is_pixel_art)
{
    struct box from = shape_bounds(ink);
    struct box to = {scaled(from.left, scale), scaled(from.top, scale), 0,
                     scaled(from.bottom, scale)};
    to.right = to.left + max_int(1, scaled(box_width(from), scale));
    to.top = min_int(to.top, to.bottom - 1);
    if (!is_pixel_art)
        return resize_smoothly(ink, from, to);
    ink = resize_width(resize_height(ink, box_height(to), true), box_width(to), true);
    return shape_move(ink, to.left - from.left, to.bottom - from.bottom);
}

/* From a baseline at 0 onto the font's line. A pixel font gets no greys. */
static struct shape put_on_line(const struct font_measurements *measures, struct shape ink)
{
    if (measures->glyphs.is_crisp && !shape_is_empty(ink))
        ink = shape_sharpen(ink);
    return shape_move(ink, measures->backing.left,
                      (int)lround(measures->cases[CASE_CAPITAL].baseline));
}

bool borrow_letter(const struct borrowing *borrowing, const struct font_measurements *measures,
                   struct pool *pool, uint32_t character, struct letter *letter)
{
    const struct font_measurements *from = &borrowing->measures;
    struct glyph_shape found;
    if (!borrowing->lender.document || !glyph_shapes_get(&from->glyphs, pool, character, &found))
        return false;
    /* The lender's palette indices mean nothing in this font. */
    for (int i = 0; i < found.ink.width * found.ink.height; i++)
        found.ink.cells[i].index = 0;
    double scale = borrowing_scale(borrowing, measures);
    struct shape ink = shape_move(found.ink, -from->backing.left,
                                  -(int)lround(from->cases[CASE_CAPITAL].baseline));
    bool is_wide = unicode_is_wide(character);
    struct shape exact = put_on_line(measures, ink);
    bool is_exact = (scale == 1 || is_wide) && letter_place_exactly(measures, is_wide, &exact);
    scale = is_exact ? 1 : scale;
    if (scale != 1 && !shape_is_empty(ink))
        ink =
            scale_ink(ink, scale, from->glyphs.is_crisp && measures->glyphs.is_crisp && scale < 2);
    /* Each font's spacing allows for its own outline or shadow. */
    int bare_advance = found.advance - from->backing.left - from->backing.right;
    int margins = measures->backing.left + measures->backing.right;
    *letter = (struct letter){
        .ink = is_exact ? exact : put_on_line(measures, ink),
        .is_exact = is_exact,
        .advance = found.advance == 0 ? 0 : max_int(1, scaled(bare_advance, scale) + margins),
        .method = METHOD_BORROWED,
        .face_name = borrowing->lender.name,
    };
    return true;
}
