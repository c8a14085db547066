/*
 * All that a document's folder can hold, in the order of listing. A new view is one line here:
 * VIEW(its part, its struct view, fields of struct part_spec). parts.h and parts.c define the
 * macros.
 */
PART(PART_RAW, .name = ".raw")
VIEW(PART_TEXT_PICTURE, view_text, .name = NULL)
VIEW(PART_LARGE_TEXT_PICTURE, view_large_text, .name = NULL)

/* Their index is a thumbnail_index(). */
VIEW(PART_SPECIMEN_THUMBNAIL, view_specimen_thumbnail, .thumbnail_of = PART_SPECIMEN)
VIEW(PART_GLYPH_THUMBNAIL, view_glyph_thumbnail, .folder = PART_GLYPHS, .thumbnail_of = PART_GLYPH)
VIEW(PART_NAMED_GLYPH_THUMBNAIL, view_glyph_thumbnail, .folder = PART_GLYPHS,
     .thumbnail_of = PART_NAMED_GLYPH)
VIEW(PART_ATLAS_THUMBNAIL, view_atlas_thumbnail, .folder = PART_ATLASES, .thumbnail_of = PART_ATLAS)
VIEW(PART_PAGE_THUMBNAIL, view_page_thumbnail, .folder = PART_EXPORT,
     .thumbnail_of = PART_BMFONT_PAGE)

/* Named by the document's directory. */
VIEW(PART_PICTURE, view_picture, .is_item = true)
VIEW(PART_PICTURE_TEXT, view_picture_text, .is_item = true)
VIEW(PART_PALETTE, view_palette, .is_item = true)

VIEW(PART_ERROR, view_error_text, .name = "error.txt", .exists = is_faulty)
VIEW(PART_README, view_readme, .name = "README.txt", .exists = is_font, .show = SHOW_DESKTOP)
VIEW(PART_FONT_TEXT, view_font_text, .name = "font.txt", .exists = is_font)
VIEW(PART_METRICS_TABLE, view_metrics_table, .name = "metrics.tsv", .exists = is_font)
VIEW(PART_KERNING_TABLE, view_kerning_table, .name = "kerning.tsv", .exists = has_pairs)
VIEW(PART_SPECIMEN, view_specimen, .name = "specimen.png", .exists = is_drawable,
     .show = SHOW_PREVIEW)
PART(PART_GLYPHS, .name = "glyphs", .exists = is_drawable, .show = SHOW_GLYPHS)
VIEW(PART_GLYPH, view_glyph, .folder = PART_GLYPHS, .series = &glyphs,
     .is_renamed_on_desktop = true, .opens_unlisted = true)
VIEW(PART_NAMED_GLYPH, view_glyph, .folder = PART_GLYPHS, .series = &named, .show = SHOW_DESKTOP)
PART(PART_METRICS, .name = "metrics", .exists = is_font, .show = SHOW_METRICS)
VIEW(PART_METRICS_TEXT, view_metrics_text, .folder = PART_METRICS, .series = &metrics)
PART(PART_PREVIEWS, .name = "preview", .exists = is_drawable, .show = SHOW_PREVIEW)
VIEW(PART_PREVIEW, view_preview, .folder = PART_PREVIEWS, .series = &previews,
     .is_renamed_on_desktop = true, .opens_unlisted = true)
VIEW(PART_NAMED_PREVIEW, view_preview, .folder = PART_PREVIEWS, .series = &named,
     .show = SHOW_DESKTOP)
PART(PART_CHARTS, .name = "charts", .exists = is_drawable, .show = SHOW_CHARTS)
VIEW(PART_CHART, view_chart, .folder = PART_CHARTS, .series = &charts)
PART(PART_ATLASES, .name = "atlas", .exists = has_atlas, .show = SHOW_ATLAS)
VIEW(PART_ATLAS, view_atlas, .folder = PART_ATLASES, .series = &atlases)
PART(PART_EXPORT, .name = "export", .exists = is_exportable, .show = SHOW_EXPORT | SHOW_TTF)
VIEW(PART_BDF, view_bdf, .name = "font.bdf", .exists = is_exportable, .folder = PART_EXPORT,
     .show = SHOW_EXPORT)
VIEW(PART_BMFONT, view_bmfont, .name = "font.fnt", .exists = is_exportable, .folder = PART_EXPORT,
     .show = SHOW_EXPORT)
VIEW(PART_BMFONT_XML, view_bmfont_xml, .name = "font.xml", .exists = is_exportable,
     .folder = PART_EXPORT, .show = SHOW_DESKTOP, .opens_unlisted = true)
VIEW(PART_BMFONT_PAGE, view_bmfont_page, .folder = PART_EXPORT, .series = &pages,
     .show = SHOW_EXPORT)
VIEW(PART_TRUETYPE, view_truetype, .name = "font.ttf", .exists = is_exportable,
     .folder = PART_EXPORT, .show = SHOW_TTF, .opens_unlisted = true)
PART(PART_SHEETS, .name = "sheets", .exists = has_sheets, .show = SHOW_SHEETS,
     .opens_unlisted = true)
VIEW(PART_SHEET, view_sheet, .folder = PART_SHEETS, .series = &sheets, .show = SHOW_SHEETS,
     .opens_unlisted = true)
PART(PART_TEXT, .name = "text", .exists = is_drawable, .show = SHOW_PREVIEW)
VIEW(PART_TRACK_TEXT, view_track_text, .name = "track.txt", .exists = is_track)
VIEW(PART_TRACK_BLOCKS, view_track_blocks, .name = "blocks.tsv", .exists = is_track)
VIEW(PART_TRACK_TEXTURES, view_track_textures, .name = "textures.tsv", .exists = is_track)
VIEW(PART_TRACK_MAP, view_track_map, .name = "map.png", .exists = is_track)
VIEW(PART_TRACK_MESH, view_track_mesh, .name = "track.obj", .exists = is_track)
/* Last, when the members whose sizes it gives are known already. */
VIEW(PART_ARCHIVE_TEXT, view_archive_text, .name = ".archive.txt", .exists = has_table)
