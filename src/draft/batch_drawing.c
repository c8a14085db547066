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
    struct progress_hook progress;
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
    drafter_open(&worker->drafter, &reader, worker->faces);
    while (worker->error.kind == ERROR_NONE && !drawing->has_failed &&
           interrupt_check(&worker->error)) {
        size_t position = drawing->next++;
        if (position >= batch->count)
            break;
        draw_one(worker, &batch->drafts[position]);
        if (worker->progress.show)
            worker->progress.show(worker->progress.context, position + 1, batch->count);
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
        else
            batch_note_skipped(batch, SKIP_NO_SHAPE, draft->character);
    }
    batch->count = kept;
}

bool batch_draw(struct batch *batch, struct face_cache *const face_caches[static DRAFT_THREADS],
                struct progress_hook progress)
{
    if (batch->count == 0)
        return true;
    struct drawing drawing = {.batch = batch};
    struct worker *workers = calloc(DRAFT_THREADS, sizeof *workers);
    if (!workers)
        return fail_memory(&batch->error);
    for (int i = 0; i < DRAFT_THREADS; i++) {
        workers[i].drawing = &drawing;
        workers[i].faces = face_caches[i];
    }
    workers[0].progress = progress;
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
