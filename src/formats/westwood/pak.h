/* What the reader and the rebuild of a Westwood PAK share. */
#pragma once

#include "formats/rebuild/rebuild.h"

/* The Amiga games are big-endian, and nothing but the first offset tells. */
static inline bool westwood_pak_is_big_endian(const uint8_t first_offset[static 4],
                                              uint64_t file_size)
{
    return load_u32le(first_offset) > file_size;
}

bool westwood_pak_rebuild(struct archive_rebuild *rebuild);
