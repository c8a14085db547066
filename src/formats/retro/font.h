/* What the reader and the writer of Retro Studios FONT share. */
#pragma once

#include "formats/rebuild/sheet_space.h"
#include "formats/retro/font_texture.h"

enum {
    RETRO_LONGEST_NAME = 255,
    RETRO_PAIR_SIZE = 8,
    RETRO_LAYERS_SINCE = 3,
    RETRO_NARROW_SINCE = 4 /* metrics take a byte each, not four */
};

struct retro_font_header {
    uint32_t version;
    int mono_width;
    int mono_height;
    int baseline;
    int line_margin;
    unsigned flags;
    int unknown;
    int point_size;
    char name[RETRO_LONGEST_NAME + 1];
    uint64_t id_at;
    unsigned id_size;
    uint64_t texture_id;
    uint32_t mode;
    uint32_t count;
    uint64_t glyphs_at;
};

struct retro_record {
    uint32_t code;
    float uv[4]; /* left, top, right, bottom */
    uint32_t layer;
    int abc[3]; /* the pen's movement before, across and after the glyph */
    int width;
    int height;
    int ascent;
};

/* False if it is no such header. It reports nothing, and leaves the reader big-endian. */
bool retro_read_font_header(struct reader *in, struct retro_font_header *header);
struct retro_record retro_read_record(struct reader *in, uint32_t version);

/* Where the count of pairs is, after the records. */
uint64_t retro_pairs_at(const struct retro_font_header *header);

bool retro_rebuild_font(struct font_rebuild *rebuild);

/* Finds room for the glyphs in `spots` and draws them into a new TXTR. `texture` gets its size. */
bool retro_rebuild_texture(struct font_rebuild *rebuild, const struct retro_font_header *header,
                           struct sheet_spot *spots, struct texture *texture);
