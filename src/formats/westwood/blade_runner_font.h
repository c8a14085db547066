/* What the reader and the writer of Blade Runner's FON share. */
#pragma once

#include "formats/format.h"

enum {
    FON_HEADER = 16,
    FON_RECORD = 20,
    FON_PIXEL = 2,
    FON_GAP = 1 /* the game adds it to every width; for subtitles it is -1 */
};

/* Record 0 is no glyph, so the glyph of code N is in record N + 1. */
struct fon_header {
    uint32_t count;
    uint32_t max_width;
    uint32_t max_height;
    uint32_t pixel_count;
};

struct fon_header fon_read_header(struct reader *in);

static inline uint64_t fon_record_at(uint64_t index)
{
    return FON_HEADER + FON_RECORD * index;
}

bool fon_rebuild(struct font_rebuild *rebuild);
