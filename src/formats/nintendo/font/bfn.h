/* A GameCube font as it was read. It stays with the document as the `sheet_layout`. */
#pragma once

#include "formats/nintendo/font/sheets.h"

#define LIMIT_BFN_BLOCKS 256

enum {
    BFN_HEADER = 0x20,
    BFN_SHEETS_HEADER = 0x20
};

enum bfn_encoding {
    BFN_ONE_BYTE,
    BFN_TWO_BYTES,
    BFN_SHIFT_JIS
};

enum bfn_method {
    BFN_DIRECT,
    BFN_KANJI,
    BFN_TABLE,
    BFN_PAIRS
};

enum bfn_block_kind {
    BFN_INFO,
    BFN_GLYPHS,
    BFN_MAP,
    BFN_WIDTHS,
    BFN_OTHER
};

struct bfn_block {
    enum bfn_block_kind kind;
    uint64_t offset;
    uint32_t size;
};

/* A GLY1 block: the sheets of a range of indices. */
struct bfn_glyphs {
    uint32_t first;
    uint32_t last;
    uint32_t first_sheet; /* among those of all blocks */
    struct grid grid;
    struct sheets sheets;
};

struct bfn_font {
    struct bfn_block *blocks;
    uint32_t block_count;
    unsigned encoding;
    unsigned descent;
    struct bfn_glyphs *glyph_blocks;
    uint32_t glyph_block_count;
    struct code_map codes;
    uint32_t widths_end; /* the index after the last that WID1 covers */
};

bool bfn_rebuild_font(struct font_rebuild *rebuild);
