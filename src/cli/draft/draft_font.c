#include "cli/draft/draft_font.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/host_folder.h"
#include "cli/draft/draft_report.h"
#include "draft/save.h"
#include "tree/edits/font_folder.h"

void drafting_fail(struct drafting *drafting, const char *action, const char *thing,
                   const struct error *error)
{
    report_failure(action, thing, error);
    drafting->has_failed = true;
}

static void show_progress(void *drafting, size_t done, size_t total)
{
    bar_draw(&((struct drafting *)drafting)->bar, done, total, "drafts");
}

static void report_bad_edits(struct drafting *drafting, struct font_place place,
                             struct batch *batch)
{
    report_messages("", &batch->edits.log.errors);
    report_line("cannot draft for %s until its edits are mended", place.shown);
    drafting->has_failed = true;
}

static void save(struct drafting *drafting, struct font_place place, struct batch *batch)
{
    struct buffer name = {0};
    struct buffer path = {0};
    int folder = host_folder_make_below(drafting->edits,
                                        place.folder + strlen(drafting->edits_path), &batch->error);
    bool ok = folder >= 0 && batch_save(batch, folder, &name);
    buffer_printf(&path, "%s%s%s", place.folder, name.size ? "/" : "", buffer_string(&name));
    if (!ok) {
        drafting_fail(drafting, "write", buffer_string(&path), &batch->error);
    } else if (batch->count > 0) {
        draft_report_rows(place.shown, batch, &drafting->has_header);
        draft_report_caveats(place.shown, batch);
        messages_append(&drafting->warnings, &batch->warnings, place.shown);
        buffer_append(&drafting->proofs, buffer_string(&path), path.size + 1);
        drafting->draft_count += batch->count;
    }
    if (folder >= 0)
        close(folder);
    buffer_free(&name);
    buffer_free(&path);
}

static bool make_drafts(struct drafting *drafting, struct entry font, struct batch *batch)
{
    if (!batch_choose(batch, &drafting->text))
        return false;
    /* Drafts at the old page's codes would be in the way of the run with --into. */
    const struct font_job *job = batch->job;
    if (job->document->font.is_single_byte && !batch->into &&
        batch->setbacks[SETBACK_NO_CODE].size > 0)
        batch->count = 0;
    if (batch_changes_page(batch) && batch_has_file(batch, "font.txt"))
        return fail_system(&batch->error, EEXIST,
                           "its font.txt in EDITS cannot record the new page, as it is never "
                           "overwritten; remove it, with any drafts for another page");
    if (batch->count > 0 && !job->file.format->rebuild_font)
        return fail_system(&batch->error, ENOTSUP, "%s is not written", job->document->format);
    struct origin origin;
    if (batch->count > 0 && !(origin_of(font, &origin, &batch->error) &&
                              origin_check_writable(&origin, false, &batch->error)))
        return false;
    bool ok = batch_draw(batch, drafting->shelves, (struct bar_hook){show_progress, drafting}) &&
              batch_try(batch);
    bar_clear(&drafting->bar);
    if (ok && batch->into && batch->warnings.count == 0)
        batch_try_page(batch, batch->into, &drafting->text, &batch->warnings);
    return ok;
}

static void draft_job(struct drafting *drafting, struct font_place place,
                      const struct font_job *job)
{
    struct batch batch;
    if (batch_open(&batch, job, drafting->into) && make_drafts(drafting, place.entry, &batch)) {
        if (batch.count > 0 || (batch_changes_page(&batch) && !batch_has_setbacks(&batch)))
            save(drafting, place, &batch);
        draft_report_setbacks(place.shown, &batch, &drafting->text);
        drafting->has_failed |= batch_has_setbacks(&batch);
    } else if (batch.edits.log.error_count > 0) {
        report_bad_edits(drafting, place, &batch);
    } else {
        drafting_fail(drafting, "draft for", place.shown, &batch.error);
    }
    batch_close(&batch);
}

/* SOURCE may lie inside EDITS, just where drafts would go. */
static void check_outside_source(const struct drafting *drafting, const char *folder,
                                 struct error *error)
{
    static const char *const below[] = {"", "/glyphs", "/metrics", "/preview"};
    struct buffer path = {0};
    for (size_t i = 0; i < COUNT_OF(below) && error->kind == ERROR_NONE; i++) {
        path.size = 0;
        buffer_printf(&path, "%s%s%s", drafting->real_edits_path,
                      folder + strlen(drafting->edits_path), below[i]);
        if (buffer_ok(&path, error))
            write_guard_check(&drafting->session->guard, buffer_string(&path), error);
    }
    buffer_free(&path);
}

void draft_font(struct drafting *drafting, struct font_place place,
                const struct open_document *font)
{
    struct error error = {0};
    struct buffer source_path = {0};
    struct font_job job = origin_font_job(font, &source_path);
    struct buffer folder = {0};
    bool has_folder =
        choose_font_folder(drafting->edits_path, font->entry.node, job, &folder, &error);
    job.folder_path = place.folder = buffer_string(&folder);
    if (has_folder) {
        job.folder = edit_path_open(drafting->edits_path, place.folder, &error);
        check_outside_source(drafting, place.folder, &error);
    }
    if (error.kind != ERROR_NONE)
        drafting_fail(drafting, "write to", place.folder, &error);
    else if (font->document->error.kind != ERROR_NONE)
        drafting_fail(drafting, "draft for", place.shown, &font->document->error);
    else
        draft_job(drafting, place, &job);
    if (job.folder >= 0)
        close(job.folder);
    buffer_free(&source_path);
    buffer_free(&folder);
}
