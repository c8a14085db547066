/* The steps from a text to drafts that the format has accepted, and the rules that stop them. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "analysis/distance_field.h"
#include "base/interrupt.h"
#include "draft/batch.h"
#include "tree/edits/font_edit.h"

/* A large batch is drawn by two threads, each with a drafter of its own. */
enum {
    WORTH_SHARING = 400 /* drafts; the second drafter must measure the font anew */
};

struct drawing {
    struct batch *batch;
    atomic_size_t next;
    atomic_bool has_failed;
};

struct worker {
    struct drawing *drawing;
    struct face_cache *faces;
    bool is_first;
    struct error error;
    struct drafter drafter;
};

/* A draft that cannot be made is left without a picture. */
static void draw_one(struct worker *worker, struct draft *wanted)
{
    struct draft made;
    if (!drafter_draw(&worker->drafter, wanted->character, &made))
        return;
    made.glyph.code = wanted->glyph.code;
    *wanted = made;
}

static void *draw_some(void *context)
{
    struct worker *worker = context;
    struct drawing *drawing = worker->drawing;
    struct batch *batch = drawing->batch;
    struct glyph_reader reader = {batch->model->document, batch->model->cache, &worker->error};
    const struct draft_request *request = batch->request;
    if (drafter_open(&worker->drafter, &reader, worker->faces, request->lender, request->redrawn) &&
        worker->is_first && request->lender.document)
        batch->lender_scale =
            borrowing_scale(&worker->drafter.borrowing, &worker->drafter.measures);
    while (worker->error.kind == ERROR_NONE && !drawing->has_failed &&
           interrupt_check(&worker->error)) {
        size_t position = drawing->next++;
        if (position >= batch->count)
            break;
        draw_one(worker, &batch->drafts[position]);
        if (worker->is_first && request->show_progress)
            request->show_progress(request->progress_context, position + 1, batch->count);
    }
    if (worker->error.kind != ERROR_NONE)
        drawing->has_failed = true;
    drafter_close(&worker->drafter);
    glyph_reader_close(&reader);
    return NULL;
}

static void drop_unmade(struct batch *batch)
{
    size_t kept = 0;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++) {
        if (draft->glyph.picture.pixels)
            batch->drafts[kept++] = *draft;
        else if (draft->glyph.code ==
                     font_code_for(&batch->current.document->font, draft->character) &&
                 letter_is_sound(&batch->letters, draft->character))
            array_push(&batch->unredrawn, draft->character);
        else
            batch_note_skipped(batch, SKIP_NO_SHAPE, draft->character);
    }
    batch->count = kept;
}

static bool batch_draw(struct batch *batch)
{
    if (batch->count == 0)
        return true;
    struct drawing drawing = {.batch = batch};
    struct worker *workers = calloc(DRAFT_THREADS, sizeof *workers);
    if (!workers)
        return fail_memory(&batch->error);
    for (int i = 0; i < DRAFT_THREADS; i++) {
        workers[i].drawing = &drawing;
        workers[i].faces = batch->request->faces[i];
    }
    workers[0].is_first = true;
    /* Each takes the next draft that is free, so the first draws them all if it stays alone. */
    pthread_t second;
    bool is_shared =
        batch->count >= WORTH_SHARING && pthread_create(&second, NULL, draw_some, &workers[1]) == 0;
    draw_some(&workers[0]);
    if (is_shared)
        pthread_join(second, NULL);
    for (int i = 0; i < DRAFT_THREADS; i++)
        fail_with(&batch->error, &workers[i].error);
    free(workers);
    drop_unmade(batch);
    return batch->error.kind == ERROR_NONE;
}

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
