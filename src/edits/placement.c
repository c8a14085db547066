#include "edits/placement.h"

#include <stdlib.h>

static bool is_new(const struct parsed_edits *parsed, const struct metrics_edit *edit,
                   enum metric metric)
{
    const struct glyph *old = edit->id.old;
    if (!edit->gives[metric] || (old && edit->values[metric] == glyph_metric(old, metric)))
        return false;
    /* A `unicode` line on a filler is an edit: it says that the glyph is a real letter. */
    return metric != METRIC_UNICODE || (old && old->is_filler && !parsed->forces_map) ||
           (uint32_t)edit->values[metric] != edits_character_at(parsed, edit->id.code);
}

const struct metrics_edit *placement_find_new(struct parsed_edits *parsed,
                                              const struct glyph_edits *glyph, enum metric metric)
{
    const struct metrics_edit *found = NULL;
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_edit *edit = &glyph->metrics[i];
        if (!is_new(parsed, edit, metric))
            continue;
        if (found && found->values[metric] != edit->values[metric]) {
            const char *folder = found->place.line ? "" : "metrics/";
            log_error(parsed->log, edit->place,
                      "%s%s gives glyph %04X another new %s; make them agree, or remove one",
                      folder, found->place.name, glyph->id.code, metric_name(metric));
        } else if (metric != METRIC_UNICODE && abs(edit->values[metric]) > LIMIT_METRIC) {
            log_error(parsed->log, edit->place, "%s is beyond the limit of %d", metric_name(metric),
                      LIMIT_METRIC);
        } else {
            found = edit;
        }
    }
    return found;
}

static bool differs(const struct metrics_edit *edit, enum metric metric, int value)
{
    return edit->gives[metric] && edit->values[metric] != value;
}

/*
 * Whether a file pins the metric to its old value. One that states another size than the new
 * picture's was written for the old picture, and does not count.
 */
static bool is_held(const struct glyph_edits *glyph, const struct glyph_change *change,
                    enum metric metric)
{
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_edit *edit = &glyph->metrics[i];
        if (edit->gives[metric] && !differs(edit, METRIC_WIDTH, change->width) &&
            !differs(edit, METRIC_HEIGHT, change->height))
            return true;
    }
    return false;
}

/* Gives the change the metrics that it has if no file sets them. */
static bool place_by_default(struct parsed_edits *parsed, struct spacing *spacing,
                             struct glyph_change *change)
{
    const struct glyph *old = change->old;
    bool has_old_size = old && old->width == change->width && old->height == change->height;
    struct glyph placed = {.width = change->width};
    if (!old || (glyph_is_vacant(old) && !has_old_size)) {
        if (!spacing_place(spacing, &parsed->pixels, edits_character_at(parsed, change->code),
                           &change->picture, &placed))
            return false;
        old = &placed;
    }
    change->left = old->left;
    change->top = old->top;
    change->advance = old->advance;
    if (parsed->font->advance_follows_width)
        change->advance += change->width - old->width;
    return true;
}

static void check_size(struct parsed_edits *parsed, const struct glyph_edits *glyph,
                       const struct glyph_change *change)
{
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_edit *edit = &glyph->metrics[i];
        bool sets_width = is_new(parsed, edit, METRIC_WIDTH) &&
                          max_int(1, edit->values[METRIC_WIDTH]) != change->width;
        bool sets_height = is_new(parsed, edit, METRIC_HEIGHT) &&
                           max_int(1, edit->values[METRIC_HEIGHT]) != change->height;
        const char *key = sets_width ? "width" : "height";
        if ((sets_width || sets_height) && change->has_new_pixels)
            log_warning(parsed->log, edit->place, "its %s is not the picture's, which counts", key);
        else if (sets_width || sets_height)
            log_error(parsed->log, edit->place,
                      "%s cannot be set, as a glyph's size is its picture's; resize the picture",
                      key);
    }
}

static void take_metrics(struct parsed_edits *parsed, const struct glyph_edits *glyph,
                         struct glyph_change *change, struct place *from)
{
    int *const values[] = {[METRIC_LEFT] = &change->left,
                           [METRIC_TOP] = &change->top,
                           [METRIC_ADVANCE] = &change->advance};
    int usual_left = change->left;
    for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++) {
        const struct metrics_edit *edit = placement_find_new(parsed, glyph, metric);
        if (edit) {
            *values[metric] = edit->values[metric];
            *from = edit->place;
        } else if (change->old && is_held(glyph, change, metric)) {
            *values[metric] = glyph_metric(change->old, metric);
        } else if (metric == METRIC_ADVANCE && !change->old &&
                   !parsed->font->advance_follows_width) {
            change->advance = max_int(1, change->advance + change->left - usual_left);
        }
    }
}

/*
 * Whether a file or row pins the advance. One that also gives the width is taken for the output of
 * `extract`, which only repeats the old value.
 */
static bool holds_advance(const struct glyph_edits *glyph)
{
    for (size_t i = 0; i < glyph->metrics_count; i++)
        if (glyph->metrics[i].gives[METRIC_ADVANCE] && !glyph->metrics[i].gives[METRIC_WIDTH])
            return true;
    return false;
}

/* In a cell the ink stands where it is painted, and the advance follows its right edge. */
static bool place_cell(struct parsed_edits *parsed, struct spacing *spacing,
                       const struct glyph_edits *glyph, struct glyph_change *change,
                       struct place *from)
{
    const struct glyph *old = change->old;
    const struct typical_spacing *typical =
        spacing_find(spacing, &parsed->pixels, edits_character_at(parsed, change->code));
    struct image own = {0};
    bool ok = typical && (glyph_is_vacant(old) || old->is_damaged ||
                          glyph_reader_load(&parsed->pixels, old, &own));
    struct box was =
        own.pixels && ok ? image_bounds(&own, glyph_box(old).left, 0) : (struct box){0};
    image_destroy(&own);
    if (!ok)
        return false;
    change->left = glyph->picture->left;
    change->top = glyph->picture->top;
    struct box ink = glyph_change_bounds(change);
    bool is_fixed = typical->fixed_advance >= ink.right &&
                    (!old || glyph_is_vacant(old) || old->advance == typical->fixed_advance);
    if (old && (box_width(ink) == 0 || holds_advance(glyph)))
        change->advance = old->advance;
    else if (is_fixed && typical->fixed_advance > 0)
        change->advance = typical->fixed_advance;
    else if (old && box_width(was) > 0)
        change->advance = old->advance == 0 ? 0 : max_int(1, old->advance + ink.right - was.right);
    else
        change->advance = ink.right <= 0 ? 0 : max_int(1, ink.right + typical->ink_gap);

    int *const values[] = {&change->left, &change->top, &change->advance};
    for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++) {
        const struct metrics_edit *edit = placement_find_new(parsed, glyph, metric);
        if (!edit)
            continue;
        bool is_shift = metric != METRIC_ADVANCE && old && glyph_has_pixels(old);
        *values[metric] =
            edit->values[metric] + (is_shift ? *values[metric] - glyph_metric(old, metric) : 0);
        *from = edit->place;
    }
    return true;
}

/* If the user has made a draft wider or narrower, its drafted advance changes by as much. */
static bool follow_retouching(struct parsed_edits *parsed, struct spacing *spacing,
                              const struct glyph_edits *glyph, struct glyph_change *change)
{
    bool is_cell = glyph->picture->is_cell;
    const struct fact *picture = edits_fact(parsed, is_cell ? FACT_CELL : FACT_PICTURE, glyph->id);
    bool is_drafted = false;
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct fact *fact = glyph->metrics[i].fact;
        is_drafted |= fact && fact->draft && fact->values[METRIC_ADVANCE] == change->advance;
    }
    struct box ink = glyph_change_bounds(change);
    if (!is_drafted || !picture || !picture->draft || change->advance == 0 || box_width(ink) == 0)
        return true;
    const struct typical_spacing *typical =
        spacing_find(spacing, &parsed->pixels, edits_character_at(parsed, change->code));
    int growth = (is_cell ? ink.right : change->width) - picture->values[PICTURE_WIDTH];
    if (typical && (typical->fixed_advance != change->advance || ink.right > change->advance))
        change->advance = max_int(1, change->advance + growth);
    return typical;
}

static void take_shifts(const struct parsed_edits *parsed, const struct glyph_edits *glyph,
                        struct glyph_change *change)
{
    const struct picture_edit *picture = glyph->picture;
    const struct fact *fact =
        edits_fact(parsed, picture->is_cell ? FACT_CELL : FACT_PICTURE, glyph->id);
    if (!fact_has_shifts(fact) ||
        (!picture->is_cell &&
         (fact->values[PICTURE_WIDTH] != (int)picture->saved.image.shape.width ||
          fact->values[PICTURE_HEIGHT] != (int)picture->saved.image.shape.height)))
        return;
    change->left += fact->values[PICTURE_SHIFTS + METRIC_LEFT];
    change->top += fact->values[PICTURE_SHIFTS + METRIC_TOP];
    change->advance += fact->values[PICTURE_SHIFTS + METRIC_ADVANCE];
}

bool placement_settle(struct parsed_edits *parsed, struct spacing *spacing,
                      const struct glyph_edits *glyph, struct glyph_change *change,
                      struct place *from)
{
    if (change->has_new_pixels && glyph->picture->is_cell) {
        if (!place_cell(parsed, spacing, glyph, change, from))
            return false;
    } else {
        if (!place_by_default(parsed, spacing, change))
            return false;
        take_metrics(parsed, glyph, change, from);
        check_size(parsed, glyph, change);
    }
    if (change->has_new_pixels && !follow_retouching(parsed, spacing, glyph, change))
        return false;
    if (glyph->picture)
        take_shifts(parsed, glyph, change);
    return true;
}
