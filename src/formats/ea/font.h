/* What the reader and the writer of EA's FFN fonts share. */
#pragma once

#include "formats/ea/record.h"
#include "formats/rebuild/sheet_space.h"

/* Offsets in a glyph record, which starts with its code. */
enum {
    GLYPH_WIDTH_AT = 2,
    GLYPH_HEIGHT_AT = 3,
    GLYPH_X_AT = 4,
    GLYPH_Y_AT = 6,
    GLYPH_ADVANCE_AT = 8,
    GLYPH_LEFT_AT = 9,
    GLYPH_TOP_AT = 10,
    OWNED_COUNT_AT = 11,
    GLYPH_LONG_ADVANCE_AT = 14
};

enum {
    FFN_LATER_VERSIONS = 200, /* these have a baseline, and records of 12 bytes or more */
    FFN_SHORT_PAIRS_SINCE = 310,
    FFN_LONG_RECORD = 16
};

enum ffn_encoding {
    FFN_SINGLE_BYTE,
    FFN_UNICODE,
    FFN_SHIFT_JIS
};

struct ffn_header {
    char magic[4];
    uint32_t stated_size;
    unsigned version;
    unsigned count;
    uint32_t flags;
    int centre_x;
    int centre_y;
    int ascent;
    int descent;
    uint32_t glyphs_at;
    uint32_t kerning_at; /* 0 without kerning */
    uint32_t bitmap_at;

    /* These follow from the version and the flags. */
    unsigned encoding;
    unsigned record_size;
    unsigned pair_size;
};

/* It reports nothing. */
struct ffn_header ffn_read_header(struct reader *in);

bool ffn_rebuild(struct font_rebuild *rebuild);

/*
 * Finds room for the changed glyphs in `spots` and draws them into the original's bitmap. Appends
 * that bitmap and the records attached to it to `out`, and leaves its new layout in `texture`.
 */
bool ffn_rebuild_bitmap(struct font_rebuild *rebuild, const struct ffn_header *header,
                        const struct buffer *original, struct sheet_spot *spots,
                        struct texture *texture, struct buffer *out);

/* Appends the kerning table, if there are any pairs, and enters them in the new records. */
bool ffn_rebuild_kerning(struct font_rebuild *rebuild, const struct ffn_header *header,
                         struct buffer *records, struct buffer *out);
