#include "edits/apply.h"

#include "base/interrupt.h"
#include "base/list.h"
#include "base/patchwork.h"
#include "base/source.h"
#include "edits/plan.h"
#include "edits/read_back.h"
#include "formats/rebuild/glyph_fitting.h"

/* One font on its way from parsed edits to new bytes. */
struct editing {
    const struct font_job *job;
    struct edited_font *edited;
    struct parsed_edits parsed;
    struct plan plan;
    struct font_rebuild rebuild;
    struct messages warnings; /* the writer's */
    struct read_back check;
};

static struct place place_of(const struct editing *editing, const char *name)
{
    const struct font_job *job = editing->job;
    return (struct place){.folder = *name || !job->shown_name ? job->folder_path : job->shown_name,
                          .name = name};
}

static bool check_writable(struct editing *editing)
{
    const struct font_job *job = editing->job;
    const struct font_change *change = &editing->plan.change;
    struct place place = place_of(editing, change->replaces_pairs ? "kerning.tsv" : "font.txt");
    if (change->glyph_count > 0)
        place = plan_place(&editing->plan, change->glyphs);
    if (job->document->error.kind != ERROR_NONE)
        return log_error(&editing->edited->log, place,
                         "the font cannot be rebuilt, as %s; start from a sound copy, or put a "
                         "whole font file at its path",
                         error_describe(&job->document->error).line);
    if (!job->file.format->rebuild_font)
        return log_error(&editing->edited->log, place,
                         "%s is not written; edit the font in another tool, and put that file at "
                         "the font's path",
                         job->document->format);
    return true;
}

static bool log_refusal(struct editing *editing)
{
    const struct font_rebuild *rebuild = &editing->rebuild;
    struct edit_log *log = &editing->edited->log;
    struct place place = place_of(editing, "");
    struct place metrics = {0};
    if (rebuild->refused_glyph) {
        place = plan_place(&editing->plan, rebuild->refused_glyph);
        metrics = plan_origin(&editing->plan, rebuild->refused_glyph)->metrics;
    } else if (rebuild->refuses_pairs || rebuild->refuses_header) {
        place = place_of(editing, rebuild->refuses_pairs ? "kerning.tsv" : "font.txt");
    }
    if (rebuild->error->kind == ERROR_SYSTEM)
        return log_failure(log, place, rebuild->error);
    if (metrics.name && metrics.name != place.name)
        return log_error(log, place, "with %s%s: %s", metrics.line ? "" : "metrics/", metrics.name,
                         rebuild->error->cause);
    return log_error(log, place, "%s", rebuild->error->cause);
}

/* Leaves `*source` NULL if the bytes are those of `old`. */
static bool keep_if_new(struct buffer *bytes, struct source *old, struct source **source,
                        struct error *error)
{
    if (!buffer_ok(bytes, error))
        return false;
    struct source *fresh = source_from_buffer(bytes, error);
    bool is_same = false;
    if (fresh && source_compare(fresh, old, &is_same, error) && !is_same)
        *source = source_retain(fresh);
    source_release(fresh);
    return error->kind == ERROR_NONE;
}

static bool run_writer(struct editing *editing)
{
    struct font_rebuild *rebuild = &editing->rebuild;
    font_rebuild_free(rebuild);
    messages_free(&editing->warnings);
    editing->parsed.pixel_error = (struct error){0};
    *rebuild = (struct font_rebuild){.document = editing->job->document,
                                     .known = &editing->job->file,
                                     .change = &editing->plan.change,
                                     .pixels = &editing->parsed.pixels,
                                     .warnings = &editing->warnings,
                                     .error = &editing->parsed.pixel_error,
                                     .reserved = editing->job->reserved};
    return font_rebuild_run(editing->job->file.format, rebuild);
}

/*
 * A writer stops at the first glyph that it refuses. To report every error, it is asked again
 * without that one, a few times.
 */
static void log_further_refusals(struct editing *editing)
{
    enum {
        MOST_REFUSALS = 20
    };
    struct font_rebuild *rebuild = &editing->rebuild;
    for (int count = 1; count < MOST_REFUSALS && rebuild->error->kind != ERROR_SYSTEM; count++) {
        if (rebuild->refused_glyph)
            plan_drop(&editing->plan, rebuild->refused_glyph);
        else if (rebuild->refuses_pairs)
            editing->plan.change.replaces_pairs = false;
        else if (rebuild->refuses_header && editing->plan.change.sets_line_height)
            editing->plan.change.sets_line_height = false;
        else
            return;
        if (run_writer(editing))
            return;
        log_refusal(editing);
    }
}

static bool keep_companions(struct font_rebuild *rebuild, struct companions *kept)
{
    const struct companions *old = &rebuild->document->companions;
    for (size_t i = 0; rebuild->companions && i < old->count; i++) {
        struct buffer *bytes = &rebuild->companions[i];
        struct source *fresh = NULL;
        if ((bytes->size > 0 || bytes->failed) &&
            !keep_if_new(bytes, old->items[i].source, &fresh, rebuild->error))
            return false;
        if (!fresh)
            continue;
        if (kept->count == 0 && !companions_copy(kept, old, rebuild->error)) {
            source_release(fresh);
            return false;
        }
        source_release(kept->items[i].source);
        kept->items[i].source = fresh;
    }
    return true;
}

static bool write_font(struct editing *editing)
{
    const struct document *document = editing->job->document;
    struct font_rebuild *rebuild = &editing->rebuild;
    struct edited_font *edited = editing->edited;
    if (!run_writer(editing)) {
        log_refusal(editing);
        log_further_refusals(editing);
        return false;
    }
    if (keep_if_new(&rebuild->file, document->source, &edited->file, rebuild->error) &&
        keep_companions(rebuild, &edited->companions))
        return true;
    return log_failure(&edited->log, place_of(editing, ""), rebuild->error);
}

static void note_rounding(struct read_back *check, const struct glyph_change *change)
{
    struct editing *editing = CONTAINER_OF(check, struct editing, check);
    plan_origin(&editing->plan, change)->is_approximated |= change->has_new_pixels;
}

static void read_back(struct editing *editing)
{
    struct error *error = editing->rebuild.error;
    struct document document = {0};
    struct cache_owner cache;
    cache_owner_init(&cache, editing->job->cache->cache);
    struct glyph_reader pixels = {.document = &document, .cache = &cache, .error = error};
    editing->check =
        (struct read_back){.rebuild = &editing->rebuild,
                           .pixels = &pixels,
                           .error = error,
                           .note_rounding = editing->rebuild.is_lossy ? NULL : note_rounding};
    edited_font_parse(editing->edited, editing->job, &document);
    bool ok = font_colours_find(&editing->parsed.colours.font);
    editing->check.is_opaque = editing->parsed.colours.font.is_opaque;
    ok = ok && read_back_font(&editing->check);
    const struct glyph_change *failed = editing->check.failed_glyph;
    struct place place = failed ? plan_place(&editing->plan, failed) : place_of(editing, "");
    if (ok)
        check_descriptions(&editing->parsed, &document);
    else if (error->kind == ERROR_SYSTEM)
        log_failure(&editing->edited->log, place, error);
    else
        log_error(&editing->edited->log, place,
                  "the rebuilt font does not read back as edited (%s); unless the original is "
                  "damaged, that is a fault of glyphfs, so please report it",
                  error->cause);
    glyph_reader_close(&pixels);
    cache_owner_destroy(&cache);
    document_destroy(&document);
}

static void warn_of_colours(struct editing *editing)
{
    const struct font_change *change = &editing->plan.change;
    struct place first = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < change->glyph_count; i++) {
        const struct change_origin *origin = plan_origin(&editing->plan, &change->glyphs[i]);
        if (origin->is_approximated && count++ == 0)
            first = origin->picture;
    }
    if (count == 1)
        log_warning(&editing->edited->log, first,
                    "its colours had to be approximated by those that the font has");
    else if (count > 1)
        log_warning(&editing->edited->log, first,
                    "its colours, and those of %u more picture%s, had to be approximated by those "
                    "that the font has",
                    count - 1, count == 2 ? "" : "s");
}

/*
 * Reports a metrics line that alters where a glyph is stored. If glyphs were edited it only warns,
 * as the line may be copied from the mount, where the rebuild has moved them.
 */
static void check_moved(struct editing *editing)
{
    const struct description *moved = &editing->parsed.moved;
    if (moved->key && editing->plan.change.glyph_count > 0)
        log_warning(&editing->edited->log, moved->place,
                    "`%s` only tells where the glyph was stored, and is passed over", moved->key);
    else if (moved->key)
        log_error(&editing->edited->log, moved->place,
                  "`%s` cannot be set, only left, top, advance and unicode can; remove the line",
                  moved->key);
}

static void note_pictures(struct editing *editing)
{
    struct parsed_edits *parsed = &editing->parsed;
    struct edited_font *edited = editing->edited;
    for (size_t i = 0; i < parsed->pictures.count; i++)
        array_push(&edited->pictures, (struct mapping){parsed->pictures.items[i].id.code});
    for (size_t i = 0; i < parsed->copies.count; i++)
        array_push(&edited->pictures, parsed->copies.items[i]);
    edited->copies = parsed->copies;
    parsed->copies = (struct mappings){0};
    edited->lost_pairs = parsed->lost_pairs;
    parsed->lost_pairs = (struct kerning_pairs){0};
    edited->lost_codes = parsed->lost_codes;
    parsed->lost_codes = (struct characters){0};
    array_ok(&edited->pictures, &parsed->pixel_error);
}

static uint32_t count_removed_pairs(const struct font *font, const struct font_change *change)
{
    uint32_t count = 0;
    for (uint32_t i = 0; change->replaces_pairs && i < font->distinct_pair_count; i++)
        count += change->pair_count == 0 ||
                 !bsearch(&font->pairs[font->pair_order[i]], change->pairs, change->pair_count,
                          sizeof *change->pairs, compare_kerning_pairs);
    return count;
}

static void apply(struct editing *editing)
{
    struct edited_font *edited = editing->edited;
    struct error *error = &editing->parsed.pixel_error;
    plan_make(&editing->plan, &editing->parsed);
    note_pictures(editing);
    if (!interrupt_check(error) || error->kind != ERROR_NONE) {
        log_failure(&edited->log, place_of(editing, ""), error);
        return;
    }
    check_moved(editing);
    if (editing->parsed.forces_map)
        edited->forced_map = editing->parsed.stated_map;
    edited->is_moved = editing->parsed.moved_from;
    edited->overrides = editing->plan.overrides;
    editing->plan.overrides = (struct mappings){0};
    if (changes_nothing(&editing->plan.change)) {
        check_descriptions(&editing->parsed, NULL);
        return;
    }
    /* After a bad file, the writer is still asked, so that one run tells of all faults. */
    if (!check_writable(editing) || !write_font(editing) || edited->log.error_count > 0)
        return;
    read_back(editing);
    messages_append(&edited->log.warnings, &editing->warnings, place_of(editing, "").folder);
    warn_of_colours(editing);
    if (!edited_font_has_bytes(edited))
        return;
    edited->rows_added_on_top = editing->rebuild.rows_added_on_top;
    edited->grid.line_top -= edited->rows_added_on_top;
    edited->added_count = editing->plan.added_count;
    for (unsigned i = 0; i < editing->rebuild.side_effects.count; i++) {
        struct side_effect effect = editing->rebuild.side_effects.items[i];
        edited->copied_code = effect.copy_of ? effect.copy_of->code : edited->copied_code;
        edited->copy_code = effect.copy_of ? effect.code : edited->copy_code;
    }
    edited->changed_count = editing->plan.change.glyph_count - edited->added_count;
    edited->has_new_pairs = editing->plan.change.replaces_pairs;
    edited->removed_pair_count = count_removed_pairs(editing->parsed.font, &editing->plan.change);
    for (uint32_t i = 0; i < editing->plan.change.glyph_count; i++)
        array_push(&edited->changed_codes, editing->plan.change.glyphs[i].code);
    edited->has_new_line_height = editing->plan.change.sets_line_height;
}

bool font_apply_edits(const struct font_job *job, struct edited_font *edited)
{
    *edited = (struct edited_font){.grid = job->document->font.grid};
    struct editing editing = {.job = job, .edited = edited};
    edits_parse(&editing.parsed, job, &edited->log);
    apply(&editing);
    font_rebuild_free(&editing.rebuild);
    messages_free(&editing.warnings);
    plan_free(&editing.plan);
    edits_free(&editing.parsed);
    return edited_font_settle(edited);
}

static bool are_same(struct source *a, struct source *b, struct error *error)
{
    bool is_same = a == b;
    return (!a || !b || source_compare(a, b, &is_same, error)) && is_same;
}

bool edited_fonts_are_same(const struct edited_font *a, const struct edited_font *b,
                           struct error *error)
{
    bool is_same = a->companions.count == b->companions.count && are_same(a->file, b->file, error);
    for (size_t i = 0; is_same && i < a->companions.count; i++)
        is_same = are_same(a->companions.items[i].source, b->companions.items[i].source, error);
    return is_same;
}

bool edited_font_settle(struct edited_font *edited)
{
    if (edited->log.error_count == 0)
        return true;
    struct edit_log log = edited->log;
    edited->log = (struct edit_log){0};
    edited_font_free(edited);
    edited->log = log;
    return false;
}

void edited_font_free(struct edited_font *edited)
{
    log_free(&edited->log);
    source_release(edited->file);
    companions_free(&edited->companions);
    array_free(&edited->overrides);
    array_free(&edited->pictures);
    array_free(&edited->copies);
    array_free(&edited->lost_pairs);
    array_free(&edited->lost_codes);
    array_free(&edited->changed_codes);
    *edited = (struct edited_font){0};
}
