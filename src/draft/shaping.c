#include "draft/shaping.h"

#include <uninorm.h>

#include "formats/rebuild/glyph_fitting.h"

void set_over_last_letter(const struct font *font, struct glyph_change *mark)
{
    const struct glyph *model = font_find_character(font, 'n');
    int advance = model ? font_clamp_metric(model->advance) : mark->advance;
    struct box box = glyph_change_bounds(mark);
    mark->left += min_int(-box.right, -(advance + box.left + box.right) / 2);
    mark->advance = 0;
}

/* Repeats the ink's column `from` up to, not including, column `to`. */
static struct shape extend_stroke(struct shape ink, int from, int to)
{
    struct box box = shape_bounds(ink);
    struct shape column = shape_cut(ink, (struct box){from, box.top, from + 1, box.bottom});
    int step = to > from ? 1 : -1;
    for (int x = from + step; to != from && x != to; x += step)
        ink = shape_join(ink, shape_move(column, x - from, 0));
    return ink;
}

void close_joins(uint32_t character, bool keeps_advance, struct letter *letter)
{
    int form;
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    if (uc_decomposition(character, &form, parts) < 0 || shape_is_empty(letter->ink))
        return;
    bool joins_right = form == UC_DECOMP_FINAL || form == UC_DECOMP_MEDIAL;
    bool joins_left = form == UC_DECOMP_INITIAL || form == UC_DECOMP_MEDIAL;
    struct box box = shape_bounds(letter->ink);
    if (keeps_advance && joins_right)
        letter->ink =
            extend_stroke(letter->ink, box.right - 1, max_int(box.right, letter->advance));
    if (keeps_advance && joins_left)
        letter->ink = extend_stroke(letter->ink, box.left, min_int(box.left, 0) - 1);
    if (!keeps_advance && joins_right)
        letter->advance = box.right;
    if (!keeps_advance && joins_left) {
        letter_shift(letter, -box.left);
        letter->advance -= box.left;
    }
}
