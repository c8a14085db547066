#include "draft/withdrawal.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

#include "base/new_file.h"
#include "edits/record.h"
#include "image/png_read.h"
#include "text/ranges.h"
#include "text/text_file.h"
#include "views/sheet.h"

struct withdrawal {
    struct batch *batch;
    struct overlay *taken;
    struct record record;
    struct buffer table; /* metrics.tsv */
    bool has_changed_table;
    bool has_changed_record;
};

static bool load(const struct batch *batch, const char *folder, const char *name,
                 struct buffer *bytes)
{
    struct error ignored = {0};
    int below = host_folder_open_below(batch->job->folder, folder, &ignored);
    bytes->size = 0;
    bool ok = below >= 0 && edit_file_load(below, name, bytes, &ignored);
    if (below >= 0)
        close(below);
    return ok;
}

static bool put(int top, const char *folder, const char *name, const struct buffer *bytes,
                struct error *error)
{
    int below = host_folder_make_below(top, folder, error);
    if (below < 0)
        return false;
    bool ok = bytes ? new_file_save(below, name, bytes, true, error)
                    : unlinkat(below, name, 0) == 0 || fail_errno(error, errno);
    close(below);
    return ok;
}

/* Removes the file if `bytes` is NULL. */
static void replace(struct withdrawal *work, const char *folder, const char *name,
                    const struct buffer *bytes)
{
    struct overlaid_file old = {folder};
    snprintf(old.name, sizeof old.name, "%s", name);
    if (work->batch->error.kind != ERROR_NONE || !load(work->batch, folder, name, &old.bytes)) {
        buffer_free(&old.bytes);
        return;
    }
    array_push(work->taken, old);
    if (array_ok(work->taken, &work->batch->error))
        put(work->batch->job->folder, folder, name, bytes, &work->batch->error);
    else
        buffer_free(&old.bytes);
}

static void load_picture(const struct batch *batch, const char *folder, const char *name,
                         struct saved_picture *picture)
{
    struct buffer bytes = {0};
    *picture = (struct saved_picture){0};
    if (load(batch, folder, name, &bytes) &&
        !png_read(&bytes, SHEET_SIDE * LARGEST_SHEET_CELL, picture, &(struct error){0}))
        image_destroy(&picture->image);
    buffer_free(&bytes);
}

static const struct fact *find_draft(const struct withdrawal *work, enum fact_kind kind,
                                     uint32_t code)
{
    const struct fact *fact = record_find(&work->record, kind, fact_for(kind, NULL, code).name);
    return fact && fact->draft ? fact : NULL;
}

static bool is_wanted(const struct batch *batch, uint32_t code)
{
    uint32_t character = font_character_at(&batch->current.document->font, code);
    return character != NO_CHARACTER && (character_set_has(batch->request->text, character) ||
                                         (ranges_are_font(batch->request->redrawn) &&
                                          request_redraws(batch->request, character)));
}

/* Whether its file in metrics/ is gone, or still ends with the three lines that `draft` wrote. */
static bool has_drafted_metrics(const struct withdrawal *work, uint32_t code, const char *name)
{
    const struct fact *fact = find_draft(work, FACT_METRICS, code);
    struct buffer text = {0};
    char lines[80] = "";
    if (fact)
        snprintf(lines, sizeof lines, "left: %d\ntop: %d\nadvance: %d\n", fact->values[METRIC_LEFT],
                 fact->values[METRIC_TOP], fact->values[METRIC_ADVANCE]);
    bool is_drafted = !load(work->batch, "metrics", name, &text);
    if (!is_drafted && fact && text_file_decode(&text, NULL, &(struct error){0}) &&
        text.size >= strlen(lines))
        is_drafted = strcmp(buffer_string(&text) + text.size - strlen(lines), lines) == 0;
    buffer_free(&text);
    return is_drafted;
}

static void withdraw_files(struct withdrawal *work, uint32_t code)
{
    const struct fact *fact = find_draft(work, FACT_PICTURE, code);
    char picture_name[16];
    char metrics_name[16];
    snprintf(picture_name, sizeof picture_name, "%04X.png", code);
    snprintf(metrics_name, sizeof metrics_name, "%04X.txt", code);
    if (!fact || !is_wanted(work->batch, code) || !has_drafted_metrics(work, code, metrics_name))
        return;
    struct saved_picture picture;
    load_picture(work->batch, "glyphs", picture_name, &picture);
    if (picture.image.pixels && digest_picture(&picture.image) == fact->draft) {
        replace(work, "glyphs", picture_name, NULL);
        replace(work, "metrics", metrics_name, NULL);
    }
    image_destroy(&picture.image);
}

/* False unless the row is as `draft` wrote it. */
static bool cut_row(struct withdrawal *work, uint32_t code)
{
    const struct fact *fact = find_draft(work, FACT_ROW, code);
    char start[48];
    snprintf(start, sizeof start, "\n%04X\t%u\t%d\t", code, code,
             fact ? fact->values[METRIC_ADVANCE] : 0);
    char *row = fact ? strstr(buffer_string(&work->table), start) : NULL;
    if (!row)
        return false;
    size_t size = 1 + strcspn(row + 1, "\n");
    memmove(row, row + size, strlen(row + size) + 1);
    work->table.size -= size;
    return work->has_changed_table = true;
}

/* A sheet with a retouched cell stays, and the record says that its withdrawn cells are no edits.
 */
static void withdraw_cells(struct withdrawal *work, const struct mapping *first,
                           const struct mapping *end)
{
    struct sheet_grid grid = work->batch->job->document->font.grid;
    struct buffer name = {0};
    struct saved_picture sheet;
    sheet_append_name(&name, first->code >> 8);
    load_picture(work->batch, "sheets", buffer_string(&name), &sheet);
    bool has_grid = sheet.image.pixels &&
                    (int)sheet.image.shape.width == SHEET_SIDE * grid.cell_width &&
                    (int)sheet.image.shape.height == SHEET_SIDE * grid.cell_height;
    bool is_spent = has_grid;
    for (const struct mapping *at = first; has_grid && at < end; at++) {
        const struct fact *fact = find_draft(work, FACT_CELL, at->code);
        struct box cell = sheet_grid_place(grid, at->code, sheet_grid_room(grid));
        if (fact && is_wanted(work->batch, at->code) &&
            digest_pixels(&sheet.image, cell, NULL) == fact->draft && cut_row(work, at->code)) {
            struct fact spent = *fact;
            spent.shown = spent.draft;
            spent.draft = 0;
            record_add(&work->record, spent);
            work->has_changed_record = true;
        } else if (fact || !find_draft(work, FACT_PICTURE, at->code)) {
            is_spent = false;
        }
    }
    if (is_spent)
        replace(work, "sheets", buffer_string(&name), NULL);
    image_destroy(&sheet.image);
    buffer_free(&name);
}

bool withdraw_drafts(struct batch *batch, struct overlay *taken)
{
    struct withdrawal work = {batch, taken};
    struct mapping_list pictures = batch->current.document->font.edited_pictures;
    struct edit_folder top;
    if (pictures.count == 0)
        return true;
    if (edit_folder_open(&top, batch->job->folder, ".", "", &batch->error) &&
        record_load(&work.record, &top, &batch->error)) {
        load(batch, "", "metrics.tsv", &work.table);
        const struct mapping *end = pictures.items + pictures.count;
        for (const struct mapping *first = pictures.items, *next = first; first < end;
             first = next) {
            while (next < end && next->code >> 8 == first->code >> 8)
                withdraw_files(&work, next++->code);
            withdraw_cells(&work, first, next);
        }
    }
    if (work.has_changed_table)
        replace(&work, "", "metrics.tsv", &work.table);
    if (work.has_changed_record) {
        work.table.size = 0;
        record_write(&work.record, &work.table);
        if (buffer_ok(&work.table, &batch->error))
            replace(&work, "", RECORD_NAME, &work.table);
    }
    edit_folder_close(&top);
    record_free(&work.record);
    buffer_free(&work.table);
    return batch->error.kind == ERROR_NONE;
}

bool withdrawal_undo(int folder, struct overlay *taken, struct error *error)
{
    bool ok = true;
    for (size_t i = 0; i < taken->count; i++)
        ok &= put(folder, taken->items[i].folder, taken->items[i].name, &taken->items[i].bytes,
                  error);
    withdrawal_keep(taken);
    return ok;
}

void withdrawal_keep(struct overlay *taken)
{
    for (size_t i = 0; i < taken->count; i++)
        buffer_free(&taken->items[i].bytes);
    array_free(taken);
}
