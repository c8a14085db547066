/*
 * Makes seeded random edits to a font, saves them as a folder of EDITS, and checks a built font
 * against them. It shares no code with src/edits/.
 */
#pragma once

#include "generators/blob.h"
#include "tree/tree.h"

struct edit_order {
    uint64_t seed;
    int changed;  /* glyphs, at most */
    int added;    /* likewise; fewer if the encoding has no more codes */
    bool is_wild; /* sizes, metrics and kerning change too, not only pixels */
};

struct made_glyph {
    struct glyph metrics;
    struct image picture; /* in the font's layout */
};

/* It lives as long as blobs do. */
struct made_edits {
    struct made_glyph *glyphs; /* by code */
    int glyph_count;
    int added_count;
    struct kerning_pair *pairs; /* NULL if the font keeps its own */
    int pair_count;
};

struct made_edits make_edits(const struct open_document *font, struct edit_order order);
void save_edits(const struct made_edits *edits, const char *folder);

/* NULL if `built` has the edits, and is like `original` in all else. */
const char *find_misbuilt(const struct open_document *original, const struct open_document *built,
                          const struct made_edits *edits);

/* The picture lives as long as blobs do. */
struct image load_glyph(const struct open_document *font, const struct glyph *glyph);

/* Two made glyphs, by code. */
int compare_made(const void *a, const void *b);

/* How a picture is to be saved. `samples` has a number for each channel of each pixel. */
struct png_style {
    int colour_type; /* libpng's */
    int depth;
    bool is_interlaced;
    const struct rgba *palette;
    int palette_size;
    bool drops_transparency; /* of the palette */
};

struct blob *write_png(int width, int height, const uint16_t *samples, struct png_style style);

/* At 8 bits, in the picture's own layout. */
struct blob *png_of(const struct image *image);
