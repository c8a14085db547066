/*
 * The blocks that give each code its glyph index: CMAP, or MAP1 in a BFN. The game asks only the
 * first block whose range holds a code, and a miss there is final.
 */
#pragma once

#include "formats/format.h"

enum {
    NO_GLYPH = 0xFFFF
};

/* The first three are CMAP's own numbers. */
enum code_method {
    CODES_DIRECT = 0, /* the indices count up from `base` */
    CODES_TABLE = 1,  /* an index for each code of the range */
    CODES_PAIRS = 2,  /* codes with their indices, searched by halves */
    CODES_KANJI = 3,  /* direct, but over the valid codes of Shift-JIS; `base` is that of 889F */
};

struct code_block {
    uint32_t first;
    uint32_t last;
    enum code_method method;
    uint32_t base;
    /* Its mappings, in the order of the glyphs' `arrival`. */
    uint32_t first_entry;
    uint32_t entry_count;
};

struct code_map {
    struct code_block *blocks;
    uint32_t block_count;
};

struct code_reader {
    struct parser *parser;
    struct code_map *map;
    unsigned code_size; /* in a pair; its index is padded to the same size */
    uint64_t entries_read;
    /* Gives all of a glyph but its code. */
    struct glyph (*glyph_at)(void *context, uint32_t index);
    void *context;
};

static inline bool code_block_covers(const struct code_block *block, uint32_t code)
{
    return code >= block->first && code <= block->last;
}

/* Counts entries, and fails past a limit. Blocks may overlap, so the file's size sets none. */
bool code_reader_spend(struct code_reader *reader, uint64_t entry_count);

/* Adds a block and its glyphs. The parser stands at its table, or at its `pair_count` pairs. */
bool code_reader_add(struct code_reader *reader, struct code_block block, uint32_t pair_count);

/* After the last block: marks the glyphs that the game's search never gets to. */
void code_reader_finish(struct code_reader *reader);
