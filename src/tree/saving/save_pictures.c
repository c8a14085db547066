/* Saves in glyphs/ and sheets/. The user's bytes go into EDITS as they are; the record places them.
 */
#include <stdio.h>
#include <unistd.h>

#include "edits/codes.h"
#include "edits/placement.h"
#include "formats/rebuild/glyph_fitting.h"
#include "tree/edits/edition.h"
#include "tree/saving/save.h"
#include "views/sheet.h"

/* Removes the files in glyphs/ that stand for the glyph under any name but `spared`. */
static void remove_files(struct save *save, uint32_t code, const char *spared, bool keeps_copies)
{
    struct edit_folder folder = {.descriptor = -1};
    if (save->job.folder >= 0)
        edit_folder_open(&folder, save->job.folder, "glyphs", "", &(struct error){0});
    for (size_t i = 0; i < folder.list.count; i++) {
        const char *name = folder.list.names[i].name;
        struct glyph_id id;
        if (is_clutter(name) || strcmp(name, spared) == 0 ||
            !glyph_id_in_font(&save->shown.document->font, name, ".png", &id) || id.code != code ||
            (id.old && id.old->repeat > 1))
            continue;
        if (keeps_copies)
            save_set_aside(save, "glyphs", name);
        else
            overlay_put(&save->overlay, "glyphs", name, NULL);
    }
    edit_folder_close(&folder);
}

static struct fact fact_of_cell(struct save *save, uint32_t code)
{
    struct fact fact = fact_for(FACT_CELL, NULL, code);
    const struct fact *known = record_find(&save->recording.record, FACT_CELL, fact.name);
    fact = known ? *known : fact;
    fact.source = digest_glyph(save->recording.source, save_source_glyph(save, code));
    return fact;
}

/* Has the record say that the cell is no edit as it stands. Its pixels stay in the sheet. */
static void retire_cell(struct save *save, const struct picture_edit *cell)
{
    struct fact fact = fact_for(FACT_CELL, NULL, cell->id.code);
    fact.source = digest_glyph(save->recording.source, cell->id.old);
    fact.shown = cell->digest;
    record_add(&save->recording.record, fact);
}

static const struct picture_edit *find_cell(const struct reading *reading, uint32_t code)
{
    for (size_t i = 0; i < reading->parsed.pictures.count; i++)
        if (reading->parsed.pictures.items[i].is_cell &&
            reading->parsed.pictures.items[i].id.code == code)
            return &reading->parsed.pictures.items[i];
    return NULL;
}

/* Where the saved picture puts the glyph, on the original's line. */
static struct glyph_change place_as_saved(const struct save *save, uint32_t code)
{
    struct glyph_change wanted;
    reading_find(&save->saved, code, &wanted, NULL);
    wanted.top -= save->rows_added;
    return wanted;
}

static void set_shifts(struct fact *fact, const struct reading *unshifted,
                       struct glyph_change wanted)
{
    struct glyph_change placed;
    if (!reading_find(unshifted, wanted.code, &placed, NULL))
        return;
    fact->values[PICTURE_SHIFTS + METRIC_LEFT] = wanted.left - placed.left;
    fact->values[PICTURE_SHIFTS + METRIC_TOP] = wanted.top - placed.top;
    fact->values[PICTURE_SHIFTS + METRIC_ADVANCE] = wanted.advance - placed.advance;
}

static bool has_size(const struct image_shape *shape, int width, int height)
{
    return (int)shape->width == max_int(1, width) && (int)shape->height == max_int(1, height);
}

void save_picture(struct save *save)
{
    struct record *record = &save->recording.record;
    if (save->saved.parsed.pictures.count == 0)
        return;
    struct glyph_id id = save->saved.parsed.pictures.items->id;
    struct image_shape shape = save->saved.parsed.pictures.items->saved.image.shape;
    plan_make(&save->saved.plan, &save->saved.parsed);
    if (save->saved.log.error_count > 0 || id.code == NO_CODE || (id.old && id.old->repeat > 1)) {
        fail_with(save->error, &save->saved.log.first);
        return;
    }
    struct fact fact = fact_of_picture(&save->recording, save_source_glyph(save, id.code), id.code);
    struct glyph_change before;
    struct place picture;
    bool existed = reading_find(&save->before, id.code, &before, &picture);
    /* An editor that saves again still has the canvas of its last save, not the rebuilt one. */
    bool has_old_canvas = existed && !picture.cell &&
                          has_size(&shape, before.width, before.height) && id.old &&
                          !has_size(&shape, id.old->width, id.old->height);
    fact.values[PICTURE_WIDTH] = (int)shape.width;
    fact.values[PICTURE_HEIGHT] = (int)shape.height;

    char name[sizeof fact.name + sizeof ".png"];
    snprintf(name, sizeof name, "%s.png", fact.name);
    overlay_put(&save->overlay, "glyphs", name, save->order->bytes);
    remove_files(save, id.code, name, true);
    if (find_cell(&save->before, id.code))
        retire_cell(save, find_cell(&save->before, id.code));
    record_add(record, fact);
    if (!has_old_canvas && glyph_is_vacant(id.old) && glyph_is_vacant(before.old))
        return;
    struct reading unshifted;
    save_read(save, &unshifted);
    set_shifts(&fact, &unshifted, has_old_canvas ? before : place_as_saved(save, id.code));
    record_add(record, fact);
    reading_free(&unshifted);
}

/* A cell counts if the user has painted on it, now or in an earlier save of the sheet. */
static bool counts(const struct save *save, uint32_t code)
{
    struct glyph_change glyph;
    struct place picture;
    reading_find(&save->before, code, &glyph, &picture);
    return picture.cell || find_change(&save->saved.plan.change, code);
}

static void sort_cells_out(struct save *save, uint32_t block)
{
    struct reading all;
    save_read(save, &all);
    for (uint32_t code = block << 8; code >> 8 == block; code++) {
        const struct picture_edit *cell = find_cell(&all, code);
        if (find_change(&save->saved.plan.change, code))
            remove_files(save, code, "", true);
        if (cell && !counts(save, code))
            retire_cell(save, cell);
    }
    reading_free(&all);
}

/* The ink stays where it is painted, whatever `left` and `top` EDITS has for the glyph. */
static void place_cells(struct save *save, uint32_t block)
{
    struct reading unshifted;
    save_read(save, &unshifted);
    for (uint32_t code = block << 8; code >> 8 == block; code++) {
        const struct picture_edit *cell = find_cell(&unshifted, code);
        if (!cell)
            continue;
        struct fact fact = fact_of_cell(save, code);
        struct glyph_change wanted = place_as_saved(save, code);
        wanted.left = cell->left;
        wanted.top = cell->top;
        set_shifts(&fact, &unshifted, wanted);
        record_add(&save->recording.record, fact);
    }
    reading_free(&unshifted);
}

void save_sheet(struct save *save)
{
    const char *name = save->order->name;
    plan_make(&save->saved.plan, &save->saved.parsed);
    if (save->saved.log.error_count > 0)
        fail_with(save->error, &save->saved.log.first);
    if (save->saved.log.error_count > 0 || save->saved.parsed.pictures.count == 0)
        return;
    uint32_t block = sheet_named(name, strlen(name) - strlen(".png"));
    struct buffer own_name = {0};
    sheet_append_name(&own_name, block);
    overlay_put(&save->overlay, "sheets", buffer_string(&own_name), save->order->bytes);
    buffer_free(&own_name);
    record_palette(&save->recording, save->job.file.options->font.palette);
    record_sheet(&save->recording, block, edition_source_grid(&save->shown));
    sort_cells_out(save, block);
    place_cells(save, block);
}

/* What the record said of the picture must not hold for the next one, but that it was there does.
 */
static void forget_picture(struct save *save, enum fact_kind kind, uint32_t code)
{
    const struct glyph *old = save_source_glyph(save, code);
    struct fact fact = fact_for(kind, NULL, code);
    fact.source = digest_glyph(save->recording.source, old);
    record_add(&save->recording.record, fact);
    const struct parsed_edits *before = &save->before.parsed;
    for (size_t i = 0; glyph_is_vacant(old) && i < before->metrics.count; i++)
        if (before->metrics.items[i].id.code == code && before->metrics.items[i].place.line == 0)
            overlay_put(&save->overlay, "metrics", before->metrics.items[i].place.name, NULL);
}

static void take_back_sheet(struct save *save)
{
    const char *name = save->order->name;
    int folder = store_open(&save->store, "sheets", save->error);
    if (folder >= 0 && faccessat(folder, name, F_OK, 0) == 0)
        overlay_put(&save->overlay, "sheets", name, NULL);
    if (folder >= 0)
        close(folder);
    uint32_t block = sheet_named(name, strlen(name) - strlen(".png"));
    record_drop(&save->recording.record, FACT_SHEET, block << 8, block << 8);
    record_drop(&save->recording.record, FACT_CELL, block << 8, block << 8 | 0xFF);
    for (uint32_t code = block << 8; code >> 8 == block; code++)
        if (find_cell(&save->before, code))
            forget_picture(save, FACT_CELL, code);
}

void take_back_pictures(struct save *save)
{
    struct glyph_id id;
    if (strcmp(save->order->folder, "sheets") == 0) {
        take_back_sheet(save);
        return;
    }
    if (!glyph_id_in_font(&save->shown.document->font, save->order->name, ".png", &id) ||
        (id.old && id.old->repeat > 1))
        return;
    remove_files(save, id.code, "", false);
    const struct picture_edit *cell = find_cell(&save->before, id.code);
    if (cell || save->overlay.count > 0)
        forget_picture(save, FACT_PICTURE, id.code);
    if (cell) {
        retire_cell(save, cell);
        /* The record is all that changes, and an overlay that is empty would not be written. */
        overlay_put(&save->overlay, "", RECORD_NAME, NULL);
    }
}
