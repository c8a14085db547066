/* What the reader and the writer of Westwood `fonT` share. */
#pragma once

#include "formats/format.h"

/* Offsets in the header. */
enum {
    STRIDE_AT = 0x08,
    LINES_AT = 0x0C,
    LINE_HEIGHT_AT = 0x10,
    COUNT_AT = 0x14,
    RECORD_SIZE_AT = 0x18
};

enum {
    UNICODE_FONT_MAP_AT = 0x1C,
    UNICODE_FONT_CODES = 65536,
    UNICODE_FONT_RECORDS_AT = UNICODE_FONT_MAP_AT + 2 * UNICODE_FONT_CODES
};

struct unicode_font_header {
    uint32_t space_width;
    uint32_t stride;
    uint32_t lines;
    int line_height;
    uint32_t count;
    uint32_t record_size;
};

bool unicode_font_read_header(struct reader *in, struct unicode_font_header *header);

bool unicode_font_rebuild(struct font_rebuild *rebuild);
