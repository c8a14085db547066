/* Draws a batch. A large one is shared between two threads, each with a drafter of its own. */
#include <stdatomic.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "draft/batch.h"
#include "draft/side_by_side.h"

enum {
    WORTH_SHARING = 400 /* drafts; the second drafter must study the font anew */
};

struct drawing {
    struct batch *batch;
    atomic_size_t next;
    atomic_bool has_failed;
};

struct hand {
    struct drawing *drawing;
    struct shelf *shelf;
    struct bar_hook progress;
    struct error error;
    struct drafter drafter;
};

/* A draft that cannot be made is left without a picture. */
static void draw_one(struct hand *hand, struct draft *wanted)
{
    struct draft made;
    if (!drafter_draw(&hand->drafter, wanted->character, &made))
        return;
    made.glyph.code = wanted->glyph.code;
    *wanted = made;
}

static void *draw_some(void *context)
{
    struct hand *hand = context;
    struct drawing *drawing = hand->drawing;
    struct batch *batch = drawing->batch;
    struct glyph_reader reader = {batch->model->document, batch->model->cache, &hand->error};
    drafter_open(&hand->drafter, &reader, hand->shelf);
    while (hand->error.kind == ERROR_NONE && !drawing->has_failed &&
           interrupt_check(&hand->error)) {
        size_t position = drawing->next++;
        if (position >= batch->count)
            break;
        draw_one(hand, &batch->drafts[position]);
        if (hand->progress.show)
            hand->progress.show(hand->progress.context, position + 1, batch->count);
    }
    if (hand->error.kind != ERROR_NONE)
        drawing->has_failed = true;
    drafter_close(&hand->drafter);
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
            batch_note_setback(batch, SETBACK_NO_SHAPE, draft->character);
    }
    batch->count = kept;
}

bool batch_draw(struct batch *batch, struct shelf *const shelves[static HANDS],
                struct bar_hook progress)
{
    if (batch->count == 0)
        return true;
    struct drawing drawing = {.batch = batch};
    struct hand *hands = calloc(HANDS, sizeof *hands);
    if (!hands)
        return fail_memory(&batch->error);
    for (int i = 0; i < HANDS; i++) {
        hands[i].drawing = &drawing;
        hands[i].shelf = shelves[i];
    }
    hands[0].progress = progress;
    if (batch->count < WORTH_SHARING)
        draw_some(&hands[0]);
    else
        run_side_by_side((struct side_job){draw_some, &hands[0]},
                         (struct side_job){draw_some, &hands[1]});
    for (int i = 0; i < HANDS; i++)
        fail_with(&batch->error, &hands[i].error);
    free(hands);
    drop_unmade(batch);
    return batch->error.kind == ERROR_NONE;
}
