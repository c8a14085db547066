/* The state shared by the parts of the reader for NFTR, BRFNT, BCFNT and BFFNT. */
#pragma once

#include "formats/format.h"

enum {
    BLOCK_HEADER = 8
};

enum platform {
    PLATFORM_DS,
    PLATFORM_WII,
    PLATFORM_3DS,
    PLATFORM_WII_U,
    PLATFORM_SWITCH
};

struct widths {
    int8_t left;
    uint8_t width;
    uint8_t advance;
};

/* Where the glyphs lie in the sheets. */
struct grid {
    uint32_t cell_width;
    uint32_t cell_height;
    uint32_t gutter;
    uint32_t columns;
    uint32_t rows;
    uint32_t cell_count;
    /* Whether the file holds all of this glyph's pixels. NULL if no pixels can be read. */
    bool (*holds)(const void *sheet_layout, const struct glyph *glyph);
};

struct nintendo_font {
    struct parser *parser;
    enum platform platform;
    bool has_new_layout;    /* FFNT */
    bool has_reversed_tags; /* RTFN, TNFR */
    uint64_t start;         /* of the magic */
    uint32_t base;          /* the address of the magic, in a memory dump */
    uint32_t stated_size;
    uint32_t stated_blocks;
    uint32_t blocks_seen;
    uint32_t pixels_pointer;
    uint32_t widths_pointer;
    uint32_t map_pointer;
    struct widths default_widths;
    struct grid grid;
    uint64_t tables_end; /* of the last CWDH or CMAP */
};

static inline uint64_t nintendo_locate(const struct nintendo_font *font, uint32_t pointer)
{
    return font->start + (uint32_t)(pointer - font->base);
}

/* Whether this block starts at `offset`. If so the reader is left at its size. */
bool nintendo_has_block(const struct nintendo_font *font, uint64_t offset, const char *tag);

static inline struct widths nintendo_read_widths(struct reader *in)
{
    struct widths widths;
    widths.left = (int8_t)read_s8(in);
    widths.width = read_u8(in);
    widths.advance = read_u8(in);
    return widths;
}

/* These two fill the grid and the font's pixels, from the block at which the reader stands. */
bool nintendo_read_cells(struct nintendo_font *font);
bool nintendo_read_sheets(struct nintendo_font *font);

void nintendo_read_glyphs(struct nintendo_font *font);
void nintendo_read_kerning(struct nintendo_font *font);
