/* The table of what a document's folder holds. A new view is one row here. */
#pragma once

#include "tree/nodes/part.h"
#include "views/view.h"

/* In the order of listing. */
enum part {
    PART_RAW = FIRST_DOCUMENT_PART,
    PART_TEXT_PICTURE,
    PART_LARGE_TEXT_PICTURE,

    /* Their index is a thumbnail_index(). */
    PART_SPECIMEN_THUMBNAIL,
    PART_GLYPH_THUMBNAIL,
    PART_ATLAS_THUMBNAIL,
    PART_PAGE_THUMBNAIL,

    /* Named by the document's directory. */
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
    PART_TRUETYPE,
    PART_TEXT,
    PART_TRACK_TEXT,
    PART_TRACK_BLOCKS,
    PART_TRACK_TEXTURES,
    PART_TRACK_MAP,
    PART_TRACK_MESH,
    PART_ARCHIVE_TEXT, /* last, when the members whose sizes it gives are known already */
    PART_COUNT,
};

_Static_assert((int)PART_COUNT <= MOST_PARTS, "a part must fit the kernel's number for an entry");

/* Files that differ by an index, such as the glyphs. */
struct series {
    uint32_t (*count)(const struct document *document);
    /* False for a gap. */
    bool (*append_name)(const struct document *document, uint32_t index, struct buffer *out);
    /* The index that a name would have, if it is one of these. */
    uint32_t (*guess_index)(const struct document *document, const char *name);
};

/* A row has a `name` and `exists`, or a `series`, or neither if its folder finds it another way. */
struct part_spec {
    const char *name;
    bool (*exists)(const struct document *document);
    const struct series *series;
    unsigned folder;         /* the part that it lies in; by default the document's top */
    const struct view *view; /* NULL for a folder */
    unsigned show;           /* the `show` flags of which it needs one, if any */
    unsigned thumbnail_of;   /* the part that it stands for in .sh_thumbnails, if any */
    bool opens_unlisted;     /* where `show` hides it, it still opens by name */
    bool is_item;            /* its index is an item of the document's directory */
};

extern const struct part_spec parts[PART_COUNT];

/* How many of the part the document has, gaps included. */
uint32_t part_count(const struct document *document, unsigned part);

static inline bool part_is_shown(unsigned part, unsigned show)
{
    return !parts[part].show || parts[part].show & show;
}

/* False for a gap in a series. */
bool part_append_name(const struct document *document, unsigned part, uint32_t index,
                      struct buffer *out);
