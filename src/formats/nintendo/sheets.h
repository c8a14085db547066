/* The textures of a Nintendo font, as TGLP or an embedded BNTX describes them. */
#pragma once

#include "formats/nintendo/font.h"

struct sheets {
    struct texture texture;
    enum pixel_layout layout;
    uint64_t offset;
    uint64_t stride;
    uint32_t count;
    uint64_t file_size;
    const uint64_t *packed_offsets; /* count + 1 of them, if the sheets are Huffman streams */
    uint8_t selectors[4];           /* Switch: the source of each output channel */
};

/* Sets the texel format and tiling from TGLP's number, which each platform counts its own way. */
bool nintendo_choose_format(struct sheets *sheets, enum platform platform, unsigned number,
                            uint64_t offset, struct error *error);

/* Replaces TGLP's description with that of the BNTX file at the sheets' offset. */
bool nintendo_read_bntx(struct sheets *sheets, struct reader *in, bool is_linear);
