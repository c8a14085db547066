/* The CWDH and CMAP chains of a Nintendo font, which give each glyph its widths and its codes. */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/nintendo/font.h"

enum {
    NO_GLYPH = 0xFFFF,
    WIDTHS_HEADER = 0x10,
    WIDTHS_SIZE = 3,
    DIRECT = 0,
    TABLE = 1,
    SCAN = 2
};

/* Blocks may overlap, so the file's size does not bound their entries. */
enum {
    MOST_ENTRIES = 8 * LIMIT_GLYPHS,
    ENTRIES_PER_SHARED_MEMBER = 2000
};

struct slot {
    struct widths widths;
    bool has_widths;
    bool has_code;
};

struct tables {
    struct nintendo_font *font;
    struct reader *in;
    uint64_t entries_read;
    uint64_t missing_at; /* where a chain led to no block */
    const char *missing_tag;
    bool left_the_file;
    uint32_t index_count;
    uint32_t visited[LIMIT_CHAIN_BLOCKS];
    struct slot slots[NO_GLYPH + 1];
};

static bool spend(struct tables *tables, uint64_t count)
{
    tables->entries_read += count;
    struct document *document = tables->font->parser->document;
    return document_has_room(document, "entries in its width and code tables", tables->entries_read,
                             MOST_ENTRIES, ENTRIES_PER_SHARED_MEMBER * document->fair_share);
}

static struct glyph glyph_in_cell(const struct tables *tables, uint32_t code, uint32_t index)
{
    const struct grid *grid = &tables->font->grid;
    const struct document *document = tables->font->parser->document;
    const struct slot *slot = &tables->slots[index];
    struct widths widths = slot->has_widths ? slot->widths : tables->font->default_widths;
    struct glyph glyph = {
        .code = code,
        .index = index,
        .width = widths.width,
        .height = (int)grid->cell_height,
        .left = widths.left,
        .advance = widths.advance,
        .is_blank = index >= grid->cell_count,
    };
    if (!glyph.is_blank) {
        uint32_t place = index % (grid->columns * grid->rows);
        glyph.sheet = index / (grid->columns * grid->rows);
        glyph.x = (int)(place % grid->columns * (grid->cell_width + grid->gutter) + grid->gutter);
        glyph.y = (int)(place / grid->columns * (grid->cell_height + grid->gutter) + grid->gutter);
        glyph.is_damaged = grid->holds && !grid->holds(document->font.pixels.sheet_layout, &glyph);
    }
    return glyph;
}

static bool map_code(struct tables *tables, uint32_t code, uint32_t index)
{
    if (index >= NO_GLYPH)
        return true;
    tables->slots[index].has_code = true;
    return font_add_glyph(tables->font->parser->document, glyph_in_cell(tables, code, index));
}

/* Each block reader returns the pointer to the next block; 0 ends the chain. */
static uint32_t read_widths(struct tables *tables, uint32_t size)
{
    struct reader *in = tables->in;
    uint32_t first = read_u16(in);
    uint32_t last = read_u16(in);
    uint32_t next = read_u32(in);
    /* One tool writes a last index that is too high, so the block's size has the last word. */
    uint64_t count = first <= last && size > WIDTHS_HEADER
                         ? min_u64(last - first + 1, (size - WIDTHS_HEADER) / WIDTHS_SIZE)
                         : 0;
    if (!spend(tables, count))
        return 0;
    for (uint32_t index = first; index < first + count; index++) {
        struct widths widths = nintendo_read_widths(in);
        if (!reader_ok(in))
            break;
        if (!tables->slots[index].has_widths)
            tables->slots[index] = (struct slot){widths, .has_widths = true};
        tables->index_count = (uint32_t)max_u64(tables->index_count, index + 1);
    }
    return reader_check(in, "a CWDH block") ? next : 0;
}

static bool map_range(struct tables *tables, uint32_t first, uint64_t count, unsigned method)
{
    struct reader *in = tables->in;
    uint32_t base = method == DIRECT ? read_u16(in) : 0;
    count =
        min_u64(count, method == DIRECT ? NO_GLYPH - base
                                        : reader_available(in, in->position, UINT64_MAX) / 2 + 1);
    bool ok = spend(tables, count);
    for (uint32_t i = 0; ok && i < count && first + i != NO_CODE; i++) {
        uint32_t index = method == DIRECT ? base + i : read_u16(in);
        ok = reader_ok(in) && map_code(tables, first + i, index);
    }
    return ok;
}

static bool map_pairs(struct tables *tables, unsigned code_size)
{
    struct reader *in = tables->in;
    uint32_t count = read_u16(in);
    reader_skip(in, code_size - 2);
    bool ok = spend(tables, count);
    for (uint32_t i = 0; ok && i < count; i++) {
        uint32_t code = (uint32_t)read_uint(in, code_size);
        uint32_t index = read_u16(in);
        reader_skip(in, code_size - 2);
        ok = reader_ok(in) && (code == NO_CODE || map_code(tables, code, index));
    }
    return ok;
}

static uint32_t read_map(struct tables *tables, uint32_t size)
{
    (void)size;
    struct reader *in = tables->in;
    unsigned code_size = tables->font->platform == PLATFORM_SWITCH ? 4 : 2;
    uint64_t start = in->position - BLOCK_HEADER;
    uint64_t first = read_uint(in, code_size);
    uint64_t last = read_uint(in, code_size);
    unsigned method = read_u16(in);
    reader_skip(in, 2);
    uint32_t next = read_u32(in);
    bool ok = true;
    if (method == SCAN)
        ok = map_pairs(tables, code_size);
    else if (method > SCAN)
        fail_damaged(in->error, start, "a CMAP block has the unknown method %u", method);
    else if (first <= last)
        ok = map_range(tables, (uint32_t)first, last - first + 1, method);
    return reader_check(in, "a CMAP block") && ok ? next : 0;
}

static void read_chain(struct tables *tables, uint32_t pointer, const char *tag,
                       uint32_t (*read_block)(struct tables *, uint32_t))
{
    struct nintendo_font *font = tables->font;
    struct reader *in = tables->in;
    for (uint32_t length = 0; pointer != 0; length++) {
        uint64_t offset = nintendo_locate(font, pointer - BLOCK_HEADER);
        for (uint32_t i = 0; i < length; i++) {
            if (tables->visited[i] == pointer) {
                fail_damaged(in->error, offset, "the %s chain loops back on itself", tag);
                return;
            }
        }
        if (length == LIMIT_CHAIN_BLOCKS) {
            fail_limit(in->error, offset, "the %s chain is longer than the limit of %d blocks", tag,
                       LIMIT_CHAIN_BLOCKS);
            return;
        }
        if (!nintendo_has_block(font, offset, tag)) {
            if (length == 0)
                fail_damaged(in->error, offset, "the %s block is missing", tag);
            tables->missing_at = offset;
            tables->missing_tag = tag;
            tables->left_the_file = !reader_has(in, offset, 4);
            return;
        }
        tables->visited[length] = pointer;
        font->blocks_seen++;
        uint32_t size = read_u32(in);
        font->tables_end = max_u64(font->tables_end, offset + size);
        pointer = read_block(tables, size);
    }
}

/* Edited fonts end their chains with any pointer, so it is damage only if the header agrees. */
static void judge_broken_chain(const struct tables *tables)
{
    const struct nintendo_font *font = tables->font;
    bool is_cut_short = font->start + font->stated_size > tables->in->size;
    if (tables->missing_tag && font->blocks_seen < font->stated_blocks &&
        (is_cut_short || !tables->left_the_file))
        fail_damaged(tables->in->error, tables->missing_at,
                     "the %s chain breaks off after %u of the font's %u blocks",
                     tables->missing_tag, font->blocks_seen, font->stated_blocks);
}

/* The tables come last, so a truncated copy may have nothing left but its cells. */
static void assume_widths(struct tables *tables)
{
    const struct grid *grid = &tables->font->grid;
    struct widths whole_cell = {0, (uint8_t)grid->cell_width, (uint8_t)grid->cell_width};
    tables->index_count = (uint32_t)min_u64(grid->cell_count, NO_GLYPH);
    for (uint32_t index = 0; index < tables->index_count; index++)
        tables->slots[index] = (struct slot){whole_cell, .has_widths = true};
}

static void add_unmapped(struct tables *tables, bool keeps_damaged)
{
    struct document *document = tables->font->parser->document;
    for (uint32_t index = 0;
         index < min_u64(min_u64(tables->index_count, NO_GLYPH), tables->font->grid.cell_count);
         index++) {
        if (!tables->slots[index].has_widths || tables->slots[index].has_code)
            continue;
        struct glyph glyph = glyph_in_cell(tables, NO_CODE, index);
        if ((keeps_damaged || !glyph.is_damaged) && !font_add_glyph(document, glyph))
            return;
    }
}

void nintendo_read_glyphs(struct nintendo_font *font)
{
    struct tables *tables = calloc(1, sizeof *tables);
    if (!tables) {
        fail_memory(font->parser->in.error);
        return;
    }
    tables->font = font;
    tables->in = &font->parser->in;
    read_chain(tables, font->widths_pointer, "CWDH", read_widths);
    bool has_lost_widths = font->widths_pointer != 0 && tables->index_count == 0 &&
                           tables->in->error->kind != ERROR_NONE;
    if (has_lost_widths && font->grid.holds)
        assume_widths(tables);
    read_chain(tables, font->map_pointer, "CMAP", read_map);
    judge_broken_chain(tables);
    add_unmapped(tables, !has_lost_widths);
    free(tables);
}
