/* Has the font's own writer take the drafts before they are saved, so that `build` will too. */
#include <errno.h>
#include <stdlib.h>

#include "base/interrupt.h"
#include "draft/saving.h"

enum {
    MOST_DRY_RUNS = 300 /* more than a single-byte font has codes */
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

/* Runs the writer for its verdict alone. `grave` gets the warnings of what would break the game. */
static bool run_writer(struct batch *batch, struct font_rebuild *rebuild, struct messages *grave)
{
    struct messages warnings = {0};
    rebuild->document = batch->current.document;
    rebuild->known = &batch->job->file;
    rebuild->pixels = &batch->current;
    rebuild->warnings = &warnings;
    bool is_taken = font_rebuild_run(batch->job->file.format, rebuild);
    batch->game_guess = rebuild->game_guess ? rebuild->game_guess : batch->game_guess;
    for (size_t i = 0; is_taken && i < warnings.count; i++)
        if (warnings.items[i].breaks_game)
            messages_add(grave, warnings.items[i]);
    font_rebuild_free(rebuild);
    messages_free(&warnings);
    rebuild->warnings = NULL;
    return is_taken;
}

/* The format cannot draw to the left of the pen, so combining marks must follow their letters. */
static void give_marks_room(struct batch *batch)
{
    for (struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++) {
        if (draft->glyph.advance == 0 && draft->glyph.left < 0) {
            draft->glyph.left = 0;
            draft->glyph.advance = draft->glyph.width;
            batch->has_spacing_marks = true;
        }
    }
}

static enum verdict try_once(struct batch *batch, struct glyph_change *changes)
{
    if (!kerning_inherit(batch))
        return VERDICT_FAILED;
    if (batch->has_new_pairs && !batch_can_append(batch, "kerning.tsv", KERNING_HEADER))
        fail_system(&batch->pair_refusal, EEXIST,
                    "rows are only added to a kerning.tsv that starts with first, second and "
                    "adjust, parted by tabs");
    batch->has_new_pairs &= batch->pair_refusal.kind == ERROR_NONE;
    list_changes(batch, changes);
    struct font_change change = {
        .glyphs = changes,
        .glyph_count = (uint32_t)batch->count,
        .replaces_pairs = batch->has_new_pairs,
        .pairs = batch->pairs.items,
        .pair_count = (uint32_t)batch->pairs.count,
    };
    struct error error = {0};
    struct font_rebuild rebuild = {.change = &change, .error = &error};
    if (run_writer(batch, &rebuild, &batch->warnings))
        return VERDICT_TAKEN;
    if (rebuild.refused_glyph && rebuild.refused_glyph->advance == 0 &&
        rebuild.refused_glyph->left < 0) {
        give_marks_room(batch);
    } else if (rebuild.refused_glyph) {
        fail_with(&batch->refusal, &error);
        batch_drop(batch, (size_t)(rebuild.refused_glyph - changes), SKIP_REFUSED);
    } else if (rebuild.refuses_pairs && batch->has_new_pairs) {
        fail_with(&batch->pair_refusal, &error);
    } else {
        fail_with(&batch->error, &error);
        return VERDICT_FAILED;
    }
    return VERDICT_TRY_AGAIN;
}

bool batch_dry_run(struct batch *batch)
{
    struct glyph_change *changes = calloc(batch->count + 1, sizeof *changes);
    if (!changes)
        return fail_memory(&batch->error);
    enum verdict verdict = VERDICT_TRY_AGAIN;
    for (int trial = 0; verdict == VERDICT_TRY_AGAIN && batch->count > 0; trial++) {
        if (trial == MOST_DRY_RUNS)
            fail_with(&batch->error, &batch->refusal);
        bool goes_on = batch->error.kind == ERROR_NONE && interrupt_check(&batch->error);
        verdict = goes_on ? try_once(batch, changes) : VERDICT_FAILED;
    }
    free(changes);
    batch->has_new_pairs &= batch->count > 0;
    return verdict != VERDICT_FAILED;
}

/* Whether the writer takes a space at these codes. */
static bool try_codes(struct batch *batch, const bool is_wanted[static UINT8_MAX + 1],
                      struct messages *grave)
{
    const struct font *font = &batch->current.document->font;
    const struct glyph *space = font_find_code(font, ' ');
    struct glyph_change changes[UINT8_MAX + 1];
    struct font_change change = {.glyphs = changes};
    struct image blank;
    struct error error = {0};
    if (!image_create(&blank, (struct image_shape){1, 1, font->pixels.layout}, &error))
        return false;

    for (uint32_t code = 0; code <= UINT8_MAX; code++)
        if (is_wanted[code] && !font_find_code(font, code))
            changes[change.glyph_count++] =
                (struct glyph_change){.code = code,
                                      .has_new_pixels = true,
                                      .picture = blank,
                                      .advance = max_int(2, space ? space->advance : 0)};
    bool is_taken =
        run_writer(batch, &(struct font_rebuild){.change = &change, .error = &error}, grave);
    image_destroy(&blank);
    return is_taken;
}

/* Bisects, as most fonts take all codes or all up to some limit. */
static void find_refused(struct batch *batch, uint32_t first, uint32_t count, bool *is_refused)
{
    bool is_wanted[UINT8_MAX + 1] = {0};
    struct messages grave = {0};
    memset(is_wanted + first, true, count);
    bool is_taken = try_codes(batch, is_wanted, &grave) && grave.count == 0;
    messages_free(&grave);
    memset(is_refused + first, !is_taken, count);
    if (!is_taken && count > 1) {
        find_refused(batch, first, count / 2, is_refused);
        find_refused(batch, first + count / 2, count / 2, is_refused);
    }
}

void batch_find_refused_codes(struct batch *batch, bool is_refused[static UINT8_MAX + 1])
{
    const struct font_capacity *capacity = &batch->job->file.format->capacity;
    find_refused(batch, 0, UINT8_MAX + 1, is_refused);
    for (uint32_t code = 0; capacity->why_unseen && code <= UINT8_MAX; code++)
        is_refused[code] |= capacity->why_unseen(&batch->current.document->font, code) != NULL;
}

bool batch_try_page(struct batch *batch, const struct charmap *page,
                    const struct character_set *text, struct messages *warnings)
{
    bool is_wanted[UINT8_MAX + 1] = {0};
    size_t known = warnings->count;
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));) {
        uint32_t code = charmap_code(page, use->character);
        if (code > UINT8_MAX)
            return false;
        is_wanted[code] = true;
    }
    if (!batch->job->file.format->rebuild_font || !try_codes(batch, is_wanted, warnings))
        return false;
    /* The translation will grow, and must not break the game with its next letter. */
    for (uint32_t code = 0; code <= UINT8_MAX; code++)
        is_wanted[code] = unicode_is_letter_or_digit(charmap_character(page, code));
    if (warnings->count == known)
        try_codes(batch, is_wanted, warnings);
    return warnings->count == known;
}
