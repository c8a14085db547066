/* The table of what a document's folder holds. A new view is one row here. */
#pragma once

#include "views/view.h"

/* In the order of listing. */
enum part {
    PART_SELF, /* the node itself */
    PART_ROOT,
    PART_FONT_LINKS,
    PART_RAW,
    PART_TEXT_PICTURE,

    /* Named by the document's directory. */
    PART_SUBFOLDER,
    PART_PICTURE,
    PART_PICTURE_TEXT,
    PART_PALETTE,

    PART_ERROR,
    PART_FONT_TEXT,
    PART_METRICS_TABLE,
    PART_KERNING_TABLE,
    PART_SPECIMEN,
    PART_GLYPHS,
    PART_GLYPH,
    PART_METRICS,
    PART_METRICS_TEXT,
    PART_PREVIEWS,
    PART_PREVIEW,
    PART_CHARTS,
    PART_CHART,
    PART_ATLASES,
    PART_ATLAS,
    PART_EXPORT,
    PART_BDF,
    PART_BMFONT,
    PART_BMFONT_PAGE,
    PART_TEXT,
    PART_TRACK_TEXT,
    PART_TRACK_BLOCKS,
    PART_TRACK_TEXTURES,
    PART_TRACK_MAP,
    PART_TRACK_MESH,
    PART_ARCHIVE_TEXT, /* last, when the members whose sizes it gives are known already */
    PART_COUNT,
};

struct part_spec {
    enum part folder;
    const char *name;        /* of a single file or folder */
    const struct view *view; /* NULL for a folder */
    /* How many the document has. NULL if the part is not found through this table. */
    uint32_t (*count)(const struct document *document);
    unsigned show; /* the `show` flag that it needs, if any */

    /* For a series: the name at an index (false for a gap), and the index that a name would have.
     */
    bool (*append_name)(const struct document *document, uint32_t index, struct buffer *out);
    uint32_t (*guess_index)(const struct document *document, const char *name);
};

extern const struct part_spec parts[PART_COUNT];
