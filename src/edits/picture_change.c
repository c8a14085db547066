#include "edits/picture_change.h"

#include "edits/placement.h"

enum {
    /* A sheet from a mount with --edits has been through the format's rounding. */
    STORING_ERROR = 40,
    MOST_FACTOR = 32
};

/* Loads the old glyph into `own`. For a cell, it gets the frame of the cell's picture. */
static bool load_old(struct parsed_edits *parsed, const struct picture_edit *edit,
                     struct image *own)
{
    struct glyph_change old = {.left = glyph_box(edit->id.old).left,
                               .top = glyph_box(edit->id.old).top,
                               .width = edit->id.old->width,
                               .height = edit->id.old->height};
    if (!edit->is_cell)
        return glyph_reader_load(&parsed->pixels, edit->id.old, own);
    bool ok = glyph_reader_load(&parsed->pixels, edit->id.old, &old.picture) &&
              glyph_change_frame(&old, image_box(&edit->saved.image, edit->left, edit->top), own,
                                 &parsed->pixel_error);
    image_destroy(&old.picture);
    return ok;
}

static bool check_ground(struct parsed_edits *parsed, const struct picture_edit *edit,
                         enum ground_kind ground, const struct image *picture)
{
    if (ground == GROUND_UNCLEAR)
        return log_error(parsed->log, edit->place,
                         "it has no transparency, and it is unclear which colour is its ground; "
                         "save it with an alpha channel");
    if (ground == GROUND_IS_INK)
        return log_error(parsed->log, edit->place,
                         "it was flattened on a colour that the glyph has too, which would be "
                         "lost; save it with an alpha channel, also to erase a glyph");
    uint32_t character = edits_character_at(parsed, edit->id.code);
    bool is_letter = unicode_is_printable(character) && !unicode_is_invisible(character);
    if (ground == GROUND_FOUND && is_letter && !edit->id.old &&
        box_width(image_bounds(picture, 0, 0)) == 0)
        return log_error(
            parsed->log, edit->place,
            "it is all of one colour, so the letter would be blank; save it with an alpha channel");
    return true;
}

/* Warns of a picture that seems exported enlarged, unless font.txt sets a new line height. */
static void check_scale(struct parsed_edits *parsed, const struct picture_edit *edit)
{
    const struct image *image = &edit->saved.image;
    const struct font *font = parsed->font;
    uint32_t usual = (uint32_t)max_int(font->line_height, font->frame_bottom - font->frame_top);
    bool is_oversize = 2 * image->shape.height >= 3 * usual;
    if (parsed->sets_line_height || edit->is_cell)
        return;
    for (uint32_t factor = MOST_FACTOR; factor > 1; factor--) {
        bool is_multiple = edit->id.old &&
                           (int)image->shape.height == (int)factor * edit->id.old->height &&
                           (int)image->shape.width == (int)factor * edit->id.old->width;
        if ((is_multiple || (is_oversize && image->shape.height / factor <= usual &&
                             2 * image->shape.height / factor >= usual)) &&
            image_is_enlarged(image, factor)) {
            log_warning(parsed->log, edit->place,
                        "it seems to be saved at %u times its size, and is built at that scale; "
                        "save it at its true size",
                        factor);
            return;
        }
    }
    if (image->shape.height >= 2 * usual && usual > 1)
        log_warning(parsed->log, edit->place,
                    "it is %u times as tall as the font; check the scale at which it was saved",
                    image->shape.height / usual);
}

bool picture_take(struct parsed_edits *parsed, const struct picture_edit *edit,
                  struct glyph_change *change, struct change_origin *origin)
{
    struct image own = {0};
    struct conversion_outcome outcome = {0};
    bool has_own = change->old && !change->old->is_damaged;
    bool ok = (!has_own || load_old(parsed, edit, &own)) &&
              colours_convert(&parsed->colours, &edit->saved, edit->look, has_own ? &own : NULL,
                              &change->picture, &outcome) &&
              check_ground(parsed, edit, outcome.ground, &change->picture);
    bool is_indexed = own.shape.layout == LAYOUT_INDEXED;
    bool is_same =
        outcome.ground == GROUND_UNDER_OLD ||
        (ok && has_own &&
         (is_indexed ? pictures_share_indices : pictures_look_alike)(&change->picture, &own));
    image_destroy(&own);
    if (ok && outcome.guessed_tint.a > 0 && !parsed->has_guessed_tint) {
        parsed->has_guessed_tint = true;
        log_warning(
            parsed->log, edit->place,
            "the font cannot hold its colours, so it is read as if tinted with --ink %02X%02X%02X",
            outcome.guessed_tint.r, outcome.guessed_tint.g, outcome.guessed_tint.b);
    }
    if (ok && !is_same) {
        check_scale(parsed, edit);
        change->has_new_pixels = true;
        change->width = (int)change->picture.shape.width;
        change->height = (int)change->picture.shape.height;
        origin->picture = edit->place;
        origin->is_approximated = outcome.is_approximated;
        return true;
    }
    image_destroy(&change->picture);
    if (ok && outcome.is_approximated && outcome.ground != GROUND_UNDER_OLD)
        log_warning(
            parsed->log, edit->place,
            "in the font's colours it is the old picture; paint with colours that the font has");
    return ok;
}

static struct rgba pixel_at(const struct glyph_change *change, int x, int y)
{
    bool is_inside = box_holds(image_box(&change->picture, change->left, change->top),
                               (struct box){x, y, x + 1, y + 1});
    return is_inside
               ? image_get(&change->picture, (size_t)(x - change->left), (size_t)(y - change->top))
               : (struct rgba){0};
}

void picture_check_cell(struct parsed_edits *parsed, const struct picture_edit *cell,
                        const struct glyph_change *change, struct place file)
{
    struct glyph_change painted = {.old = change->old, .left = cell->left, .top = cell->top};
    if (!picture_take(parsed, cell, &painted, &(struct change_origin){0}) ||
        !painted.has_new_pixels)
        return;
    int tolerance = painted.picture.shape.layout == LAYOUT_INDEXED ? 0 : STORING_ERROR;
    struct box box = box_join(glyph_change_bounds(&painted), glyph_change_bounds(change));
    bool agrees = true;
    for (int y = box.top; agrees && y < box.bottom; y++)
        for (int x = box.left; agrees && x < box.right; x++)
            agrees = colour_distance(pixel_at(&painted, x, y), pixel_at(change, x, y)) <= tolerance;
    image_destroy(&painted.picture);
    if (!agrees)
        log_error(parsed->log, cell->place,
                  "glyphs/%s changes this glyph in another way; remove that file to keep the cell",
                  file.name);
}
