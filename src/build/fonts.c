/* Turns a font's folder in EDITS into changes to the font's file and its companions. */
#include <stdio.h>

#include "build/work.h"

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
}

static bool add_changes(struct work *work, const struct task *task,
                        const struct open_document *font, const struct edited_font *edited,
                        struct error *error)
{
    struct change file = {.cause = task->shown, .content = edited->file, .is_font = true};

    if (!origin_of(font->entry, &file.origin, error))
        return false;
    if (task->is_misplaced) {
        log_error(work->log, place_at(task->path),
                  "edits belong at the font's own path, not at a link's; move them to %s",
                  work_name(work, &file.origin));
        return true;
    }
    file.partner = origin_companion(font, 0);
    if (file.content)
        work_add_change(work, file);
    for (size_t i = 0; i < edited->companions.count; i++) {
        struct change pixels = {.cause = task->shown,
                                .content = edited->companions.items[i].source,
                                .partner = font->entry};
        if (pixels.content == font->document->companions.items[i].source)
            continue;
        if (!origin_of(origin_companion(font, i), &pixels.origin, error))
            return false;
        work_add_change(work, pixels);
    }
    report_font(work, &file.origin, font->document, edited);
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
    struct edited_font edited = {0};
    bool ok = job.folder >= 0;
    if (ok) {
        font_apply_edits(&job, &edited);
        host_file_unpin(task->edit);
        log_append(work->log, &edited.log);
    }
    if (edited_font_has_bytes(&edited))
        ok = add_changes(work, task, font, &edited, error);
    else if (edited_font_differs(&edited) && work->renamed_count++ == 0)
        work->first_renamed = task->shown;
    edited_font_free(&edited);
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
