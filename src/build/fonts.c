/* Turns a font's folder in EDITS into changes to the font's file and its companions. */
#include <stdio.h>

#include "build/work.h"
#include "tree/edits/font_edit.h"

enum {
    MOST_NAMED_CODES = 8
};

static void report_font(struct work *work, const struct origin *origin,
                        const struct document *original, const struct edited_font *edited)
{
    struct buffer *out = &work->build->report;
    const struct source *file = edited->file ? edited->file : original->source;
    char copy[64] = "";
    if (edited->copied_code != edited->copy_code)
        snprintf(copy, sizeof copy, ", %04X copied to %04X for the game", edited->copied_code,
                 edited->copy_code);
    buffer_printf(out, "%s: %u changed, %u added%s%s%s; %ju -> %ju bytes", work_name(work, origin),
                  edited->changed_count, edited->added_count,
                  edited->has_new_pairs ? ", new kerning" : "",
                  edited->has_new_line_height ? ", new line height" : "", copy,
                  (uintmax_t)original->source->size, (uintmax_t)file->size);
    if (edited->companions.count > 0)
        buffer_printf(out, ", texture %ju -> %ju",
                      (uintmax_t)companions_size(&original->companions),
                      (uintmax_t)companions_size(&edited->companions));
    buffer_append_char(out, '\n');
    const struct characters *codes = &edited->changed_codes;
    for (size_t i = 0; codes->count <= MOST_NAMED_CODES && i < codes->count; i++)
        buffer_printf(out, "%s %04X%s", i == 0 ? "  codes:" : "", codes->items[i],
                      i + 1 == codes->count ? "\n" : "");
    if (edited->removed_pair_count > 0)
        buffer_printf(out, "  kerning: %u pair%s removed\n", edited->removed_pair_count,
                      edited->removed_pair_count > 1 ? "s" : "");
}

/* What one font's edits change. */
struct outcome {
    const struct task *task;
    const struct open_document *font;
    bool builds_on_shared;
    struct edited_font edited;
    struct followers followers;
};

static bool add_change(struct work *work, const struct outcome *outcome, struct entry file,
                       struct change change, struct error *error)
{
    change.cause = outcome->task->shown;
    change.is_shared = outcome->font->document->companions.count > 0;
    change.builds_on_shared = outcome->builds_on_shared;
    if (!origin_of(file, &change.origin, error))
        return false;
    work_add_change(work, change);
    return true;
}

static bool add_changes(struct work *work, const struct outcome *outcome, struct error *error)
{
    const struct open_document *font = outcome->font;
    const struct edited_font *edited = &outcome->edited;
    struct origin origin;
    if (!origin_of(font->entry, &origin, error))
        return false;
    if (outcome->task->is_misplaced) {
        log_error(work->log, place_at(outcome->task->path),
                  "edits belong at the font's own path, not at a link's; move them to %s",
                  work_name(work, &origin));
        return true;
    }
    struct change file = {
        .content = edited->file, .partner = origin_companion(font, 0), .is_font = true};
    bool ok = !file.content || add_change(work, outcome, font->entry, file, error);
    for (size_t i = 0; ok && i < edited->companions.count; i++) {
        struct change pixels = {.content = edited->companions.items[i].source,
                                .partner = font->entry};
        ok = pixels.content == font->document->companions.items[i].source ||
             add_change(work, outcome, origin_companion(font, i), pixels, error);
    }
    for (size_t i = 0; ok && i < outcome->followers.count; i++) {
        file.content = outcome->followers.items[i].file;
        ok = add_change(work, outcome, outcome->followers.items[i].font, file, error);
    }
    report_font(work, &origin, font->document, edited);
    return ok;
}

static struct source *find_shared(const void *work, struct entry file)
{
    const struct change *change = work_find_change(work, file);
    return change && change->is_shared ? change->content : NULL;
}

/* A second folder of one font must give the same bytes by itself, and is not laid over the first.
 */
static bool is_first_folder(struct work *work, const struct open_document *font)
{
    for (size_t i = 0; i < work->edited_fonts.count; i++)
        if (work->edited_fonts.items[i].node == font->entry.node)
            return false;
    return true;
}

static bool apply_edits(struct work *work, const struct task *task,
                        const struct open_document *font, struct error *error)
{
    struct buffer path = {0};
    struct font_job job = origin_font_job(font, &path);
    job.folder = host_file_pin(task->edit, error);
    job.folder_path = task->path;
    job.shown_name = task->shown;
    job.edits_path = work->build->edits_path;
    job.ink = work->build->ink;
    job.checks_views = true;
    struct outcome outcome = {task, font, is_first_folder(work, font)};
    struct earlier_changes earlier = {find_shared, work};
    bool ok = job.folder >= 0;
    if (ok) {
        font_edit(&job, outcome.builds_on_shared ? &earlier : NULL, &outcome.edited,
                  &outcome.followers);
        host_file_unpin(task->edit);
        log_append(work->log, &outcome.edited.log);
    }
    if (edited_font_has_bytes(&outcome.edited)) {
        if (font->document->companions.count > 0)
            array_push(&work->edited_fonts, font->entry);
        ok = add_changes(work, &outcome, error) && array_ok(&work->edited_fonts, error);
    } else if (edited_font_differs(&outcome.edited) && work->renamed_count++ == 0) {
        work->first_renamed = task->shown;
    }
    edited_font_free(&outcome.edited);
    followers_free(&outcome.followers);
    buffer_free(&path);
    return ok;
}

void edit_font(struct work *work, const struct task *task)
{
    struct error error = {0};
    struct open_document font;
    if (entry_open_document(task->entry, &font, &error)) {
        apply_edits(work, task, &font, &error);
        entry_close_document(&font);
    }
    if (error.kind != ERROR_NONE)
        log_failure(work->log, place_at(task->path), &error);
}
