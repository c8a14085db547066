#include "edits/recording.h"

#include <stdio.h>

#include "edits/table_reader.h"
#include "views/keys.h"
#include "views/parts.h"
#include "views/sheet.h"

bool recording_begin(struct recording *recording, struct glyph_reader *source, int folder)
{
    struct edit_folder top = {.descriptor = -1};
    *recording = (struct recording){.source = source};
    bool ok = folder < 0 || (edit_folder_open(&top, folder, ".", "", source->error) &&
                             record_load(&recording->record, &top, source->error));
    edit_folder_close(&top);
    return ok;
}

struct fact fact_of_picture(struct recording *recording, const struct glyph *glyph, uint32_t code)
{
    struct fact fact = fact_for(FACT_PICTURE, glyph, code);
    struct image own = {0};
    struct image shown = {0};
    fact.tint = recording->tint;
    fact.source = digest_glyph(recording->source, glyph);
    if (glyph && !glyph->is_damaged && glyph_reader_load(recording->source, glyph, &own) &&
        (fact.tint.colour.a == 0 || tint_copy(fact.tint, &own, &shown, recording->source->error)))
        fact.shown = digest_picture(shown.pixels ? &shown : &own);
    image_destroy(&own);
    image_destroy(&shown);
    return fact;
}

struct fact fact_of_metrics(enum fact_kind kind, const struct glyph *glyph, uint32_t code)
{
    struct fact fact = fact_for(kind, glyph, code);
    fact.source = glyph ? 0 : NO_GLYPH_DIGEST;
    fact.shown = glyph && kind == FACT_METRICS ? digest_storage(glyph) : 0;
    for (enum metric metric = 0; glyph && metric < FACT_VALUES; metric++)
        fact.values[metric] = glyph_metric(glyph, metric);
    return fact;
}

void record_sheet(struct recording *recording, uint32_t block, struct sheet_grid grid)
{
    const struct font *font = &recording->source->document->font;
    uint32_t first = block << 8;
    struct fact sheet = fact_for(FACT_SHEET, NULL, first);
    struct image own;
    sheet.values[0] = grid.cell_width;
    sheet.values[1] = grid.cell_height;
    sheet.values[2] = grid.line_top - sheet_grid_sized(grid.cell_width, grid.cell_height).line_top;
    record_drop(&recording->record, FACT_CELL, first, first | 0xFF);
    record_add(&recording->record, sheet);
    bool ok = sheet_draw(recording->source, grid, block, &own);
    for (uint32_t at = font_seek_code(font, first);
         ok && at < font->glyph_count && font->glyphs[at].code >> 8 == block; at++) {
        const struct glyph *glyph = &font->glyphs[at];
        struct fact cell = fact_for(FACT_CELL, glyph, 0);
        cell.source = digest_glyph(recording->source, glyph);
        cell.shown =
            digest_pixels(&own, sheet_grid_place(grid, glyph->code, sheet_grid_room(grid)), NULL);
        if (glyph->repeat == 1)
            record_add(&recording->record, cell);
    }
    image_destroy(&own);
}

void record_rows(struct recording *recording)
{
    const struct font *font = &recording->source->document->font;
    record_drop(&recording->record, FACT_ROW, 0, UINT32_MAX);
    for (uint32_t i = 0; i < font->glyph_count; i++)
        record_add(&recording->record, fact_of_metrics(FACT_ROW, &font->glyphs[i], 0));
}

void record_pairs(struct recording *recording)
{
    const struct font *font = &recording->source->document->font;
    record_drop(&recording->record, FACT_PAIR, 0, UINT32_MAX);
    /* This line says that the pairs are recorded, even if there are none. */
    record_add(&recording->record, (struct fact){FACT_PAIR, "-"});
    for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
        const struct kerning_pair *pair = &font->pairs[font->pair_order[i]];
        struct fact fact = {FACT_PAIR, .values = {pair->adjust}};
        snprintf(fact.name, sizeof fact.name, "%04X,%04X", pair->first, pair->second);
        record_add(&recording->record, fact);
    }
}

void record_font_text(struct recording *recording)
{
    struct buffer text = {0};
    struct view_request request = {recording->source->document, .error = recording->source->error};
    view_font_text.write(&request, &text);
    record_drop(&recording->record, FACT_FONT_LINE, 0, UINT32_MAX);
    for (struct field_reader field = {.text = &text}; field_next(&field);) {
        struct fact fact = {FACT_FONT_LINE, .shown = digest_text(field.value ? field.value : "")};
        snprintf(fact.name, sizeof fact.name, "%s", field.key);
        if (!strchr(fact.name, ' ') && !font_key_is_derived(fact.name))
            record_add(&recording->record, fact);
    }
    buffer_free(&text);
}

void record_palette(struct recording *recording, const struct palette *palette)
{
    const struct font_pixels *pixels = &recording->source->document->font.pixels;
    for (uint32_t i = 1; palette && pixels->takes_user_palette && i < pixels->colour_count; i++) {
        struct fact fact = fact_for(FACT_COLOUR, NULL, i);
        fact.tint.colour = palette->colours[i];
        record_add(&recording->record, fact);
    }
}
