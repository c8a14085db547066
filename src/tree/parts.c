#include "tree/parts.h"

#include <stdlib.h>

#include "tree/tree.h"
#include "views/glyph_name.h"

static uint32_t if_faulty(const struct document *document)
{
    return document->error.kind != ERROR_NONE;
}

static uint32_t if_font(const struct document *document)
{
    return document->kind == DOCUMENT_FONT &&
           (document->font.glyph_count > 0 || !if_faulty(document));
}

static uint32_t if_kerned(const struct document *document)
{
    return document->font.pair_count > 0;
}

static uint32_t if_drawable(const struct document *document)
{
    return if_font(document) && font_has_pixels(&document->font);
}

static uint32_t if_atlas(const struct document *document)
{
    return if_drawable(document) && document->font.pixels.atlas_count > 0;
}

static uint32_t if_exportable(const struct document *document)
{
    return if_drawable(document) && document->font.exported_count > 0;
}

static uint32_t if_track(const struct document *document)
{
    return document->track.block_count > 0;
}

static uint32_t if_table(const struct document *document)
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
    const char *after_number = strchr(name, '_');
    return guess_glyph(document, after_number ? after_number + 1 : name);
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

const struct part_spec parts[PART_COUNT] = {
    [PART_TEXT_PICTURE] = {.view = &view_text},
    [PART_PICTURE] = {.view = &view_picture},
    [PART_PICTURE_TEXT] = {.view = &view_picture_text},
    [PART_PALETTE] = {.view = &view_palette},

    [PART_ERROR] = {PART_SELF, "error.txt", &view_error_text, if_faulty},
    [PART_FONT_TEXT] = {PART_SELF, "font.txt", &view_font_text, if_font},
    [PART_METRICS_TABLE] = {PART_SELF, "metrics.tsv", &view_metrics_table, if_font},
    [PART_KERNING_TABLE] = {PART_SELF, "kerning.tsv", &view_kerning_table, if_kerned},
    [PART_SPECIMEN] = {PART_SELF, "specimen.png", &view_specimen, if_drawable, SHOW_PREVIEW},
    [PART_GLYPHS] = {PART_SELF, "glyphs", NULL, if_drawable, SHOW_GLYPHS},
    [PART_GLYPH] = {PART_GLYPHS, NULL, &view_glyph, count_glyphs, 0, name_glyph, guess_glyph},
    [PART_METRICS] = {PART_SELF, "metrics", NULL, if_font, SHOW_METRICS},
    [PART_METRICS_TEXT] = {PART_METRICS, NULL, &view_metrics_text, count_glyphs, 0, name_metrics,
                           guess_glyph},
    [PART_PREVIEWS] = {PART_SELF, "preview", NULL, if_drawable, SHOW_PREVIEW},
    [PART_PREVIEW] = {PART_PREVIEWS, NULL, &view_preview, count_glyphs, 0, name_preview,
                      guess_preview},
    [PART_CHARTS] = {PART_SELF, "charts", NULL, if_drawable, SHOW_CHARTS},
    [PART_CHART] = {PART_CHARTS, NULL, &view_chart, count_charts, 0, name_chart, guess_chart},
    [PART_ATLASES] = {PART_SELF, "atlas", NULL, if_atlas, SHOW_ATLAS},
    [PART_ATLAS] = {PART_ATLASES, NULL, &view_atlas, count_atlases, 0, name_atlas, guess_number},
    [PART_EXPORT] = {PART_SELF, "export", NULL, if_exportable, SHOW_EXPORT},
    [PART_BDF] = {PART_EXPORT, "font.bdf", &view_bdf, if_exportable},
    [PART_BMFONT] = {PART_EXPORT, "font.fnt", &view_bmfont, if_exportable},
    [PART_BMFONT_PAGE] = {PART_EXPORT, NULL, &view_bmfont_page, count_pages, 0, name_page,
                          guess_number},
    [PART_TEXT] = {PART_SELF, "text", NULL, if_drawable, SHOW_PREVIEW},
    [PART_TRACK_TEXT] = {PART_SELF, "track.txt", &view_track_text, if_track},
    [PART_TRACK_BLOCKS] = {PART_SELF, "blocks.tsv", &view_track_blocks, if_track},
    [PART_TRACK_TEXTURES] = {PART_SELF, "textures.tsv", &view_track_textures, if_track},
    [PART_TRACK_MAP] = {PART_SELF, "map.png", &view_track_map, if_track},
    [PART_TRACK_MESH] = {PART_SELF, "track.obj", &view_track_mesh, if_track},
    [PART_ARCHIVE_TEXT] = {PART_SELF, ".archive.txt", &view_archive_text, if_table},
};
