/* The header of a Retro Studios TXTR, which its fonts read too. */
#pragma once

#include "formats/format.h"

struct retro_texture {
    struct texture texture;
    uint32_t mip_count;
    const struct texel_format *palette_format; /* NULL without a palette */
    uint32_t palette_count;
    uint64_t texels_at;
};

/* False if it is no TXTR header. It reports nothing. */
bool retro_read_texture(struct reader *in, struct retro_texture *header);
