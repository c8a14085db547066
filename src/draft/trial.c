/* Has the font's own writer take the drafts before they are saved, so that `build` will too. */
#include <errno.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "draft/kerning.h"

enum {
    MOST_TRIALS = 300 /* more than a single-byte font has codes */
};

enum verdict {
    VERDICT_TAKEN,
    VERDICT_TRY_AGAIN,
    VERDICT_FAILED
};

static void list_changes(const struct batch *batch, struct glyph_change *changes)
{
    int shift = batch->edits.rows_added_on_top - batch_model_shift(batch);
    for (size_t i = 0; i < batch->count; i++) {
        changes[i] = batch->drafts[i].glyph;
        changes[i].old = font_find_code(&batch->current.document->font, changes[i].code);
        changes[i].top += shift;
    }
}

static enum verdict try_once(struct batch *batch, struct glyph_change *changes)
{
    if (!kerning_inherit(batch))
        return VERDICT_FAILED;
    if (batch->has_new_pairs && batch_has_file(batch, "kerning.tsv"))
        fail_system(
            &batch->pair_refusal, EEXIST,
            "kerning.tsv is there already, and is never overwritten; add their pairs to it");
    batch->has_new_pairs &= batch->pair_refusal.kind == ERROR_NONE;
    list_changes(batch, changes);
    struct font_change change = {
        .glyphs = changes,
        .glyph_count = (uint32_t)batch->count,
        .replaces_pairs = batch->has_new_pairs,
        .pairs = (const void *)batch->pairs.bytes,
        .pair_count = (uint32_t)(batch->pairs.size / sizeof(struct kerning_pair)),
    };
    struct buffer warnings = {0};
    struct error error = {0};
    struct font_rebuild rebuild = {
        .document = batch->current.document,
        .change = &change,
        .pixels = &batch->current,
        .warnings = &warnings,
        .error = &error,
    };
    bool is_taken = batch->job->file.format->rebuild_font(&rebuild);
    buffer_free(&rebuild.file);
    buffer_free(&rebuild.companion);
    buffer_free(&warnings);
    if (is_taken)
        return VERDICT_TAKEN;
    if (rebuild.refused_glyph) {
        fail_with(&batch->refusal, &error);
        batch_drop(batch, (size_t)(rebuild.refused_glyph - changes), SETBACK_REFUSED);
    } else if (rebuild.refuses_pairs && batch->has_new_pairs) {
        fail_with(&batch->pair_refusal, &error);
    } else {
        fail_with(&batch->error, &error);
        return VERDICT_FAILED;
    }
    return VERDICT_TRY_AGAIN;
}

bool batch_try(struct batch *batch)
{
    struct glyph_change *changes = calloc(batch->count + 1, sizeof *changes);
    if (!changes)
        return fail_memory(&batch->error);
    enum verdict verdict = VERDICT_TRY_AGAIN;
    for (int trial = 0; verdict == VERDICT_TRY_AGAIN && batch->count > 0; trial++) {
        if (trial == MOST_TRIALS)
            fail_with(&batch->error, &batch->refusal);
        bool goes_on = batch->error.kind == ERROR_NONE && interrupt_check(&batch->error);
        verdict = goes_on ? try_once(batch, changes) : VERDICT_FAILED;
    }
    free(changes);
    batch->has_new_pairs &= batch->count > 0;
    return verdict != VERDICT_FAILED;
}
