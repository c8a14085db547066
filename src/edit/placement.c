#include "edit/placement.h"

#include <stdlib.h>

static int old_value(const struct glyph *glyph, enum metric metric)
{
    const int values[METRIC_COUNT] = {
        [METRIC_LEFT] = glyph->left,       [METRIC_TOP] = glyph->top,
        [METRIC_ADVANCE] = glyph->advance, [METRIC_WIDTH] = glyph->width,
        [METRIC_HEIGHT] = glyph->height,   [METRIC_UNICODE] = (int)glyph->unicode,
    };
    return values[metric];
}

static bool is_new(const struct wishes *wishes, const struct metrics_wish *wish, enum metric metric)
{
    const struct glyph *old = wish->id.old;
    if (!wish->gives[metric] || (old && wish->values[metric] == old_value(old, metric)))
        return false;
    /* To give a filler the character of its code says that it is no filler. */
    return metric != METRIC_UNICODE || (old && old->is_filler && !wishes->forces_map) ||
           (uint32_t)wish->values[metric] != wishes_character_at(wishes, wish->id.code);
}

const struct metrics_wish *placement_find_new(struct wishes *wishes,
                                              const struct glyph_wishes *glyph, enum metric metric)
{
    const struct metrics_wish *found = NULL;
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_wish *wish = &glyph->metrics[i];
        if (!is_new(wishes, wish, metric))
            continue;
        if (found && found->values[metric] != wish->values[metric]) {
            const char *folder = found->place.line ? "" : "metrics/";
            log_error(wishes->log, wish->place,
                      "%s%s gives glyph %04X another new %s; make them agree, or remove one",
                      folder, found->place.name, glyph->id.code, metric_keys[metric]);
        } else if (metric != METRIC_UNICODE && abs(wish->values[metric]) > LIMIT_METRIC) {
            log_error(wishes->log, wish->place, "%s is beyond the limit of %d", metric_keys[metric],
                      LIMIT_METRIC);
        } else {
            found = wish;
        }
    }
    return found;
}

static bool differs(const struct metrics_wish *wish, enum metric metric, int value)
{
    return wish->gives[metric] && wish->values[metric] != value;
}

/* A file that still has the old picture's size was written for that one, and holds nothing back. */
static bool is_held(const struct glyph_wishes *glyph, const struct glyph_change *change,
                    enum metric metric)
{
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_wish *wish = &glyph->metrics[i];
        if (wish->gives[metric] && !differs(wish, METRIC_WIDTH, change->width) &&
            !differs(wish, METRIC_HEIGHT, change->height))
            return true;
    }
    return false;
}

/* Gives the change the metrics that it has if no file sets them. */
static bool place_by_default(struct wishes *wishes, struct spacing *spacing,
                             struct glyph_change *change)
{
    const struct glyph *old = change->old;
    bool has_old_size = old && old->width == change->width && old->height == change->height;
    struct glyph placed;
    if (!old || (glyph_is_vacant(old) && !has_old_size)) {
        if (!spacing_place(spacing, &wishes->pixels, wishes_character_at(wishes, change->code),
                           &change->picture, &placed))
            return false;
        old = &placed;
    }
    change->left = old->left;
    change->top = old->top;
    change->advance = old->advance;
    if (wishes->font->advance_follows_width)
        change->advance += change->width - old->width;
    return true;
}

static void check_size(struct wishes *wishes, const struct glyph_wishes *glyph,
                       const struct glyph_change *change)
{
    for (size_t i = 0; i < glyph->metrics_count; i++) {
        const struct metrics_wish *wish = &glyph->metrics[i];
        bool sets_width = is_new(wishes, wish, METRIC_WIDTH) &&
                          max_int(1, wish->values[METRIC_WIDTH]) != change->width;
        bool sets_height = is_new(wishes, wish, METRIC_HEIGHT) &&
                           max_int(1, wish->values[METRIC_HEIGHT]) != change->height;
        const char *key = sets_width ? "width" : "height";
        if ((sets_width || sets_height) && change->has_new_pixels)
            log_warning(wishes->log, wish->place, "its %s is not the picture's, which counts", key);
        else if (sets_width || sets_height)
            log_error(wishes->log, wish->place,
                      "%s cannot be set, as a glyph's size is its picture's; resize the picture",
                      key);
    }
}

static void take_metrics(struct wishes *wishes, const struct glyph_wishes *glyph,
                         struct glyph_change *change, struct place *from)
{
    int *const values[] = {[METRIC_LEFT] = &change->left,
                           [METRIC_TOP] = &change->top,
                           [METRIC_ADVANCE] = &change->advance};
    int usual_left = change->left;
    for (enum metric metric = METRIC_LEFT; metric <= METRIC_ADVANCE; metric++) {
        const struct metrics_wish *wish = placement_find_new(wishes, glyph, metric);
        if (wish) {
            *values[metric] = wish->values[metric];
            *from = wish->place;
        } else if (change->old && is_held(glyph, change, metric)) {
            *values[metric] = old_value(change->old, metric);
        } else if (metric == METRIC_ADVANCE && !change->old &&
                   !wishes->font->advance_follows_width) {
            change->advance = max_int(1, change->advance + change->left - usual_left);
        }
    }
}

bool placement_settle(struct wishes *wishes, struct spacing *spacing,
                      const struct glyph_wishes *glyph, struct glyph_change *change,
                      struct place *from)
{
    if (!place_by_default(wishes, spacing, change))
        return false;
    take_metrics(wishes, glyph, change, from);
    check_size(wishes, glyph, change);
    return true;
}
