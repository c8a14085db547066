#include "tree/files/parts.h"

#include <stdlib.h>

#include "tree/options.h"
#include "views/glyph_name.h"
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

static const struct series glyphs = {count_glyphs, name_glyph, guess_glyph};
static const struct series metrics = {count_glyphs, name_metrics, guess_glyph};
static const struct series previews = {count_glyphs, name_preview, guess_preview};
static const struct series charts = {count_charts, name_chart, guess_chart};
static const struct series atlases = {count_atlases, name_atlas, guess_number};
static const struct series pages = {count_pages, name_page, guess_number};

const struct part_spec parts[PART_COUNT] = {
    [PART_RAW] = {.name = ".raw"},
    [PART_TEXT_PICTURE] = {.view = &view_text},
    [PART_LARGE_TEXT_PICTURE] = {.view = &view_large_text},
    [PART_SPECIMEN_THUMBNAIL] = {.view = &view_specimen_thumbnail, .thumbnail_of = PART_SPECIMEN},
    [PART_GLYPH_THUMBNAIL] = {.folder = PART_GLYPHS,
                              .view = &view_glyph_thumbnail,
                              .thumbnail_of = PART_GLYPH},
    [PART_ATLAS_THUMBNAIL] = {.folder = PART_ATLASES,
                              .view = &view_atlas_thumbnail,
                              .thumbnail_of = PART_ATLAS},
    [PART_PAGE_THUMBNAIL] = {.folder = PART_EXPORT,
                             .view = &view_page_thumbnail,
                             .thumbnail_of = PART_BMFONT_PAGE},
    [PART_SUBFOLDER] = {.is_item = true},
    [PART_PICTURE] = {.is_item = true, .view = &view_picture},
    [PART_PICTURE_TEXT] = {.is_item = true, .view = &view_picture_text},
    [PART_PALETTE] = {.is_item = true, .view = &view_palette},

    [PART_ERROR] = {"error.txt", is_faulty, .view = &view_error_text},
    [PART_FONT_TEXT] = {"font.txt", is_font, .view = &view_font_text},
    [PART_METRICS_TABLE] = {"metrics.tsv", is_font, .view = &view_metrics_table},
    [PART_KERNING_TABLE] = {"kerning.tsv", has_pairs, .view = &view_kerning_table},
    [PART_SPECIMEN] = {"specimen.png", is_drawable, .view = &view_specimen, .show = SHOW_PREVIEW},

    [PART_GLYPHS] = {"glyphs", is_drawable, .show = SHOW_GLYPHS},
    [PART_GLYPH] = {.folder = PART_GLYPHS, .series = &glyphs, .view = &view_glyph},

    [PART_METRICS] = {"metrics", is_font, .show = SHOW_METRICS},
    [PART_METRICS_TEXT] = {.folder = PART_METRICS, .series = &metrics, .view = &view_metrics_text},

    [PART_PREVIEWS] = {"preview", is_drawable, .show = SHOW_PREVIEW},
    [PART_PREVIEW] = {.folder = PART_PREVIEWS, .series = &previews, .view = &view_preview},

    [PART_CHARTS] = {"charts", is_drawable, .show = SHOW_CHARTS},
    [PART_CHART] = {.folder = PART_CHARTS, .series = &charts, .view = &view_chart},

    [PART_ATLASES] = {"atlas", has_atlas, .show = SHOW_ATLAS},
    [PART_ATLAS] = {.folder = PART_ATLASES, .series = &atlases, .view = &view_atlas},

    [PART_EXPORT] = {"export", is_exportable, .show = SHOW_EXPORT | SHOW_TTF},
    [PART_BDF] = {"font.bdf", is_exportable, .folder = PART_EXPORT, .view = &view_bdf,
                  .show = SHOW_EXPORT},
    [PART_BMFONT] = {"font.fnt", is_exportable, .folder = PART_EXPORT, .view = &view_bmfont,
                     .show = SHOW_EXPORT},
    [PART_BMFONT_PAGE] = {.folder = PART_EXPORT,
                          .series = &pages,
                          .view = &view_bmfont_page,
                          .show = SHOW_EXPORT},
    [PART_TRUETYPE] = {"font.ttf", is_exportable, .folder = PART_EXPORT, .view = &view_truetype,
                       .show = SHOW_TTF, .opens_unlisted = true},

    [PART_TEXT] = {"text", is_drawable, .show = SHOW_PREVIEW},

    [PART_TRACK_TEXT] = {"track.txt", is_track, .view = &view_track_text},
    [PART_TRACK_BLOCKS] = {"blocks.tsv", is_track, .view = &view_track_blocks},
    [PART_TRACK_TEXTURES] = {"textures.tsv", is_track, .view = &view_track_textures},
    [PART_TRACK_MAP] = {"map.png", is_track, .view = &view_track_map},
    [PART_TRACK_MESH] = {"track.obj", is_track, .view = &view_track_mesh},

    [PART_ARCHIVE_TEXT] = {".archive.txt", has_table, .view = &view_archive_text},
};

uint32_t part_count(const struct document *document, unsigned part)
{
    const struct part_spec *spec = &parts[part];
    return spec->series ? spec->series->count(document) : spec->exists && spec->exists(document);
}

bool part_append_name(const struct document *document, unsigned part, uint32_t index,
                      struct buffer *out)
{
    const struct part_spec *spec = &parts[part];
    if (spec->series)
        return spec->series->append_name(document, index, out);
    if (spec->is_item)
        buffer_append_string(out, document->directory.items[index].name);
    else if (spec->name)
        buffer_append_string(out, spec->name);
    return true;
}
