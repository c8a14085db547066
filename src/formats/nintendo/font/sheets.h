/* The textures of a Nintendo font, as TGLP or an embedded BNTX describes them. */
#pragma once

#include "formats/nintendo/font/font.h"

/* Offsets in BRTI, the description of a Switch font's texture. */
enum {
    BRTI_TILE_MODE_AT = 0x12,
    BRTI_MIP_COUNT_AT = 0x16,
    BRTI_FORMAT_AT = 0x1C,
    BRTI_WIDTH_AT = 0x24,
    BRTI_HEIGHT_AT = 0x28,
    BRTI_LAYERS_AT = 0x30,
    BRTI_LAYOUT_AT = 0x34,
    BRTI_DATA_SIZE_AT = 0x50,
    BRTI_SELECTORS_AT = 0x58,
    BRTI_LEVELS_AT = 0x70
};

struct sheets {
    struct texture texture;
    enum pixel_layout layout;
    uint64_t data_offset; /* as TGLP states it; on Switch, of the BNTX */
    uint64_t offset;      /* of the first sheet */
    uint64_t stride;
    uint32_t count;
    uint64_t file_size;
    const uint64_t *packed_offsets; /* count + 1 of them, if the sheets are Huffman streams */
    uint8_t selectors[4];           /* Switch: the source of each output channel */
    uint64_t texture_info;          /* Switch: the offset of BRTI */
};

/* Whether the file has all of a sheet, or the rows of it that a glyph needs. */
bool sheets_hold_sheet(const struct sheets *sheets, uint32_t sheet);
bool sheets_hold_rows(const struct sheets *sheets, uint32_t sheet, int top, int height);

/* Fails unless the texture has a usable size, and fits into the bytes that a sheet takes. */
bool sheets_check_size(const struct sheets *sheets, uint64_t offset, struct error *error);

/* Sets the texel format and tiling from TGLP's number, which each platform counts its own way. */
bool nintendo_choose_format(struct sheets *sheets, enum platform platform, unsigned number,
                            uint64_t offset, struct error *error);

/* Replaces TGLP's description with that of the BNTX file at the sheets' offset. */
bool nintendo_read_bntx(struct sheets *sheets, struct reader *in, bool is_linear);
