/* What the reader and the writer of Redguard FNT share. */
#pragma once

#include "formats/format.h"

enum {
    REDGUARD_LONGEST_SIDE = 640, /* the screen's */
    REDGUARD_CHUNK_HEADER = 8,
    REDGUARD_FIRST_CHUNK = 64, /* after FNHD */
    REDGUARD_GAP = 1           /* the game adds it to every width */
};

/* Where the payload of the first chunk with this tag starts, or 0. */
uint64_t redguard_find_chunk(struct reader *in, const char *tag, uint32_t *size);

bool redguard_rebuild_font(struct font_rebuild *rebuild);
