#include "draft/drafter.h"

#include <limits.h>
#include <unicase.h>
#include <unictype.h>

#include "base/escape.h"
#include "draft/look_alikes.h"
#include "draft/marks/accents.h"

/* From this likeness on, the font was probably made from that very face. */
static const double twin_likeness = 0.9;

bool drafter_open(struct drafter *drafter, struct glyph_reader *reader, struct shelf *shelf)
{
    *drafter = (struct drafter){
        .pool = {.error = reader->error},
        .marks = {.study = &drafter->study, .pool = &drafter->pool},
        .matcher = {.study = &drafter->study, .shelf = shelf, .pool = &drafter->pool},
    };
    return study_open(&drafter->study, reader, &drafter->pool) &&
           style_learn(&drafter->style, &drafter->study, &drafter->pool);
}

void drafter_close(struct drafter *drafter)
{
    study_close(&drafter->study);
    arena_free(&drafter->pool.arena);
}

static bool find_own(const struct study *study, struct pool *pool, uint32_t character,
                     struct letter *letter)
{
    if (own_letter(&study->own, pool, character, letter))
        return true;
    uint32_t alikes[4];
    look_alikes_list(study, character, alikes);
    return own_first_letter(&study->own, pool, alikes, letter);
}

/* Stems and bars make no serifs and no italics, and a large font's curves would be corners. */
static bool suits_the_grid(const struct study *study, const struct match *match)
{
    const struct proportions *capital = &study->cases[CASE_CAPITAL];
    double height = proportions_height(capital);
    if (!study->own.is_crisp)
        return false;
    if (!match || height < 9)
        return true;
    return match->likeness < twin_likeness && !study_has_serifs(study) && capital->slant == 0 &&
           height <= 16;
}

/* A letter that has no marks, and that the font lacks. */
static bool make_plain(struct drafter *drafter, struct pool *pool, uint32_t character,
                       struct letter *letter)
{
    const struct study *study = &drafter->study;
    if (look_alikes_assemble(study, pool, character, letter))
        return true;
    bool is_chosen = shelf_chosen(drafter->matcher.shelf, character);
    if (!is_chosen && look_alikes_turn(study, pool, character, letter))
        return true;
    struct match match;
    bool has_match = matcher_find(&drafter->matcher, character, &match);
    if (!is_chosen && suits_the_grid(study, has_match ? &match : NULL) &&
        grid_letter_build(study, pool, character, letter))
        return true;
    return has_match && match_draw(study, &match, pool, character, letter);
}

static bool make_letter(struct drafter *drafter, struct pool *pool, uint32_t character,
                        struct letter *letter)
{
    const struct study *study = &drafter->study;
    if (own_letter(&study->own, pool, character, letter))
        return true;
    if (study->has_only_capitals)
        character = uc_toupper(character);
    if (find_own(study, pool, character, letter))
        return true;
    struct accented parts;
    if (!accents_find(character, &parts))
        return make_plain(drafter, pool, character, letter);
    if (!make_letter(drafter, pool, parts.base, letter))
        return false;
    accents_add(&drafter->marks, &parts, letter);
    return true;
}

/* A format that stores no advance takes it from the bitmap, which must hold the ink and fit the
 * cell. */
static int storable_advance(const struct study *study, int advance, int ink_width)
{
    int spacing = INT_MAX;
    for (const struct sample *at = study->own.samples.items;
         at < study->own.samples.items + study->own.samples.count; at++)
        spacing = min_int(spacing, font_clamp_metric(at->glyph->advance) - at->glyph->width);
    int cell_width = study->font->pixels.cell_width;
    if (cell_width > 0)
        advance = min_int(advance, cell_width + spacing);
    return max_int(advance, ink_width + spacing);
}

bool drafter_draw(struct drafter *drafter, uint32_t character, struct draft *draft)
{
    struct pool scratch = {.error = drafter->pool.error};
    struct letter letter;
    bool ok = make_letter(drafter, &scratch, character, &letter);
    if (ok) {
        if (!letter.is_copy)
            study_fit(&drafter->study, unicode_is_wide(character), &letter);
        *draft = (struct draft){
            .character = character,
            .base = letter.base,
            .is_spaced_as_base = letter.base && letter.is_spaced_as_base,
            .donor = letter.donor,
            .lacks_mark = letter.lacks_mark,
            .method = letter.method,
            .face_name = letter.face_name,
        };
        ok = style_paint(&drafter->style, &letter, &scratch, &draft->glyph);
        int width = ok ? box_width(glyph_change_ink(&draft->glyph)) : 0;
        if (drafter->study.font->advance_follows_width && width > 0)
            draft->glyph.advance = storable_advance(&drafter->study, draft->glyph.advance, width);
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
    if (draft->method == METHOD_OUTLINE_FONT) {
        buffer_append_string(out, "drawn from ");
        escape_for_terminal(out, draft->face_name);
    } else if (!draft->base) {
        buffer_append_string(out, "built to the font's measures");
    } else {
        buffer_append_string(out, draft->method == METHOD_OWN     ? "the shape of "
                                  : draft->method == METHOD_BUILT ? "built from "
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
