#include "draft/drafter.h"

#include <limits.h>
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>

#include "base/escape.h"
#include "draft/built_letters.h"
#include "draft/ideographs.h"
#include "draft/letter.h"
#include "draft/marks/accents.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/rebuild/rebuild.h"
#include "text/ranges.h"

/* A game shapes no text, so marks and joining forms must meet their neighbours by metrics alone. */

/* A combining mark stands over the letter before it, which is taken to be as wide as n. */
static void set_over_last_letter(const struct font *font, struct glyph_change *mark)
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

/* An Arabic form's stroke must reach its neighbours. The next letter is on its left. */
static void close_joins(uint32_t character, bool keeps_advance, struct letter *letter)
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

/* From this likeness on, the font was probably made from that very face. */
static const double twin_likeness = 0.9;

bool drafter_open(struct drafter *drafter, struct glyph_reader *reader, struct face_cache *faces,
                  struct lender lender, const char *redrawn)
{
    *drafter = (struct drafter){
        .pool = {.error = reader->error},
        .marks = {.measures = &drafter->measures, .pool = &drafter->pool},
        .matcher = {.measures = &drafter->measures, .faces = faces, .pool = &drafter->pool},
    };
    bool ok = font_measurements_open(&drafter->measures, reader, &drafter->pool) &&
              style_learn(&drafter->style, &drafter->measures, &drafter->pool) &&
              borrowing_open(&drafter->borrowing, lender, &drafter->pool);
    drafter->measures.glyphs.avoided = redrawn;
    drafter->measures.glyphs.avoids_ascii = lender.document || face_cache_chosen(faces, 'H');
    return ok;
}

void drafter_close(struct drafter *drafter)
{
    borrowing_close(&drafter->borrowing);
    font_measurements_close(&drafter->measures);
    arena_free(&drafter->pool.arena);
}

static bool find_look_alike(const struct font_measurements *measures, struct pool *pool,
                            uint32_t character, struct letter *letter)
{
    uint32_t alikes[4];
    look_alikes_list(measures, character, alikes);
    return first_letter_from_font(&measures->glyphs, pool, alikes, letter);
}

/* Letters built from stems and bars suit only small, upright pixel fonts without serifs. */
static bool suits_the_grid(const struct font_measurements *measures, const struct match *match)
{
    const struct proportions *capital = &measures->cases[CASE_CAPITAL];
    double height = proportions_height(capital);
    if (!measures->glyphs.is_crisp)
        return false;
    if (!match || height < 9)
        return true;
    return match->likeness < twin_likeness && !font_has_serifs(measures) && capital->slant == 0 &&
           height <= 16;
}

/* A letter that has no marks, and that the font lacks. */
static bool make_plain(struct drafter *drafter, struct pool *pool, uint32_t character,
                       struct letter *letter)
{
    const struct font_measurements *measures = &drafter->measures;
    if (look_alikes_assemble(measures, pool, character, letter))
        return true;
    bool is_chosen = face_cache_chosen(drafter->matcher.faces, character);
    if (!is_chosen && look_alikes_turn(measures, pool, character, letter))
        return true;
    if (!is_chosen && unicode_is_wide(character) && wants_bitmap_ideographs(measures) &&
        take_bitmap_ideograph(measures, drafter->matcher.faces, pool, character, letter))
        return true;
    struct match match;
    bool has_match = matcher_find(&drafter->matcher, character, &match);
    if (!is_chosen && suits_the_grid(measures, has_match ? &match : NULL) &&
        grid_letter_build(measures, pool, character, letter))
        return true;
    return has_match && match_draw(measures, &match, pool, character, letter);
}

/* `is_redrawn` says that the font's own glyph for the character will not do. */
static bool make_letter(struct drafter *drafter, struct pool *pool, uint32_t character,
                        bool is_redrawn, struct letter *letter)
{
    const struct font_measurements *measures = &drafter->measures;
    if (!is_redrawn && letter_from_font(&measures->glyphs, pool, character, letter))
        return true;
    uint32_t wanted = character;
    if (measures->has_only_capitals)
        character = uc_toupper(character);
    if (character != wanted && letter_from_font(&measures->glyphs, pool, character, letter))
        return true;
    if (borrow_letter(&drafter->borrowing, measures, pool, character, letter))
        return true;
    struct match match;
    if (is_redrawn && face_cache_chosen(drafter->matcher.faces, character) &&
        matcher_find(&drafter->matcher, character, &match) &&
        match_draw(measures, &match, pool, character, letter))
        return true;
    if (find_look_alike(measures, pool, character, letter))
        return true;
    struct accented parts;
    if (!accents_find(character, &parts))
        return make_plain(drafter, pool, character, letter);
    if (!make_letter(drafter, pool, parts.base, is_avoided(&measures->glyphs, parts.base), letter))
        return false;
    accents_add(&drafter->marks, &parts, letter);
    return true;
}

/* A format that stores no advance takes it from the bitmap, which must hold the ink and fit the
 * cell. */
static int storable_advance(const struct font_measurements *measures, int advance, int ink_width)
{
    int spacing = INT_MAX;
    for (const struct sample *at = measures->glyphs.samples.items;
         at < measures->glyphs.samples.items + measures->glyphs.samples.count; at++)
        spacing = min_int(spacing, font_clamp_metric(at->glyph->advance) - at->glyph->width);
    int cell_width = measures->font->pixels.cell_width;
    if (cell_width > 0)
        advance = min_int(advance, cell_width + spacing);
    return max_int(advance, ink_width + spacing);
}

bool drafter_draw(struct drafter *drafter, uint32_t character, struct draft *draft)
{
    struct pool scratch = {.error = drafter->pool.error};
    struct letter letter;
    bool ok = make_letter(drafter, &scratch, character,
                          ranges_hold(drafter->measures.glyphs.avoided, character), &letter);
    if (ok) {
        if (!letter.is_copy) {
            letter_fit(&drafter->measures, unicode_is_wide(character), &letter);
            close_joins(character, drafter->measures.fixed_advance, &letter);
        }
        *draft = (struct draft){
            .character = character,
            .base = letter.base,
            .is_spaced_as_base = letter.base && letter.is_spaced_as_base,
            .donor = letter.donor,
            .lacks_mark = letter.lacks_mark,
            .lacks_bitmap = letter.method >= METHOD_BITMAP_FONT && !letter.is_exact &&
                            unicode_is_wide(character) && unicode_is_letter_or_digit(character) &&
                            wants_bitmap_ideographs(&drafter->measures) &&
                            !face_cache_chosen(drafter->matcher.faces, character),
            .method = letter.method,
            .face_name = letter.face_name,
        };
        ok = style_paint(&drafter->style, &letter, &scratch, &draft->glyph);
        int width = ok ? box_width(glyph_change_bounds(&draft->glyph)) : 0;
        if (drafter->measures.font->advance_follows_width && width > 0)
            draft->glyph.advance =
                storable_advance(&drafter->measures, draft->glyph.advance, width);
        if (width > 0 && unicode_is_combining(character) && !letter.is_copy &&
            letter.method != METHOD_BORROWED)
            set_over_last_letter(drafter->measures.font, &draft->glyph);
        /* A stroke may be too fine for the few levels that the font has. */
        ok = ok && (width > 0 || unicode_is_invisible(character));
        if (!ok)
            image_destroy(&draft->glyph.picture);
    }
    arena_free(&scratch.arena);
    return ok;
}

void draft_describe(const struct draft *draft, struct buffer *out)
{
    if (draft->face_name) {
        buffer_append_string(out,
                             draft->method == METHOD_OUTLINE_FONT ? "drawn from " : "taken from ");
        escape_for_terminal(out, draft->face_name);
    } else if (!draft->base) {
        buffer_append_string(out, "built to the font's measures");
    } else {
        buffer_append_string(out, draft->method == METHOD_SAME_SHAPE ? "the shape of "
                                  : draft->method == METHOD_BUILT    ? "built from "
                                                                     : "");
        unicode_append_quoted(out, draft->base->unicode);
    }
    if (draft->lacks_mark) {
        buffer_append_string(out, " with no room for its mark");
    } else if (draft->method == METHOD_DRAWN_MARK) {
        buffer_append_string(out, " with a drawn mark");
    } else if (draft->donor) {
        buffer_append_string(out, " with a mark from ");
        unicode_append_quoted(out, draft->donor);
    }
}
