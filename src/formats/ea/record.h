/* EA's chained records, which image archives and fonts share: bitmaps, palettes and notes. */
#pragma once

#include "formats/format.h"

enum {
    EA_RECORD_HEADER = 16,
    EA_PS2_SHUFFLED = 0x2000, /* in `position_x`: stored in the order of video memory */
    EA_TYPE_TEXT = 0x6F,
    EA_TYPE_LONG_NAME = 0x70
};

struct ea_record {
    uint64_t offset;
    unsigned type;
    bool is_packed;
    int link; /* from this record to the next; 0 ends the chain */

    /* Bitmaps and palettes only. */
    uint32_t width;
    uint32_t height;
    int centre_x;
    int centre_y;
    unsigned position_x;
    unsigned position_y;
};

/* The first record of each kind in a bitmap's chain; its type is 0 if there is none. */
struct ea_attachments {
    struct ea_record palette;
    struct ea_record text;
    struct ea_record long_name;
};

/* How to decode a bitmap. */
struct ea_bitmap {
    struct ea_record record;
    struct texture texture;
    const struct palette *palette;
};

/* False, with damage, if the file ends inside its header. */
bool ea_read_record(struct reader *in, uint64_t offset, struct ea_record *record);
struct ea_attachments ea_follow_chain(struct reader *in, const struct ea_record *first);

/* Each gives NULL for a type of another kind. */
const struct texel_format *ea_bitmap_format(unsigned type);
const struct texel_format *ea_palette_format(unsigned type);

/* SHPS has types of its own, which mean something else in other files. */
bool ea_is_ps2_type(unsigned type);

/* How many indices a palette record has colours for. */
uint32_t ea_colour_count(const struct ea_record *record);

/* Reads a palette's first `count` colours, without colour keys. A cut file fails as damaged. */
bool ea_read_colours(struct reader *in, const struct ea_record *record, struct rgba *colours,
                     size_t count);

/* A palette in the document's arena, or NULL. `is_keyed` applies the games' colour keys. */
const struct palette *ea_read_palette(struct document *document, struct reader *in,
                                      const struct ea_record *record, bool is_keyed);

/* An indexed bitmap without a palette is taken as coverage. */
struct ea_bitmap ea_plan_bitmap(const struct ea_record *record, const struct palette *palette,
                                bool is_keyed);

/* Fails if the next record starts among the pixels, which then are not what their type says. */
bool ea_check_link(const struct ea_bitmap *bitmap, struct error *error);

struct image_shape ea_bitmap_shape(const struct ea_bitmap *bitmap);

/* `layout` is a struct ea_bitmap. */
bool ea_decode_bitmap(const struct document *document, const void *layout, struct image *image,
                      struct error *error);
