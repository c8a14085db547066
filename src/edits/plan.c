#include "edits/plan.h"

#include "edits/placement.h"

/* Whether the game can get at the glyph, so that a change to it means something. */
static bool check_reach(struct parsed_edits *parsed, const struct glyph_change *change,
                        struct place place)
{
    const struct font *font = parsed->font;
    if (change->code == NO_CODE)
        return log_error(parsed->log, place,
                         "no code leads to this glyph, so the game never draws it; name the file "
                         "after the code that it is to have");
    if (change->old && change->old->repeat > 1)
        return log_error(parsed->log, place,
                         "the font has this code twice, and only the first can be changed; edit "
                         "%04X instead",
                         change->code);
    if (!change->old && !font->is_encoding_assumed && font->charmap && change->code > UINT8_MAX &&
        font_character_at(font, change->code) == NO_CHARACTER)
        return log_error(parsed->log, place,
                         "%04X is no code of the font's encoding, %s; use the character's code in "
                         "that encoding, or give a spare code a `unicode` in its metrics",
                         change->code,
                         font->encoding ? font->encoding : charmap_name(font->charmap));
    return true;
}

/* Warns if a picture has grown past its advance, and the advance was left as it was. */
static void check_growth(struct parsed_edits *parsed, const struct glyph_change *change,
                         const struct change_origin *origin)
{
    const struct glyph *old = change->old;
    if (glyph_is_vacant(old) || origin->picture.cell || change->advance != old->advance ||
        change->width <= old->width)
        return;
    if (glyph_change_bounds(change).right > max_int(old->advance, old->left + old->width))
        log_warning(parsed->log, origin->picture,
                    "it is wider now, and reaches past its advance of %d; set `advance` in "
                    "metrics/%04X.txt if it should not touch the next letter",
                    old->advance, change->code);
}

static void check_source(struct parsed_edits *parsed, const struct glyph_edits *glyph,
                         const struct glyph_change *change, struct place place)
{
    bool is_cell = glyph->picture && glyph->picture->is_cell;
    const struct fact *fact = edits_fact(parsed, is_cell ? FACT_CELL : FACT_PICTURE, glyph->id);
    bool was_empty = is_cell && !fact &&
                     edits_fact(parsed, FACT_SHEET, (struct glyph_id){glyph->id.code & ~0xFFU});
    bool has_changed =
        was_empty ? change->old != NULL : edits_source_has_changed(parsed, fact, change->old);
    for (size_t i = 0; !fact && i < glyph->metrics_count; i++)
        has_changed |= edits_source_has_changed(parsed, glyph->metrics[i].fact, change->old);
    if (has_changed)
        log_warning(parsed->log, place,
                    "SOURCE has changed glyph %04X since this edit was begun; the edit is applied "
                    "over that",
                    change->code);
}

static bool is_real(const struct glyph_change *change)
{
    const struct glyph *old = change->old;
    return !old || change->has_new_pixels || change->left != old->left || change->top != old->top ||
           change->advance != old->advance;
}

static void add_change(struct plan *plan, struct parsed_edits *parsed, struct glyph_change *change,
                       const struct change_origin *origin)
{
    struct place place = origin->picture.folder ? origin->picture : origin->metrics;
    size_t count = plan->glyphs.count;
    bool needs_old_picture =
        !change->has_new_pixels && parsed->job->document->error.kind == ERROR_NONE;
    if (check_reach(parsed, change, place) &&
        (!needs_old_picture || glyph_reader_load(&parsed->pixels, change->old, &change->picture))) {
        check_growth(parsed, change, origin);
        array_push(&plan->glyphs, *change);
        array_push(&plan->origins, *origin);
        plan->added_count += change->has_new_pixels && glyph_is_vacant(change->old);
    }
    if (plan->glyphs.count == count)
        image_destroy(&change->picture);
}

/* Turns a glyph's picture in EDITS, from a file or from a cell, into new pixels. */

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

/*
 * Gives `change` the converted picture and its size, unless it equals the old glyph's. False if the
 * picture cannot be used.
 */
static bool picture_take(struct parsed_edits *parsed, const struct picture_edit *edit,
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

/* For a glyph with both a file and a cell: logs an error if they change it in different ways. */
static void picture_check_cell(struct parsed_edits *parsed, const struct picture_edit *cell,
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

static void plan_glyph(struct plan *plan, struct parsed_edits *parsed, struct glyph_edits *glyph)
{
    const struct glyph *old = glyph->id.old;
    if (glyph->picture && !glyph->picture->saved.image.pixels)
        return;
    if (!old && !glyph->picture) {
        log_error(
            parsed->log, glyph->metrics->place,
            "the font has no glyph %04X; add glyphs/%04X.png, which for a space is transparent",
            glyph->id.code, glyph->id.code);
        return;
    }
    const struct metrics_edit *renamed = placement_find_new(parsed, glyph, METRIC_UNICODE);
    if (renamed && glyph->id.code == NO_CODE) {
        check_reach(parsed, &(struct glyph_change){.code = NO_CODE}, renamed->place);
    } else if (renamed && !(old && old->repeat > 1)) {
        struct mapping mapping = {glyph->id.code, (uint32_t)renamed->values[METRIC_UNICODE]};
        array_push(&plan->overrides, mapping);
    }
    struct glyph_change change = {.code = glyph->id.code,
                                  .old = old,
                                  .width = old ? old->width : 0,
                                  .height = old ? old->height : 0};
    struct change_origin origin = {0};
    bool ok = !glyph->picture || picture_take(parsed, glyph->picture, &change, &origin);
    /* If the file in glyphs/ is unchanged, the sheet's cell is the edit. */
    if (ok && glyph->cell && !change.has_new_pixels) {
        glyph->picture = glyph->cell;
        glyph->cell = NULL;
        ok = picture_take(parsed, glyph->picture, &change, &origin);
    }
    if (!ok || !placement_settle(parsed, &plan->spacing, glyph, &change, &origin.metrics)) {
        image_destroy(&change.picture);
        return;
    }
    if (glyph->cell)
        picture_check_cell(parsed, glyph->cell, &change, glyph->picture->place);
    if (!is_real(&change))
        return;
    check_source(parsed, glyph, &change, origin.picture.folder ? origin.picture : origin.metrics);
    add_change(plan, parsed, &change, &origin);
}

/* Within a glyph, its own file comes before the table's rows. */
static int compare_metrics(const void *first, const void *second)
{
    const struct metrics_edit *a = first;
    const struct metrics_edit *b = second;
    int order = compare_glyph_ids(&a->id, &b->id);
    if (order == 0)
        order = compare_u64(a->place.line, b->place.line);
    return order ? order : strcmp(a->place.name, b->place.name);
}

static void plan_glyphs(struct plan *plan, struct parsed_edits *parsed)
{
    struct picture_edit *pictures = parsed->pictures.items;
    struct metrics_edit *metrics = parsed->metrics.items;
    size_t picture_count = parsed->pictures.count;
    size_t metrics_count = parsed->metrics.count;
    array_sort(&parsed->metrics, compare_metrics);
    size_t p = 0;
    size_t m = 0;
    while ((p < picture_count || m < metrics_count) && parsed->pixel_error.kind == ERROR_NONE) {
        bool has_picture = m == metrics_count ||
                           (p < picture_count && compare_glyph_ids(&pictures[p], &metrics[m]) <= 0);
        struct glyph_edits glyph = {.id = has_picture ? pictures[p].id : metrics[m].id,
                                    .picture = has_picture ? &pictures[p] : NULL,
                                    .metrics = m < metrics_count ? &metrics[m] : NULL};
        for (; m < metrics_count && compare_glyph_ids(&metrics[m], &glyph.id) == 0; m++)
            glyph.metrics_count++;
        if (has_picture && p + 1 < picture_count && pictures[p + 1].is_cell &&
            !pictures[p].is_cell && compare_glyph_ids(&pictures[p], &pictures[p + 1]) == 0)
            glyph.cell = &pictures[p + 1];
        /* Any other second picture of one glyph has been logged. */
        if (!has_picture || p == 0 || compare_glyph_ids(&pictures[p - 1], &pictures[p]) != 0)
            plan_glyph(plan, parsed, &glyph);
        if (has_picture)
            image_destroy(&pictures[p++].saved.image);
    }
}

/*
 * After a change of code page, codes that were not redrawn still show the old page's letters. This
 * maps them to no character.
 */
static void disown_old_letters(struct plan *plan, const struct parsed_edits *parsed)
{
    bool is_overridden[UINT8_MAX + 1] = {0};
    const struct mapping *overrides = plan->overrides.items;
    for (size_t i = 0; i < plan->overrides.count; i++)
        if (overrides[i].code <= UINT8_MAX)
            is_overridden[overrides[i].code] = true;
    for (uint32_t code = 0; code <= UINT8_MAX; code++) {
        struct mapping nothing = {code, NO_CHARACTER};
        if (!is_overridden[code] && !parsed->has_picture[code] &&
            font_find_code(parsed->font, code) &&
            charmap_character(parsed->moved_from, code) != edits_character_at(parsed, code))
            array_push(&plan->overrides, nothing);
    }
}

void plan_make(struct plan *plan, struct parsed_edits *parsed)
{
    static const struct glyph_change no_glyphs[1];
    plan_glyphs(plan, parsed);
    if (parsed->moved_from)
        disown_old_letters(plan, parsed);
    if (plan->glyphs.failed || plan->origins.failed || plan->overrides.failed)
        fail_memory(&parsed->pixel_error);
    plan->change = (struct font_change){
        /* Never NULL: writers add to this pointer, and even NULL + 0 is undefined. */
        .glyphs = plan->glyphs.items ? plan->glyphs.items : no_glyphs,
        .glyph_count = (uint32_t)plan->glyphs.count,
        .replaces_pairs = parsed->replaces_pairs,
        .pairs = parsed->pairs.items,
        .pair_count = parsed->replaces_pairs ? (uint32_t)parsed->pairs.count : 0,
        .sets_line_height = parsed->sets_line_height,
        .line_height = parsed->line_height,
    };
    memcpy(plan->change.header, parsed->header, sizeof parsed->header);
}

void plan_free(struct plan *plan)
{
    struct glyph_change *glyphs = plan->glyphs.items;
    for (size_t i = 0; i < plan->glyphs.count; i++)
        image_destroy(&glyphs[i].picture);
    array_free(&plan->glyphs);
    array_free(&plan->origins);
    array_free(&plan->overrides);
}

void plan_drop(struct plan *plan, const struct glyph_change *change)
{
    size_t at = (size_t)(change - plan->change.glyphs);
    size_t later = --plan->change.glyph_count - at;
    struct glyph_change *glyph = plan->glyphs.items + at;
    struct change_origin *origin = plan_origin(plan, change);
    image_destroy(&glyph->picture);
    memmove(glyph, glyph + 1, later * sizeof *glyph);
    memmove(origin, origin + 1, later * sizeof *origin);
    plan->glyphs.count--;
    plan->origins.count--;
}

struct change_origin *plan_origin(const struct plan *plan, const struct glyph_change *change)
{
    return plan->origins.items + (change - plan->change.glyphs);
}

struct place plan_place(const struct plan *plan, const struct glyph_change *change)
{
    const struct change_origin *origin = plan_origin(plan, change);
    return origin->picture.folder ? origin->picture : origin->metrics;
}
