/* The files and folders that a document shows: its parts. views/part_list.h lists them. */
#pragma once

#include "views/view.h"

/* What --show can name. */
enum show {
    SHOW_GLYPHS = 1 << 0,
    SHOW_METRICS = 1 << 1,
    SHOW_PREVIEW = 1 << 2,
    SHOW_CHARTS = 1 << 3,
    SHOW_ATLAS = 1 << 4,
    SHOW_EXPORT = 1 << 5,
    SHOW_IMAGES = 1 << 6,
    SHOW_OTHER = 1 << 7,
    SHOW_ALL = (1 << 8) - 1, /* the default */
    SHOW_TTF = 1 << 8,       /* listed only on request, as its size needs pixels */
    SHOW_SHEETS = 1 << 9,    /* listed only on request, as it repeats glyphs/ */
    SHOW_DESKTOP = 1 << 10,  /* what --desktop adds; --show cannot name it */
};

enum part {
    PART_SELF,      /* the file or folder itself */
    PART_SUBFOLDER, /* a folder in an archive; the index is its item in the directory */
#define PART(part, ...) part,
#define VIEW(part, ...) part,
#include "views/part_list.h"
#undef PART
#undef VIEW
    PART_COUNT,
    FIRST_DOCUMENT_PART = PART_SUBFOLDER + 1,
    /* The kernel's number for an entry has this many bits for the part. */
    PART_BITS = 6,
    MOST_PARTS = 1 << PART_BITS
};

_Static_assert(PART_COUNT <= MOST_PARTS, "a part must fit the kernel's number for an entry");

#define PART(...)
#define VIEW(part, view_name, ...) extern const struct view view_name;
#include "views/part_list.h"
#undef PART
#undef VIEW

/* Files that differ by an index, such as the glyphs. */
struct series {
    uint32_t (*count)(const struct document *document);
    /* False for a gap. */
    bool (*append_name)(const struct document *document, uint32_t index, struct buffer *out);
    /* The index that a name would have, if it is one of these. */
    uint32_t (*guess_index)(const struct document *document, const char *name);
    bool opens_gaps; /* a gap is not listed, but opens by name */
};

/* A row has a `name` and `exists`, or a `series`, or neither if its folder finds it another way. */
struct part_spec {
    const char *name;
    bool (*exists)(const struct document *document);
    const struct series *series;
    unsigned folder;            /* the part that it lies in; by default the document's top */
    const struct view *view;    /* NULL for a folder */
    unsigned show;              /* the `show` flags of which it needs one, if any */
    unsigned thumbnail_of;      /* the part that it stands for in .sh_thumbnails, if any */
    bool opens_unlisted;        /* where `show` hides it, it still opens by name */
    bool is_renamed_on_desktop; /* there, another part lists the same file under a longer name */
    bool is_item;               /* its index is an item of the document's directory */
};

extern const struct part_spec part_specs[PART_COUNT];

/* How many of the part the document has, gaps included. */
uint32_t part_count(const struct document *document, unsigned part);

static inline bool part_is_shown(unsigned part, unsigned show)
{
    const struct part_spec *spec = &part_specs[part];
    return (!spec->show || spec->show & show) &&
           !(spec->is_renamed_on_desktop && show & SHOW_DESKTOP);
}

/* False for a gap in a series. */
bool part_append_name(const struct document *document, unsigned part, uint32_t index,
                      struct buffer *out);

/* Finds the index of the part's file called `name`, which must be spelt exactly as it is listed. */
bool part_find(const struct document *document, unsigned part, const char *name, uint32_t *index);

/* Whether any font's folder may show a file or folder of this name. */
bool is_name_in_font_folder(const char *name);
