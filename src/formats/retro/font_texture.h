/* Finds the TXTR of a Retro font, and turns its bit planes into one sheet for each layer. */
#pragma once

#include "formats/retro/texture.h"

struct texture_reference {
    uint64_t id;
    int id_digits;
    const char *font_name;
    const char *file_name;
};

struct font_texture {
    struct source *source;
    struct retro_texture header;
    uint32_t mode;
    uint64_t present; /* bytes of texels */
    uint32_t most_layers;
};

/* Gives the font its pixels, or leaves an error that says why not and returns NULL. */
const struct font_texture *
retro_attach_texture(struct parser *parser, const struct texture_reference *wanted, uint32_t mode);
