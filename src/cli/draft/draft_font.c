#include "cli/draft/drafting.h"

#include <unistd.h>

#include "base/host_folder.h"
#include "draft/withdrawal.h"
#include "edits/unfinished.h"
#include "tree/edits/pairing.h"

static void report_bad_edits(struct drafting *drafting, struct batch *batch)
{
    report_messages("", &batch->edits.log.errors);
    report_line("cannot draft for %s until its edits are mended", visitor_path(&drafting->visitor));
    drafting->visitor.has_failed = true;
}

static void report_lacking(struct drafting *drafting, const struct batch *batch,
                           const struct characters *lacking)
{
    struct buffer list = {0};
    append_characters(&list, lacking, MOST_LISTED);
    if (lacking->count > 0 && !batch_has_skipped(batch))
        visitor_notice(&drafting->visitor,
                       "cannot finish " THE_FONTS ": with the drafts it still lacks %s; look "
                       "for older files in EDITS at those codes",
                       buffer_string(&list));
    drafting->visitor.has_failed |= lacking->count > 0;
    buffer_free(&list);
}

static void fail_to_write(struct drafting *drafting, const struct batch *batch, struct buffer *name)
{
    struct buffer path = {0};
    buffer_printf(&path, "%s%s%s", batch->job->folder_path, name->size ? "/" : "",
                  buffer_string(name));
    visitor_fail(&drafting->visitor, "write", buffer_string(&path), &batch->error);
    buffer_free(&path);
}

static void save_proof(struct drafting *drafting, struct batch *batch, struct review *review,
                       int folder)
{
    struct buffer png = {0};
    struct buffer name = {0};
    if (!proof_write(review, &png, &batch->error) || !batch_save_proof(batch, folder, &png, &name))
        fail_to_write(drafting, batch, &name);
    else if (drafting->proof_count++ == 0)
        buffer_printf(&drafting->first_proof, "%s/%s", batch->job->folder_path,
                      buffer_string(&name));
    buffer_free(&png);
    buffer_free(&name);
}

/* Runs what `missing --edits` and `build` will, so that status 0 is a promise. */
static void check_saved(struct drafting *drafting, struct batch *batch, int folder)
{
    struct font_job job = *batch->job;
    struct review review;
    struct error error = {0};
    job.folder = folder;
    job.is_drafting = false;
    if (review_open(&review, batch, &job, &error)) {
        report_lacking(drafting, batch, &review.lacking);
        draft_report_twins(drafting, &review);
        if (batch->has_proof)
            save_proof(drafting, batch, &review, folder);
    } else {
        visitor_fail(&drafting->visitor, "build the drafts for", visitor_path(&drafting->visitor),
                     &error);
    }
    review_close(&review);
}

static bool save(struct drafting *drafting, struct batch *batch)
{
    struct buffer name = {0};
    int folder = host_folder_make_below(
        drafting->edits, batch->job->folder_path + strlen(drafting->edits_path), &batch->error);
    bool ok = folder >= 0 &&
              (drafting->has_saved ||
               unfinished_add(drafting->edits, buffer_string(&drafting->scope), &batch->error));
    drafting->has_saved |= ok;
    ok = ok && batch_save(batch, folder, &name);
    if (!ok) {
        fail_to_write(drafting, batch, &name);
    } else if (batch->has_proof) {
        draft_report_rows(visitor_path(&drafting->visitor), batch, &drafting->has_header);
        draft_report_caveats(drafting, batch);
        messages_append(&drafting->warnings, &batch->warnings, visitor_path(&drafting->visitor));
        drafting->draft_count += batch->count;
    }
    if (ok)
        check_saved(drafting, batch, folder);
    if (folder >= 0)
        close(folder);
    buffer_free(&name);
    return ok;
}

/* Its faults are left for the drafting itself to report. */
static void survey_job(struct drafting *drafting, const struct font_job *job)
{
    struct batch batch;
    if (batch_open(&batch, job, &drafting->request))
        code_survey_add(drafting->survey, &batch, &drafting->texts.characters);
    batch_close(&batch);
}

static void note_unused_into(struct drafting *drafting, const struct batch *batch)
{
    const struct font *font = &batch->job->document->font;
    if (drafting->visitor.session->options->into && !batch->into)
        visitor_notice(&drafting->visitor, "--into does not apply, as the codes are those of %s%s",
                       font->codepage ? font->codepage : "Unicode",
                       font->codepage ? "; only a table file can give some to other letters" : "");
}

/* The batch is opened again without the withdrawn drafts, so that none is made from an old one. */
static bool open_batch(struct drafting *drafting, struct batch *batch, const struct font_job *job,
                       struct overlay *withdrawn)
{
    bool ok = batch_open(batch, job, &drafting->request);
    if (ok && drafting->visitor.session->options->force)
        ok = withdraw_drafts(batch, withdrawn);
    if (!ok || withdrawn->count == 0)
        return ok;
    batch_close(batch);
    return batch_open(batch, job, &drafting->request);
}

static void draft_job(struct drafting *drafting, const struct font_job *job)
{
    struct batch batch;
    struct overlay withdrawn = {0};
    bool is_made = open_batch(drafting, &batch, job, &withdrawn) && batch_make(&batch);
    bool is_saved = false;
    bar_clear(&drafting->bar);
    if (is_made) {
        note_unused_into(drafting, &batch);
        /* An old draft is better than none. */
        bool would_lose = withdrawn.count > 0 && batch_has_skipped(&batch);
        if (would_lose)
            visitor_notice(&drafting->visitor,
                           "no draft was replaced, as some characters cannot be drafted");
        is_saved = !would_lose && batch_is_worth_saving(&batch) && save(drafting, &batch);
        drafting->kept_count += batch.kept_count;
        draft_report_skipped(drafting, &batch);
        drafting->visitor.has_failed |= batch_has_skipped(&batch);
    } else if (batch.edits.log.error_count > 0) {
        report_bad_edits(drafting, &batch);
    } else {
        visitor_fail(&drafting->visitor, "draft for", visitor_path(&drafting->visitor),
                     &batch.error);
    }
    struct error error = {0};
    if (is_saved)
        withdrawal_keep(&withdrawn);
    else if (!withdrawal_undo(job->folder, &withdrawn, &error))
        visitor_fail(&drafting->visitor, "put the drafts back in", job->folder_path, &error);
    batch_close(&batch);
}

/* SOURCE may lie inside EDITS, just where drafts would go. */
static void check_outside_source(const struct drafting *drafting, const char *folder,
                                 struct error *error)
{
    static const char *const below[] = {"", "/glyphs", "/sheets", "/metrics", "/preview"};
    struct buffer path = {0};
    for (size_t i = 0; i < COUNT_OF(below) && error->kind == ERROR_NONE; i++) {
        path.size = 0;
        buffer_printf(&path, "%s%s%s", drafting->real_edits_path,
                      folder + strlen(drafting->edits_path), below[i]);
        if (buffer_ok(&path, error))
            write_guard_check(&drafting->visitor.session->guard, buffer_string(&path), error);
    }
    buffer_free(&path);
}

void draft_font(struct drafting *drafting, const struct open_document *font)
{
    struct error error = {0};
    struct buffer source_path = {0};
    struct font_job job = origin_font_job(font, &source_path);
    struct buffer folder = {0};
    bool has_folder =
        choose_font_folder(drafting->edits_path, font->entry.node, job, &folder, &error);
    job.folder_path = buffer_string(&folder);
    job.edits_path = drafting->edits_path;
    job.is_drafting = true;
    if (has_folder) {
        job.folder = edit_path_open(drafting->edits_path, job.folder_path, &error);
        check_outside_source(drafting, job.folder_path, &error);
    }
    bool is_sound = error.kind == ERROR_NONE && font->document->error.kind == ERROR_NONE;
    if (drafting->survey && is_sound)
        survey_job(drafting, &job);
    else if (error.kind != ERROR_NONE)
        visitor_fail(&drafting->visitor, "write to", job.folder_path, &error);
    else if (font->document->error.kind != ERROR_NONE)
        visitor_fail(&drafting->visitor, "draft for", visitor_path(&drafting->visitor),
                     &font->document->error);
    else
        draft_job(drafting, &job);
    if (job.folder >= 0)
        close(job.folder);
    buffer_free(&source_path);
    buffer_free(&folder);
}
