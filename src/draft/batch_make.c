/* The steps from a text to drafts that the format has accepted, and the rules that stop them. */
#include "analysis/distance_field.h"
#include "draft/batch.h"
#include "tree/edits/font_edit.h"

bool batch_make(struct batch *batch)
{
    if (!batch_choose(batch))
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
    if (batch->count > 0 && !font_check_writable(job->font, &batch->error))
        return false;
    if (batch->count > 0 && font_is_distance_field(&batch->original))
        return fail_input(&batch->error,
                          "it %s a distance field, among which plain letters would look wrong; "
                          "make it anew from its typeface, with the tool that made it",
                          job->document->font.is_distance_field ? "is" : "looks like");
    if (!batch_draw(batch) || !batch_dry_run(batch))
        return false;
    if (batch->into && !batch->lends_codes && batch->warnings.count == 0)
        batch_try_page(batch, batch->into, batch->request->text, &batch->warnings);
    return true;
}

bool batch_is_worth_saving(const struct batch *batch)
{
    return batch->count > 0 || (!batch_has_skipped(batch) &&
                                (batch_changes_page(batch) || batch_has_stale_proof(batch)));
}
