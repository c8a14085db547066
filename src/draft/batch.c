#include "draft/batch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "text/ranges.h"
#include "tree/edits/font_edit.h"

static bool apply_earlier_edits(struct batch *batch)
{
    const struct font_job *job = batch->job;
    if (job->folder < 0)
        return true;
    if (!font_edit(job, NULL, &batch->edits, NULL))
        return false;
    if (!edited_font_differs(&batch->edits) && batch->edits.pictures.count == 0)
        return true;
    edited_font_parse(&batch->edits, job, &batch->edited);
    batch->current.document = &batch->edited;
    batch->current.cache = &batch->edited_cache;
    return batch->edited.error.kind == ERROR_NONE || fail_with(&batch->error, &batch->edited.error);
}

/*
 * A font that has moved has lost the accented letters of its old page, so the original serves. If
 * that is itself the result of a build, the pictures in EDITS tell which letters it has gained.
 */
static void choose_model(struct batch *batch)
{
    batch->model = batch->edits.is_moved ? &batch->original : &batch->current;
    if (!batch->edits.is_moved || batch->edits.copies.count == 0)
        return;
    struct edited_font gained = {.overrides = batch->edits.copies, .pictures = batch->edits.copies};
    edited_font_parse(&gained, batch->job, &batch->unmoved);
    batch->original.document = &batch->unmoved;
    fail_with(&batch->error, &batch->unmoved.error);
}

bool font_takes_page(const struct font *font)
{
    return font->is_single_byte || (font->charmap && charmap_is_single_byte(font->charmap));
}

/* Whether every picture in EDITS is still the same letter under that table. */
static bool keeps_pictures(const struct font *font, const struct charmap *table)
{
    for (size_t i = 0; i < font->edited_pictures.count; i++) {
        uint32_t code = font->edited_pictures.items[i].code;
        if (charmap_character(table, code) != font_character_at(font, code))
            return false;
    }
    return true;
}

static void take_into(struct batch *batch, const struct charmap *into)
{
    const struct font *original = &batch->job->document->font;
    const struct font *font = &batch->current.document->font;
    bool is_table = into && charmap_is_table(into);
    batch->lends_codes = is_table && original->codepage && !font_takes_page(original);
    batch->into = batch->lends_codes || font_takes_page(original) ? into : NULL;
    batch->names_each_code =
        !font->is_encoding_assumed || batch->lends_codes ||
        (is_table && font->encoding_basis == BASIS_EDITS && keeps_pictures(font, into));
}

bool batch_open(struct batch *batch, const struct font_job *job,
                const struct draft_request *request)
{
    *batch = (struct batch){.request = request, .job = job};
    batch->original = (struct glyph_reader){job->document, job->cache, &batch->error};
    batch->current = batch->original;
    cache_owner_init(&batch->edited_cache, job->cache->cache);
    if (!apply_earlier_edits(batch))
        return false;
    choose_model(batch);
    take_into(batch, request->into);
    letter_check_open(&batch->letters, &batch->current);
    return batch->error.kind == ERROR_NONE;
}

void batch_close(struct batch *batch)
{
    for (size_t i = 0; i < batch->count; i++)
        image_destroy(&batch->drafts[i].glyph.picture);
    free(batch->drafts);
    array_free(&batch->pairs);
    array_free(&batch->unredrawn);
    messages_free(&batch->warnings);
    for (int i = 0; i < SKIP_REASON_COUNT; i++)
        array_free(&batch->skipped[i]);
    glyph_reader_close(&batch->original);
    glyph_reader_close(&batch->current);
    cache_owner_destroy(&batch->edited_cache);
    document_destroy(&batch->edited);
    document_destroy(&batch->unmoved);
    edited_font_free(&batch->edits);
}

bool batch_has_file(const struct batch *batch, const char *name)
{
    struct stat status;
    return batch->job->folder >= 0 &&
           fstatat(batch->job->folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0;
}

int batch_model_shift(const struct batch *batch)
{
    return batch->model == &batch->current ? batch->edits.rows_added_on_top : 0;
}

void batch_note_skipped(struct batch *batch, enum skip_reason skip_reason, uint32_t character)
{
    array_push(&batch->skipped[skip_reason], character);
}

bool batch_has_skipped(const struct batch *batch)
{
    for (int i = 0; i < SKIP_REASON_COUNT; i++)
        if (batch->skipped[i].count > 0)
            return true;
    return false;
}

void batch_drop(struct batch *batch, size_t position, enum skip_reason skip_reason)
{
    struct draft *draft = &batch->drafts[position];
    batch_note_skipped(batch, skip_reason, draft->character);
    image_destroy(&draft->glyph.picture);
    memmove(draft, draft + 1, (--batch->count - position) * sizeof *draft);
}

static int compare_codes(const void *first, const void *second)
{
    const struct draft *a = first;
    const struct draft *b = second;
    return compare_u64(a->glyph.code, b->glyph.code);
}

static bool is_given_away(const struct font *font, uint32_t code)
{
    for (size_t i = 0; i < font->overrides.count; i++)
        if (font->overrides.items[i].code == code)
            return font->overrides.items[i].character != NO_CHARACTER;
    return false;
}

/* What is left of an older page may be drawn over, but not a code that the user has given away. */
static uint32_t find_own_code(const struct font *font, uint32_t character)
{
    uint32_t code = font_code_for(font, character);
    if (code != NO_CODE || !font->charmap)
        return code;
    code = charmap_code(font->charmap, character);
    return is_given_away(font, code) ? NO_CODE : code;
}

static uint32_t find_code(const struct batch *batch, uint32_t character)
{
    const struct font *font = &batch->current.document->font;
    uint32_t code = batch->into ? charmap_code(batch->into, character) : NO_CODE;
    /* Every table implies ASCII, which a font with codes of its own has elsewhere. */
    if (batch->lends_codes && font->has_private_codes && code == character && code < 0x80)
        code = NO_CODE;
    if (batch->into && (code != NO_CODE || !batch->lends_codes))
        return code;
    code = code_in_named_page(font, character);
    if (code == NO_CODE)
        code = find_own_code(font, character);
    bool is_lent = batch->into && charmap_character(batch->into, code) != NO_CHARACTER;
    return is_lent ? NO_CODE : code;
}

static bool source_has(const struct draft_request *request, uint32_t character)
{
    const struct document *lender = request->lender.document;
    return lender ? font_find_character(&lender->font, character) != NULL
                  : face_cache_chosen(request->faces[0], character) != NULL;
}

bool request_redraws(const struct draft_request *request, uint32_t character)
{
    bool has_new_source = !unicode_is_invisible(character) || request->lender.document;
    return has_new_source && ranges_hold(request->redrawn, character) &&
           (!ranges_are_font(request->redrawn) || source_has(request, character));
}

static bool is_done(const struct batch *batch, uint32_t character, uint32_t code)
{
    const struct font *font = &batch->current.document->font;
    if (code != font_code_for(font, character) || !letter_is_sound(&batch->letters, character))
        return false;
    if (font_has_edited_picture(font, code))
        return true;
    /* After a move, only a picture keeps a letter that is left from an older page. */
    if (batch_changes_page(batch) && font->charmap &&
        charmap_character(font->charmap, code) != character)
        return false;
    return !request_redraws(batch->request, character);
}

static void choose(struct batch *batch, uint32_t character)
{
    uint32_t code = find_code(batch, character);
    if (is_done(batch, character, code)) {
        batch->kept_count += font_has_edited_picture(&batch->current.document->font, code);
        return;
    }
    char name[32];
    snprintf(name, sizeof name, "glyphs/%04X.png", code);
    if (code == NO_CODE)
        batch_note_skipped(batch, SKIP_NO_CODE, character);
    else if (font_has_edited_picture(&batch->current.document->font, code) ||
             batch_has_file(batch, name))
        batch_note_skipped(batch, SKIP_FILE_THERE, character);
    else
        batch->drafts[batch->count++] = (struct draft){.character = character, .glyph.code = code};
}

bool batch_choose(struct batch *batch)
{
    const struct character_set *text = batch->request->text;
    const struct font *font = &batch->current.document->font;
    size_t own_count = ranges_are_font(batch->request->redrawn) ? font->glyph_count : 0;
    batch->drafts = calloc(text->count + own_count + 1, sizeof *batch->drafts);
    if (!batch->drafts)
        return fail_memory(&batch->error);
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));)
        choose(batch, use->character);
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + own_count; glyph++)
        if (glyph->unicode != NO_CHARACTER && glyph == font_find_character(font, glyph->unicode) &&
            !character_set_has(text, glyph->unicode) &&
            request_redraws(batch->request, glyph->unicode) &&
            find_code(batch, glyph->unicode) == glyph->code &&
            letter_is_proven(&batch->letters, glyph->unicode))
            choose(batch, glyph->unicode);
    qsort(batch->drafts, batch->count, sizeof *batch->drafts, compare_codes);
    return batch->error.kind == ERROR_NONE;
}
