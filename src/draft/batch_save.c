/* Writes a batch into its font's folder in EDITS: its page, glyphs, kerning and proof. */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/fields.h"
#include "draft/saving.h"
#include "edits/codes.h"
#include "edits/files.h"
#include "image/png_write.h"
#include "text/table_file.h"
#include "views/sheet.h"

#define TABLE_NAME "encoding.tbl"

bool batch_changes_page(const struct batch *batch)
{
    const struct font *font = &batch->current.document->font;
    return batch->into && !batch->names_each_code &&
           (!font->charmap || charmap_hash(font->charmap) != charmap_hash(batch->into));
}

/* Also a page that was only guessed is recorded, since the drafts now rest on it. */
static bool save_page(struct saving *saving)
{
    const struct batch *batch = saving->batch;
    const struct font *font = &batch->current.document->font;
    if (!batch->into || batch->names_each_code || batch_has_file(batch, "font.txt") ||
        (batch->count == 0 && !batch_changes_page(batch)))
        return true;
    bool is_table = charmap_is_table(batch->into);
    if (is_table) {
        table_file_write(batch->into, &saving->bytes);
        if (!saving_save(saving, "", TABLE_NAME))
            return false;
    }
    field_text(&saving->bytes, "encoding", is_table ? TABLE_NAME : charmap_name(batch->into));
    if (batch_changes_page(batch)) {
        bool has_name = font->charmap && !charmap_is_table(font->charmap);
        field_text(&saving->bytes, "moved_from",
                   has_name ? charmap_name(font->charmap) : "a table");
    }
    return saving_save(saving, "", "font.txt");
}

struct proof_name {
    char text[32];
};

static struct proof_name name_proof(unsigned run)
{
    struct proof_name name = {"preview/" PROOF_NAME ".png"};
    if (run > 1)
        snprintf(name.text, sizeof name.text, "preview/" PROOF_NAME "-%u.png", run);
    return name;
}

static unsigned count_proofs(const struct batch *batch)
{
    unsigned count = 0;
    while (batch_has_file(batch, name_proof(count + 1).text))
        count++;
    return count;
}

static bool is_newer(int folder, const char *name, struct timespec time)
{
    struct stat status;
    return fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
           compare_times(status.st_mtim, time) > 0;
}

bool batch_has_stale_proof(const struct batch *batch)
{
    static const char *const folders[] = {"glyphs", "sheets"};
    unsigned count = count_proofs(batch);
    struct stat proof;
    if (count == 0 || batch->edits.pictures.count == 0 ||
        fstatat(batch->job->folder, name_proof(count).text, &proof, AT_SYMLINK_NOFOLLOW) != 0)
        return false;
    bool is_stale = false;
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        struct edit_folder folder;
        edit_folder_open(&folder, batch->job->folder, folders[i], "", &(struct error){0});
        for (size_t n = 0; n < folder.list.count && !is_stale; n++)
            is_stale = !is_clutter(folder.list.names[n].name) &&
                       is_newer(folder.descriptor, folder.list.names[n].name, proof.st_mtim);
        edit_folder_close(&folder);
    }
    return is_stale;
}

static bool end_saving(struct saving *saving, bool ok)
{
    record_free(&saving->recording.record);
    const char *saved = buffer_string(&saving->saved);
    for (const char *at = saved; !ok && at < saved + saving->saved.size; at += strlen(at) + 1)
        unlinkat(saving->top, at, 0);
    if (saving->folder_name)
        close(saving->folder);
    buffer_free(&saving->saved);
    png_compressor_destroy(saving->compressor);
    buffer_free(&saving->bytes);
    return ok;
}

/* Saves drafts as a picture and a metrics file each, or as cells of sheets with one table. */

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
static bool save_glyphs(struct saving *saving)
{
    const struct batch *batch = saving->batch;
    bool ok = !batch->request->wants_sheets || save_sheets(saving);
    for (size_t i = 0; ok && i < batch->count; i++)
        ok = batch->drafts[i].is_in_sheet || save_metrics(saving, &batch->drafts[i]);
    for (size_t i = 0; ok && i < batch->count; i++)
        ok = batch->drafts[i].is_in_sheet || save_picture(saving, &batch->drafts[i]);
    return ok;
}

bool batch_save(struct batch *batch, int folder, struct buffer *last_name)
{
    struct saving saving = {batch, &batch->error, folder, png_compressor_create(false),
                            .last_name = last_name};
    batch->has_proof = batch->count > 0 || batch_has_stale_proof(batch);
    bool ok = check_memory(saving.compressor, &batch->error) && save_page(&saving);
    if (ok && batch->count > 0)
        ok = recording_begin(&saving.recording, &batch->original, folder) && save_glyphs(&saving) &&
             save_kerning(&saving) && saving_save_record(&saving);
    return end_saving(&saving, ok);
}

/* Each run has a proof of its own. Git is told to leave them out, as two branches would clash. */
bool batch_save_proof(struct batch *batch, int folder, struct buffer *png, struct buffer *name)
{
    struct saving saving = {batch, &batch->error, folder, .last_name = name};
    buffer_append_string(&saving.bytes, PROOF_NAME "*.png\n");
    bool ok = saving_save_unless_there(&saving, "preview", ".gitignore");
    buffer_free(&saving.bytes);
    saving.bytes = *png;
    *png = (struct buffer){0};
    return end_saving(
        &saving, ok && saving_save(&saving, "preview",
                                   name_proof(count_proofs(batch) + 1).text + strlen("preview/")));
}
