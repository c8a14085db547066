/* Saves drafts as a picture and a metrics file each, or as cells of sheets with one table. */
#include <stdio.h>

#include "base/fields.h"
#include "draft/saving.h"
#include "edits/codes.h"
#include "image/png_write.h"
#include "views/sheet.h"

enum {
    DISK_BLOCK = 4096 /* a smaller file gains nothing from compression */
};

static bool needs_unicode(const struct batch *batch, const struct draft *draft)
{
    return batch->names_each_code &&
           font_character_at(&batch->current.document->font, draft->glyph.code) != draft->character;
}

static bool append_png(struct saving *saving, struct image picture)
{
    bool is_large = png_stored_size(&picture.shape) > DISK_BLOCK;
    image_show_ground(&picture);
    return png_append(&saving->bytes, &picture, is_large ? saving->compressor : NULL,
                      saving->error);
}

static const struct glyph *source_glyph(const struct saving *saving, const struct draft *draft)
{
    return glyph_id_of_code(&saving->batch->job->document->font, draft->glyph.code).old;
}

static struct fact fact_of_draft(struct saving *saving, enum fact_kind kind,
                                 const struct draft *draft, uint64_t digest)
{
    struct fact fact = fact_for(kind, NULL, draft->glyph.code);
    fact.source = digest_glyph(&saving->batch->original, source_glyph(saving, draft));
    fact.draft = digest;
    return fact;
}

static void record_metrics(struct saving *saving, enum fact_kind kind, const struct draft *draft)
{
    struct fact fact = fact_of_draft(saving, kind, draft, 1);
    fact.values[METRIC_LEFT] = draft->glyph.left;
    fact.values[METRIC_TOP] = draft->glyph.top - batch_model_shift(saving->batch);
    fact.values[METRIC_ADVANCE] = draft->glyph.advance;
    record_add(&saving->recording.record, fact);
}

static bool save_picture(struct saving *saving, const struct draft *draft)
{
    struct fact fact =
        fact_of_draft(saving, FACT_PICTURE, draft, digest_picture(&draft->glyph.picture));
    fact.values[PICTURE_WIDTH] = (int)draft->glyph.picture.shape.width;
    record_add(&saving->recording.record, fact);
    char name[16];
    snprintf(name, sizeof name, "%04X.png", draft->glyph.code);
    return append_png(saving, draft->glyph.picture) && saving_save(saving, "glyphs", name);
}

static bool save_metrics(struct saving *saving, const struct draft *draft)
{
    char name[16];
    snprintf(name, sizeof name, "%04X.txt", draft->glyph.code);
    if (needs_unicode(saving->batch, draft))
        buffer_printf(&saving->bytes, "unicode: U+%04X\n", draft->character);
    field_number(&saving->bytes, "left", draft->glyph.left);
    field_number(&saving->bytes, "top", draft->glyph.top - batch_model_shift(saving->batch));
    field_number(&saving->bytes, "advance", draft->glyph.advance);
    size_t known = saving->saved.size;
    bool ok = saving_save_unless_there(saving, "metrics", name);
    if (saving->saved.size > known)
        record_metrics(saving, FACT_METRICS, draft);
    return ok;
}

/* A cell that is blank, or as in SOURCE, would be no edit. */
static bool suits_a_cell(const struct batch *batch, const struct draft *draft)
{
    struct box ink = box_move(glyph_change_bounds(&draft->glyph), 0, -batch_model_shift(batch));
    return box_width(ink) > 0 && box_holds(sheet_grid_room(batch->job->document->font.grid), ink) &&
           !(draft->base && draft->base->code == draft->glyph.code);
}

static void record_cells(struct saving *saving, const struct image *sheet,
                         const struct draft *first, const struct draft *end)
{
    struct record *record = &saving->recording.record;
    struct sheet_grid grid = saving->batch->job->document->font.grid;
    record_sheet(&saving->recording, first->glyph.code >> 8, grid);
    record_sort(record);
    for (const struct draft *draft = first; draft < end; draft++) {
        struct box cell = sheet_grid_place(grid, draft->glyph.code, sheet_grid_room(grid));
        struct fact fact =
            fact_of_draft(saving, FACT_CELL, draft, digest_pixels(sheet, cell, NULL));
        const struct fact *replaced = record_find(record, FACT_CELL, fact.name);
        fact.shown = replaced ? replaced->shown : 0;
        fact.values[PICTURE_WIDTH] = glyph_change_bounds(&draft->glyph).right;
        if (draft->is_in_sheet)
            record_add(record, fact);
    }
}

/* Takes those of one block's drafts that it can. */
static bool save_sheet(struct saving *saving, struct draft *first, const struct draft *end)
{
    struct batch *batch = saving->batch;
    uint32_t block = first->glyph.code >> 8;
    struct buffer path = {0};
    struct image sheet = {0};
    buffer_append_string(&path, "sheets/");
    sheet_append_name(&path, block);
    bool is_free = block < SHEET_COUNT && !batch_has_file(batch, buffer_string(&path));
    bool ok = buffer_ok(&path, saving->error);
    for (struct draft *draft = first; ok && is_free && draft < end; draft++) {
        draft->is_in_sheet = suits_a_cell(batch, draft);
        ok = !draft->is_in_sheet || sheet.pixels ||
             sheet_draw(&batch->original, batch->job->document->font.grid, block, &sheet);
        if (ok && draft->is_in_sheet)
            sheet_put(&sheet, batch->job->document->font.grid, draft->glyph.code,
                      &draft->glyph.picture, draft->glyph.left,
                      draft->glyph.top - batch_model_shift(batch));
    }
    batch->has_missed_sheets |= !is_free;
    if (ok && sheet.pixels)
        record_cells(saving, &sheet, first, end);
    if (ok && sheet.pixels)
        ok = append_png(saving, sheet) &&
             saving_save(saving, "sheets", buffer_string(&path) + strlen("sheets/"));
    image_destroy(&sheet);
    buffer_free(&path);
    return ok;
}

static bool has_lost_row(const struct batch *batch, uint32_t code)
{
    for (size_t i = 0; i < batch->edits.lost_codes.count; i++)
        if (batch->edits.lost_codes.items[i] == code)
            return true;
    return false;
}

static bool save_sheets(struct saving *saving)
{
    struct batch *batch = saving->batch;
    struct draft *end = batch->drafts + batch->count;
    batch->has_missed_sheets = batch->job->document->font.grid.cell_width == 0 ||
                               !batch_can_append(batch, "metrics.tsv", METRICS_HEADER);
    if (batch->has_missed_sheets)
        return true;
    for (struct draft *first = batch->drafts, *next = first; first < end; first = next) {
        while (next < end && next->glyph.code >> 8 == first->glyph.code >> 8)
            next++;
        if (!save_sheet(saving, first, next))
            return false;
    }
    for (const struct draft *draft = batch->drafts; draft < end; draft++) {
        if (!draft->is_in_sheet || has_lost_row(batch, draft->glyph.code))
            continue;
        record_metrics(saving, FACT_ROW, draft);
        buffer_printf(&saving->bytes, "%04X\t%u\t%d\t", draft->glyph.code, draft->glyph.code,
                      draft->glyph.advance);
        if (needs_unicode(batch, draft))
            buffer_printf(&saving->bytes, "U+%04X", draft->character);
        buffer_append_char(&saving->bytes, '\n');
    }
    return saving->bytes.size == 0 || saving_append(saving, "metrics.tsv", METRICS_HEADER);
}

/* The pictures come last, as a glyph that has one counts as done. */
bool save_glyphs(struct saving *saving)
{
    const struct batch *batch = saving->batch;
    bool ok = !batch->request->wants_sheets || save_sheets(saving);
    for (size_t i = 0; ok && i < batch->count; i++)
        ok = batch->drafts[i].is_in_sheet || save_metrics(saving, &batch->drafts[i]);
    for (size_t i = 0; ok && i < batch->count; i++)
        ok = batch->drafts[i].is_in_sheet || save_picture(saving, &batch->drafts[i]);
    return ok;
}
