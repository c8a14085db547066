/* The steps from a text to drafts that the format has accepted, and the rules that stop them. */
#include "draft/batch.h"

bool batch_make(struct batch *batch, const struct origin *font, const struct character_set *text,
                struct face_cache *const face_caches[static DRAFT_THREADS],
                struct progress_hook progress)
{
    if (!batch_choose(batch, text))
        return false;
    /* Drafts at the old page's codes would be in the way of the run with --into. */
    const struct font_job *job = batch->job;
    if (job->document->font.is_single_byte && !batch->into &&
        batch->skipped[SKIP_NO_CODE].count > 0)
        batch->count = 0;
    if (batch_changes_page(batch) && batch_has_file(batch, "font.txt"))
        return fail_input(&batch->error,
                          "its font.txt in EDITS cannot record the new page, as it is never "
                          "overwritten; remove it, with any drafts for another page");
    if (batch->count > 0 && !job->file.format->rebuild_font)
        return fail_input(&batch->error, "%s is not written", job->document->format);
    if (batch->count > 0 && !origin_check_writable(font, false, &batch->error))
        return false;
    if (!batch_draw(batch, face_caches, progress) || !batch_dry_run(batch))
        return false;
    if (batch->into && batch->warnings.count == 0)
        batch_try_page(batch, batch->into, text, &batch->warnings);
    return true;
}

bool batch_is_worth_saving(const struct batch *batch)
{
    return batch->count > 0 || (batch_changes_page(batch) && !batch_has_skipped(batch));
}

static bool suits(const char *page, struct batch *batch, const struct character_set *text)
{
    struct messages warnings = {0};
    const struct charmap *map = charmap_named(page, &(struct error){0});
    bool is_taken = map && batch_try_page(batch, map, text, &warnings);
    messages_free(&warnings);
    return is_taken;
}

static void append_holding_pages(struct buffer *out, const char *const *pages, struct batch *batch,
                                 const struct character_set *text)
{
    for (; *pages; pages++)
        if (!strstr(buffer_string(out), *pages) && suits(*pages, batch, text))
            buffer_printf(out, "%s%s", out->size ? ", " : "", *pages);
}

void batch_suggest_pages(struct batch *batch, const struct character_set *text, struct buffer *out)
{
    static const char *const further_pages[] = {"CP1253",     "CP1254", "CP1257", "CP857",
                                                "ISO-8859-2", "VISCII", NULL};
    append_holding_pages(out, usual_codepages, batch, text);
    append_holding_pages(out, further_pages, batch, text);
}
