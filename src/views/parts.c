#include "views/parts.h"

#include <stdlib.h>

#include "views/glyph_name.h"
#include "views/sheet.h"
#include "views/thumbnail.h"

static bool is_faulty(const struct document *document)
{
    return document->error.kind != ERROR_NONE;
}

static bool is_font(const struct document *document)
{
    return document->kind == DOCUMENT_FONT &&
           (document->font.glyph_count > 0 || !is_faulty(document));
}

static bool has_pairs(const struct document *document)
{
    return document->font.pair_count > 0;
}

static bool is_drawable(const struct document *document)
{
    return is_font(document) && font_has_pixels(&document->font);
}

static bool has_atlas(const struct document *document)
{
    return is_drawable(document) && document->font.pixels.atlas_count > 0;
}

static bool has_sheets(const struct document *document)
{
    return is_drawable(document) && document->font.grid.cell_width > 0;
}

static bool is_exportable(const struct document *document)
{
    return is_drawable(document) && document->font.exported_count > 0;
}

static bool is_track(const struct document *document)
{
    return document->track.block_count > 0;
}

static bool has_table(const struct document *document)
{
    return document->archive.has_table;
}

static uint32_t count_glyphs(const struct document *document)
{
    return document->font.glyph_count;
}

static uint32_t count_charts(const struct document *document)
{
    return document->font.block_count;
}

static uint32_t count_atlases(const struct document *document)
{
    return document->font.pixels.atlas_count;
}

static uint32_t count_pages(const struct document *document)
{
    return document->font.page_count;
}

static bool name_glyph(const struct document *document, uint32_t index, struct buffer *out)
{
    glyph_append_name(out, &document->font.glyphs[index]);
    buffer_append_string(out, ".png");
    return !document->font.glyphs[index].is_damaged;
}

static bool name_metrics(const struct document *document, uint32_t index, struct buffer *out)
{
    glyph_append_name(out, &document->font.glyphs[index]);
    buffer_append_string(out, ".txt");
    return true;
}

static bool name_preview(const struct document *document, uint32_t index, struct buffer *out)
{
    glyph_append_preview_name(out, &document->font, &document->font.glyphs[index]);
    buffer_append_string(out, ".png");
    return !document->font.glyphs[index].is_damaged;
}

static bool name_for_desktop(const struct document *document, uint32_t index, struct buffer *out)
{
    glyph_append_desktop_name(out, &document->font, &document->font.glyphs[index]);
    buffer_append_string(out, ".png");
    return !document->font.glyphs[index].is_damaged;
}

static bool name_chart(const struct document *document, uint32_t index, struct buffer *out)
{
    uint32_t block = document->font.blocks[index];
    buffer_printf(out, "%03u_%04X-%04X.png", block, block << 8, block << 8 | 0xFF);
    return true;
}

static bool name_atlas(const struct document *document, uint32_t index, struct buffer *out)
{
    (void)document;
    buffer_printf(out, "%03u.png", index);
    return true;
}

static bool name_page(const struct document *document, uint32_t index, struct buffer *out)
{
    (void)document;
    buffer_printf(out, "font_%u.png", index);
    return true;
}

static uint32_t guess_glyph(const struct document *document, const char *name)
{
    return glyph_guess_position(&document->font, name);
}

static uint32_t guess_preview(const struct document *document, const char *name)
{
    const char *code = glyph_skip_long_prefix(name);
    return guess_glyph(document, code ? code : name);
}

static uint32_t guess_number(const struct document *document, const char *name)
{
    (void)document;
    return (uint32_t)strtoul(name + strcspn(name, "0123456789"), NULL, 10);
}

static int compare_blocks(const void *a, const void *b)
{
    return compare_u64(*(const uint32_t *)a, *(const uint32_t *)b);
}

static uint32_t guess_chart(const struct document *document, const char *name)
{
    const struct font *font = &document->font;
    uint32_t block = guess_number(document, name);
    const uint32_t *found =
        bsearch(&block, font->blocks, font->block_count, sizeof block, compare_blocks);
    return found ? (uint32_t)(found - font->blocks) : font->block_count;
}

static uint32_t count_sheets(const struct document *document)
{
    return has_sheets(document) ? SHEET_COUNT : 0;
}

static bool name_sheet(const struct document *document, uint32_t index, struct buffer *out)
{
    const struct font *font = &document->font;
    sheet_append_name(out, index);
    return font->block_count > 0 &&
           bsearch(&index, font->blocks, font->block_count, sizeof index, compare_blocks);
}

static uint32_t guess_sheet(const struct document *document, const char *name)
{
    (void)document;
    return sheet_named(name, strcspn(name, "."));
}

static const struct series sheets = {count_sheets, name_sheet, guess_sheet, .opens_gaps = true};
static const struct series glyphs = {count_glyphs, name_glyph, guess_glyph};
static const struct series metrics = {count_glyphs, name_metrics, guess_glyph};
static const struct series previews = {count_glyphs, name_preview, guess_preview};
static const struct series named = {count_glyphs, name_for_desktop, guess_preview};
static const struct series charts = {count_charts, name_chart, guess_chart};
static const struct series atlases = {count_atlases, name_atlas, guess_number};
static const struct series pages = {count_pages, name_page, guess_number};

const struct part_spec part_specs[PART_COUNT] = {
    [PART_SUBFOLDER] = {.is_item = true},
#define PART(part, ...) [part] = {__VA_ARGS__},
#define VIEW(part, its_view, ...) PART(part, .view = &(its_view), __VA_ARGS__)
#include "views/part_list.h"
};

bool is_name_in_font_folder(const char *name)
{
    for (const struct part_spec *spec = part_specs; spec < part_specs + PART_COUNT; spec++)
        if (spec->name && spec->folder == PART_SELF && spec->exists != is_track &&
            strcmp(spec->name, name) == 0)
            return true;
    return false;
}

uint32_t part_count(const struct document *document, unsigned part)
{
    const struct part_spec *spec = &part_specs[part];
    return spec->series ? spec->series->count(document) : spec->exists && spec->exists(document);
}

bool part_append_name(const struct document *document, unsigned part, uint32_t index,
                      struct buffer *out)
{
    const struct part_spec *spec = &part_specs[part];
    if (spec->series)
        return spec->series->append_name(document, index, out);
    if (spec->is_item)
        buffer_append_string(out, document->directory.items[index].name);
    else if (spec->name)
        buffer_append_string(out, spec->name);
    return true;
}

bool part_find(const struct document *document, unsigned part, const char *name, uint32_t *index)
{
    const struct series *series = part_specs[part].series;
    *index = 0;
    if (!series)
        return strcmp(part_specs[part].name, name) == 0;
    *index = series->guess_index(document, name);
    struct buffer spelling = {0};
    bool is_found = *index < series->count(document) &&
                    (series->append_name(document, *index, &spelling) || series->opens_gaps) &&
                    strcmp(buffer_string(&spelling), name) == 0;
    buffer_free(&spelling);
    return is_found;
}
