#include "tree/saving/save.h"

#include <errno.h>
#include <sys/file.h>
#include <unistd.h>

#include "edits/codes.h"
#include "formats/rebuild/glyph_fitting.h"
#include "tree/edits/edition.h"
#include "tree/edits/font_edit.h"
#include "tree/nodes/tree_state.h"
#include "tree/saving/desk.h"
#include "views/parts.h"

static void put_record(struct record *record, struct overlay *overlay)
{
    struct buffer text = {0};
    record_write(record, &text);
    overlay_put(overlay, "", RECORD_NAME, &text);
    buffer_free(&text);
}

static void read_as(struct reading *reading, struct font_job job, bool plans)
{
    *reading = (struct reading){job};
    edits_parse(&reading->parsed, &reading->job, &reading->log);
    if (plans)
        plan_make(&reading->plan, &reading->parsed);
}

void save_read(struct save *save, struct reading *reading)
{
    put_record(&save->recording.record, &save->overlay);
    read_as(reading, save->job, true);
}

void reading_free(struct reading *reading)
{
    plan_free(&reading->plan);
    if (reading->parsed.job)
        edits_free(&reading->parsed);
    log_free(&reading->log);
}

bool reading_find(const struct reading *reading, uint32_t code, struct glyph_change *glyph,
                  struct place *picture)
{
    const struct glyph_change *change = find_change(&reading->plan.change, code);
    const struct glyph *old = glyph_id_of_code(reading->parsed.font, code).old;
    *glyph = (struct glyph_change){code};
    if (change)
        *glyph = *change;
    else if (old)
        *glyph = (struct glyph_change){code,
                                       old,
                                       .width = old->width,
                                       .height = old->height,
                                       .left = old->left,
                                       .top = old->top,
                                       .advance = old->advance};
    if (picture)
        *picture = change ? plan_origin(&reading->plan, change)->picture : (struct place){0};
    return change || old;
}

const struct glyph *save_source_glyph(const struct save *save, uint32_t code)
{
    return glyph_id_of_code(&save->original.document->font, code).old;
}

static void keep_copy(struct save *save, const char *folder, const char *name)
{
    struct buffer bytes = {0};
    int descriptor = store_open(&save->store, folder, save->error);
    if (descriptor < 0)
        return;
    if (edit_file_load(descriptor, name, &bytes, &(struct error){0}))
        overlay_keep(&save->overlay, KEPT_REPLACED, folder, name, &bytes);
    close(descriptor);
    buffer_free(&bytes);
}

void save_set_aside(struct save *save, const char *folder, const char *name)
{
    keep_copy(save, folder, name);
    overlay_put(&save->overlay, folder, name, NULL);
}

/* The tint is that of the mount, so the reading gets a record that says so. */
static bool read_saved(struct save *save, struct overlay *alone, struct buffer *font_path)
{
    const struct save_order *order = save->order;
    const struct tree_options *options = &order->font->tree->options;
    struct view_request request = {save->shown.document, save->shown.cache, .tint = options->tint,
                                   .tints_only_pale = options->show & SHOW_DESKTOP,
                                   .error = save->error};
    if (strcmp(order->folder, "glyphs") == 0 && !tint_choose(&request, &save->recording.tint))
        return false;
    struct record record = {0};
    record_add(&record, (struct fact){FACT_PICTURE, "-", .tint = save->recording.tint});
    put_record(&record, alone);
    record_free(&record);
    overlay_put(alone, order->folder, order->name, order->bytes);
    struct font_job job = origin_font_job(&save->shown, font_path);
    job.overlay = alone;
    job.folder_path = "";
    read_as(&save->saved, job, false);
    return array_ok(alone, save->error) &&
           (save->saved.log.error_count == 0 || fail_with(save->error, &save->saved.log.first));
}

static void understand(struct save *save)
{
    const struct save_order *order = save->order;
    bool is_metrics =
        strcmp(order->folder, "metrics") == 0 || strcmp(order->name, "metrics.tsv") == 0;
    if (!order->bytes && is_metrics)
        take_back_metrics(save);
    else if (!order->bytes && *order->folder)
        take_back_pictures(save);
    else if (!order->bytes && name_list_find(&save->before.parsed.folder.list, order->name))
        overlay_put(&save->overlay, "", order->name, NULL);
    else if (!order->bytes)
        return;
    else if (is_metrics)
        save_metrics(save);
    else if (*order->folder)
        (strcmp(order->folder, "glyphs") == 0 ? save_picture : save_sheet)(save);
    else
        (strcmp(order->name, "font.txt") == 0 ? save_font_text : save_kerning_table)(save);
}

static uint32_t count_errors(const struct font_job *job, struct error *first)
{
    struct edited_font edited;
    font_edit(job, NULL, &edited, NULL);
    uint32_t count = edited.log.error_count;
    *first = edited.log.first;
    edited_font_free(&edited);
    return count;
}

/* Where EDITS has faults from outside, a save that mends one of them is taken too. */
static bool try_building(struct save *save)
{
    struct error first;
    uint32_t count = count_errors(&save->job, &first);
    struct font_job without = save->job;
    without.overlay = NULL;
    return count == 0 ||
           (without.folder >= 0 && count < count_errors(&without, &(struct error){0})) ||
           fail_with(save->error, &first);
}

/* Kept copies and the record come first and removals last, so that a kill in between loses nothing.
 */
static int rank_of(const struct overlaid_file *file)
{
    return file->is_removed ? 2 : *file->name != '.';
}

static int compare_ranks(const void *first, const void *second)
{
    return rank_of(first) - rank_of(second);
}

static void write_overlay(struct save *save)
{
    record_palette(&save->recording, save->job.file.options->font.palette);
    put_record(&save->recording.record, &save->overlay);
    if (!array_ok(&save->overlay, save->error) || !try_building(save))
        return;
    for (size_t i = 0, count = save->overlay.count; save->order->keeps_replaced && i < count; i++) {
        struct overlaid_file file = save->overlay.items[i];
        if (*file.name != '.')
            keep_copy(save, file.folder, file.name);
    }
    if (!name_list_find(&save->before.parsed.folder.list, GIT_RULES_NAME)) {
        struct buffer rules = {0};
        buffer_append_string(&rules, GIT_RULES);
        overlay_put(&save->overlay, "", GIT_RULES_NAME, &rules);
        buffer_free(&rules);
    }
    array_sort(&save->overlay, compare_ranks);
    store_commit(&save->store, &save->overlay, save->error);
    save->store.tree->save_count++;
}

static void run_opened(struct save *save)
{
    struct buffer original_path = {0};
    struct buffer shown_path = {0};
    struct overlay alone = {0};
    struct glyph_reader source = {save->original.document, save->original.cache, save->error};
    save->rows_added = edition_rows_added(&save->shown);
    save->job = origin_font_job(&save->original, &original_path);
    save->job.edits_path = save->store.tree->options.edits;
    save->job.folder_path = "";
    save->job.overlay = &save->overlay;
    save->job.folder = store_open(&save->store, "", save->error);
    /* Another mount may save into the same EDITS. */
    if (save->job.folder >= 0)
        flock(save->job.folder, LOCK_EX);
    bool is_text = strcmp(save->order->name, "font.txt") == 0;
    if (save->error->kind == ERROR_NONE &&
        recording_begin(&save->recording, &source, save->job.folder) &&
        (!save->order->bytes || is_text || read_saved(save, &alone, &shown_path))) {
        read_as(&save->before, save->job, true);
        understand(save);
    }
    if (save->error->kind == ERROR_NONE && save->overlay.count > 0)
        write_overlay(save);
    if (save->job.folder >= 0)
        close(save->job.folder);
    reading_free(&save->before);
    reading_free(&save->saved);
    record_free(&save->recording.record);
    glyph_reader_close(&source);
    overlay_free(&alone);
    overlay_free(&save->overlay);
    buffer_free(&original_path);
    buffer_free(&shown_path);
}

static void refuse(struct save *save)
{
    const struct save_order *order = save->order;
    struct overlay overlay = {0};
    struct buffer text = {0};
    buffer_printf(&text, "%s was not %s: %.300s", order->name,
                  order->bytes ? "saved" : "taken back", save->error->cause);
    if (order->bytes && order->bytes->size > 0 && save->store.path.size > 0) {
        const char *kept =
            overlay_keep(&overlay, KEPT_REFUSED, order->folder, order->name, order->bytes);
        if (store_commit(&save->store, &overlay, &(struct error){0}))
            buffer_printf(&text, "; it is kept in the font's edits as %s%s%s", order->folder,
                          *order->folder ? "/" : "", kept);
    }
    desk_set_refusal(order->font, buffer_string(&text));
    /* A program understands a full disk, but any other code of ours would mislead it. */
    if (save->error->kind != ERROR_SYSTEM)
        save->error->code = EINVAL;
    overlay_free(&overlay);
    buffer_free(&text);
}

bool save_run(const struct save_order *order, struct error *error)
{
    struct entry font = {.node = order->font};
    struct save save = {order, error};
    /* What is shown must be what EDITS says now, even if that has just changed from outside. */
    order->font->tree->save_count++;
    if (store_find(&save.store, order->font, error) &&
        entry_open_original(font, &save.original, error)) {
        if (entry_open_document(font, &save.shown, error)) {
            run_opened(&save);
            entry_close_document(&save.shown);
        }
        entry_close_document(&save.original);
    }
    if (error->kind == ERROR_NONE)
        desk_set_refusal(order->font, NULL);
    else
        refuse(&save);
    store_free(&save.store);
    return error->kind == ERROR_NONE;
}
