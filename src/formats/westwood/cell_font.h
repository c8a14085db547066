/* What the reader and the writer of Westwood FNT v2 share. */
#pragma once

#include "formats/format.h"

struct cell_font_header {
    unsigned stated_size;
    unsigned first_bitmap;
    unsigned count;
    unsigned height;
    unsigned width;
};

/* False if it is no such header. It reports nothing, and leaves the reader at the offsets. */
bool cell_font_read_header(struct reader *in, struct cell_font_header *header);

bool cell_font_rebuild(struct font_rebuild *rebuild);
