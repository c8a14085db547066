/* Draws a batch. A large one is shared between two threads, each with a drafter of its own. */
#include <stdatomic.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "draft/batch.h"
#include "draft/side_by_side.h"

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

bool batch_draw(struct batch *batch)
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
    if (batch->count < WORTH_SHARING)
        draw_some(&workers[0]);
    else
        run_side_by_side((struct side_job){draw_some, &workers[0]},
                         (struct side_job){draw_some, &workers[1]});
    for (int i = 0; i < DRAFT_THREADS; i++)
        fail_with(&batch->error, &workers[i].error);
    free(workers);
    drop_unmade(batch);
    return batch->error.kind == ERROR_NONE;
}
