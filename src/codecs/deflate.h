/* zlib streams, for codecs that embed them. */
#pragma once

#include "codecs/codec.h"

static inline bool zlib_starts_at(const uint8_t bytes[static 2])
{
    return bytes[0] == 0x78 && load_u16be(bytes) % 31 == 0;
}

enum unpack_result zlib_unpack(struct unpack *run);
