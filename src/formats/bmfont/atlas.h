/*
 * Texture atlases: a packer has copied a font's page into a larger picture, as a region, and a text
 * file says where. libGDX, TexturePacker JSON and Starling XML are read. Only libGDX is written.
 */
#pragma once

#include "base/buffer.h"
#include "base/limits.h"
#include "base/source.h"
#include "image/image.h"

#define LIMIT_ATLAS_BYTES (8 * MIB)

enum atlas_kind {
    ATLAS_NONE,
    ATLAS_LIBGDX,
    ATLAS_JSON,
    ATLAS_STARLING
};

/* A part of the atlas's text. */
struct text_span {
    size_t start;
    size_t size;
};

struct region {
    enum atlas_kind kind;
    struct text_span name;
    struct text_span picture; /* its file's path, from the atlas's folder */
    int index;                /* -1 unless several regions have the name */

    int x; /* in the picture */
    int y;
    struct box kept; /* the part of the page that the packer has kept, upright */
    int whole_width; /* of the page */
    int whole_height;
    int turns; /* quarter turns anticlockwise, by which it lies in the picture */

    bool is_premultiplied;
    struct text_span lines; /* libGDX: the region's `key: value` lines */

    /* These three are filled in once the region has been chosen as a font's page. */
    struct box taken;   /* the box around all regions of its picture */
    bool is_shared;     /* another region overlaps it */
    uint32_t companion; /* the atlas's number among the document's companions */
};

/* Goes by the name's ending for libGDX, and by the first bytes for the others. */
enum atlas_kind atlas_kind_of(const char *name, struct source *source);

/* Calls `take` for each region of the atlas `text` that has a sane size. */
void atlas_list(enum atlas_kind kind, const struct buffer *text,
                void (*take)(const struct region *region, void *taker), void *taker);

/* Where the region lies in its picture. */
struct box region_box(const struct region *region);

/* Fills a fresh page from the atlas's picture. What the packer has stripped stays transparent. */
void region_copy_out(const struct region *region, const struct image *picture, struct image *page);

/*
 * Appends a copy of the libGDX atlas `text` to `out`, in which `region` lies at `place`, neither
 * trimmed nor turned, and its picture has the size of `picture`.
 */
void atlas_move_region(const struct buffer *text, const struct region *region, struct box place,
                       struct image_shape picture, struct buffer *out);
