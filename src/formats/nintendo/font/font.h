/*
 * An NFTR, BRFNT, BCFNT or BFFNT, as the parts of its reader share it. It stays with the document
 * as the `sheet_layout`, for the decoders and the writer. Offsets count from the start of the file.
 */
#pragma once

#include "formats/nintendo/font/code_map.h"
#include "formats/nintendo/font/grid.h"

enum {
    BLOCK_SIZE_AT = 4,
    BLOCK_HEADER = 8,
    CELLS_HEADER = 0x10,
    WIDTHS_HEADER = 0x10,
    FULL_INFO_SIZE = 0x20
};

enum platform {
    PLATFORM_DS,
    PLATFORM_WII,
    PLATFORM_3DS,
    PLATFORM_WII_U,
    PLATFORM_SWITCH
};

enum text_encoding {
    ENCODING_SHIFT_JIS = 2,
    ENCODING_CP1252 = 3
};

enum widths_form {
    WIDTHS_WITH_ADVANCE,    /* CWDH has left, width and advance */
    WIDTHS_WITHOUT_ADVANCE, /* NFTR 0001: left and width */
    WIDTHS_IN_CELLS,        /* Pokemon Black and White: each cell starts with all three */
};

struct widths {
    int left;
    int width;
    int advance;
};

/* The bit streams of a DS font. */
struct cells {
    uint64_t offset;
    uint32_t size;
    uint32_t bits;
    uint32_t flags;
    uint32_t present;
};

struct nintendo_font {
    struct parser *parser; /* only while it is read */
    enum platform platform;
    bool big_endian;
    bool has_new_layout;    /* FFNT */
    bool has_reversed_tags; /* RTFN, TNFR */
    uint64_t start;         /* of the magic */
    uint32_t base;          /* the address of the magic, in a memory dump */
    uint32_t stated_size;
    uint32_t stated_blocks;
    uint32_t blocks_seen;
    uint64_t blocks_end; /* of the last one */

    uint64_t info_offset;
    uint32_t info_size;
    unsigned encoding;
    uint32_t pixels_pointer;
    uint32_t widths_pointer;
    uint32_t map_pointer;
    struct widths default_widths;

    struct grid grid;
    struct cells cells;
    struct sheets *sheets;
    /* Whether the file holds all of this glyph's pixels. NULL if no pixels can be read. */
    bool (*holds)(const struct nintendo_font *font, const struct glyph *glyph);

    enum widths_form widths_form;
    uint32_t widths_end; /* the index after the last that has widths of its own */
    struct code_map codes;
    unsigned kerning_unit; /* of the offsets in KRNG; 0 without pairs */
};

static inline uint64_t nintendo_locate(const struct nintendo_font *font, uint32_t pointer)
{
    return font->start + (uint32_t)(pointer - font->base);
}

/* The offset of the tag that a pointer leads to. */
static inline uint64_t nintendo_block_at(const struct nintendo_font *font, uint32_t pointer)
{
    return nintendo_locate(font, pointer - BLOCK_HEADER);
}

static inline unsigned nintendo_code_size(const struct nintendo_font *font)
{
    return font->platform == PLATFORM_SWITCH ? 4 : 2;
}

static inline unsigned nintendo_widths_size(const struct nintendo_font *font)
{
    return font->widths_form == WIDTHS_WITHOUT_ADVANCE ? 2 : 3;
}

/* The bytes before the pixels of each DS cell. */
static inline unsigned nintendo_cell_prefix(const struct nintendo_font *font)
{
    return font->widths_form == WIDTHS_IN_CELLS ? nintendo_widths_size(font) : 0;
}

/* Whether this block starts at `offset`. If so the reader is left at its size. */
bool nintendo_has_block(const struct nintendo_font *font, uint64_t offset, const char *tag);

struct widths nintendo_read_widths(const struct nintendo_font *font);

/* These two fill the grid and the font's pixels, from the block at which the reader stands. */
bool nintendo_read_cells(struct nintendo_font *font);
bool nintendo_read_sheets(struct nintendo_font *font);

void nintendo_read_glyphs(struct nintendo_font *font);
void nintendo_read_kerning(struct nintendo_font *font);

bool nintendo_rebuild_font(struct font_rebuild *rebuild);
