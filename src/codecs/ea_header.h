/* The header that EA's three codecs share. */
#pragma once

#include "codecs/codec.h"

/* Leaves the scheme's number (0x10, 0x30, ...) in the variant. */
static inline bool ea_header_inspect(struct reader *in, struct packing *packing)
{
    uint8_t flags = read_u8(in);
    if (read_u8(in) != 0xFB)
        return false;
    unsigned field_size = flags & 0x80 ? 4 : 3;
    in->big_endian = true;
    if (flags & 0x01)
        reader_skip(in, field_size);
    packing->size = read_uint(in, field_size);
    packing->variant = flags & 0x7EU;
    packing->data_offset = in->position;
    return reader_ok(in);
}
