/*
 * Reads the entries of CMAP and MAP1 blocks, and marks those that the game never finds.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/code_map.h"

#include <stdlib.h>

#include "base/limits.h"

enum {
    MOST_ENTRIES = 8 * LIMIT_GLYPHS,
    ENTRIES_PER_SHARED_MEMBER = 2000,
    FIRST_KANJI = 0x889F,
    CODES_PER_LEAD_BYTE = 188
};

bool code_reader_spend(struct code_reader *reader, uint64_t entry_count)
{
    struct document *document = reader->parser->document;
    reader->entries_read += entry_count;
    return document_has_room(document, "entries in its width and code tables", reader->entries_read,
                             MOST_ENTRIES, ENTRIES_PER_SHARED_MEMBER * document->fair_share);
}

static bool map_code(struct code_reader *reader, uint32_t code, int64_t index)
{
    if (index < 0 || index >= NO_GLYPH || code == NO_CODE)
        return true;
    struct glyph glyph = reader->glyph_at(reader->context, (uint32_t)index);
    glyph.code = code;
    return font_add_glyph(reader->parser->document, glyph);
}

static int64_t shift_jis_rank(uint32_t code)
{
    uint32_t trail = code & 0xFF;
    return (int64_t)(code >> 8) * CODES_PER_LEAD_BYTE + trail - (trail > 0x7F);
}

static int64_t read_index(struct reader *in, const struct code_block *block, uint32_t code)
{
    if (block->method == CODES_TABLE)
        return read_u16(in);
    if (block->method == CODES_DIRECT)
        return block->base + (code - block->first);
    if (!is_shift_jis_code(0x8100 | (code & 0xFF)))
        return NO_GLYPH;
    return block->base + shift_jis_rank(code) - shift_jis_rank(FIRST_KANJI);
}

static bool map_range(struct code_reader *reader, const struct code_block *block)
{
    struct reader *in = &reader->parser->in;
    uint64_t count = block->first <= block->last ? (uint64_t)block->last - block->first + 1 : 0;
    if (block->method == CODES_DIRECT)
        count = min_u64(count, NO_GLYPH - block->base);
    else if (block->method == CODES_TABLE)
        count = min_u64(count, reader_available(in, in->position, UINT64_MAX) / 2 + 1);
    bool ok = code_reader_spend(reader, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        int64_t index = read_index(in, block, block->first + i);
        ok = reader_ok(in) && map_code(reader, block->first + i, index);
    }
    return ok;
}

static bool map_pairs(struct code_reader *reader, uint32_t count)
{
    struct reader *in = &reader->parser->in;
    bool ok = code_reader_spend(reader, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        uint32_t code = (uint32_t)read_uint(in, reader->code_size);
        uint32_t index = read_u16(in);
        reader_skip(in, reader->code_size - 2); /* padding, on Switch */
        ok = reader_ok(in) && map_code(reader, code, index);
    }
    return ok;
}

bool code_reader_add(struct code_reader *reader, struct code_block block, uint32_t pair_count)
{
    struct document *document = reader->parser->document;
    struct code_map *map = reader->map;
    struct code_block *blocks =
        document_grow(document, map->blocks, map->block_count, sizeof block);
    if (!blocks)
        return false;
    block.first_entry = document->font.glyph_count;
    bool ok =
        block.method == CODES_PAIRS ? map_pairs(reader, pair_count) : map_range(reader, &block);
    block.entry_count = document->font.glyph_count - block.first_entry;
    map->blocks = blocks;
    blocks[map->block_count++] = block;
    return ok;
}

/* The codes that earlier blocks have taken, as ranges in order that do not overlap. */
struct taken_codes {
    struct code_block *ranges;
    size_t count;
};

/* The first range that does not end below `code`. */
static size_t seek_range(const struct taken_codes *taken, uint32_t code)
{
    size_t low = 0;
    for (size_t high = taken->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (taken->ranges[middle].last < code)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool is_taken(const struct taken_codes *taken, uint32_t code)
{
    size_t at = seek_range(taken, code);
    return at < taken->count && taken->ranges[at].first <= code;
}

static void take_range(struct taken_codes *taken, struct code_block range)
{
    size_t start = seek_range(taken, range.first);
    size_t end = start;
    for (; end < taken->count && taken->ranges[end].first <= range.last; end++) {
        range.first = (uint32_t)min_u64(range.first, taken->ranges[end].first);
        range.last = (uint32_t)max_u64(range.last, taken->ranges[end].last);
    }
    memmove(taken->ranges + start + 1, taken->ranges + end, (taken->count - end) * sizeof range);
    taken->ranges[start] = range;
    taken->count = taken->count + 1 - (end - start);
}

/* The game's own search, which loses some of the pairs if they are out of order. */
static bool search_finds(const struct glyph *pairs, int64_t count, int64_t wanted)
{
    for (int64_t low = 0, high = count - 1; low <= high;) {
        int64_t middle = (low + high) / 2;
        if (pairs[middle].code == pairs[wanted].code)
            return middle == wanted;
        if (pairs[middle].code < pairs[wanted].code)
            low = middle + 1;
        else
            high = middle - 1;
    }
    return false;
}

void code_reader_finish(struct code_reader *reader)
{
    const struct code_map *map = reader->map;
    struct document *document = reader->parser->document;
    struct taken_codes taken = {.ranges = calloc(map->block_count + 1, sizeof *taken.ranges)};
    if (!taken.ranges) {
        fail_memory(&document->error);
        return;
    }
    for (uint32_t number = 0; number < map->block_count; number++) {
        const struct code_block *block = &map->blocks[number];
        for (uint32_t i = 0; i < block->entry_count; i++) {
            struct glyph *entries = document->font.glyphs + block->first_entry;
            entries[i].is_unreachable =
                !code_block_covers(block, entries[i].code) || is_taken(&taken, entries[i].code) ||
                (block->method == CODES_PAIRS && !search_finds(entries, block->entry_count, i));
        }
        if (block->first <= block->last)
            take_range(&taken, *block);
    }
    free(taken.ranges);
}
