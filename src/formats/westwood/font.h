/* What the reader and the writer of Westwood FNT v3 and v4 share. */
#pragma once

#include "formats/format.h"

/* Offsets in the header. */
enum {
    FILE_SIZE_AT = 0x00,
    WIDTHS_POSITION_AT = 0x08,
    PIXELS_POSITION_AT = 0x0A,
    ROWS_POSITION_AT = 0x0C,
    LAST_CODE_AT = 0x11,
    LINE_HEIGHT_AT = 0x12,
    MAX_WIDTH_AT = 0x13
};

struct westwood_header {
    bool is_v4;
    unsigned stated_size;
    unsigned offsets_at;
    unsigned widths_at;
    unsigned pixels_at;
    unsigned rows_at;
    unsigned count;
    int line_height;
    int max_width;
};

/* False if it is no such header. It reports nothing. */
bool westwood_read_header(struct reader *in, struct westwood_header *header);

bool westwood_rebuild_font(struct font_rebuild *rebuild);
