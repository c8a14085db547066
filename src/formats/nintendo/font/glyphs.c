/*
 * The CWDH and CMAP chains of a Nintendo font, which give each glyph its widths and its codes.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdlib.h>

#include "base/limits.h"
#include "formats/nintendo/font/font.h"

enum {
    LARGEST_ENTRY = 8,
    FEWEST_TELLING_ENTRIES = 4 /* with fewer, padding hides the size of an entry */
};

struct slot {
    struct widths widths;
    bool has_widths;
    bool has_code;
};

struct tables {
    struct nintendo_font *font;
    struct reader *in;
    struct code_reader codes;
    uint64_t missing_at; /* where a chain led to no block */
    const char *missing_tag;
    bool left_the_file;
    uint32_t visited[LIMIT_CHAIN_BLOCKS];
    struct slot slots[NO_GLYPH + 1];
};

static struct glyph glyph_in_cell(const struct tables *tables, uint32_t index)
{
    const struct nintendo_font *font = tables->font;
    const struct slot *slot = &tables->slots[index];
    struct widths widths = slot->has_widths ? slot->widths : font->default_widths;
    struct glyph glyph = {
        .code = NO_CODE,
        .index = index,
        .width = widths.width,
        .height = (int)font->grid.cell_height,
        .left = widths.left,
        .advance = widths.advance,
        .is_blank = index >= font->grid.cell_count,
    };
    if (!glyph.is_blank) {
        struct cell_place place = grid_place(&font->grid, index);
        glyph.sheet = place.sheet;
        glyph.x = place.x;
        glyph.y = place.y;
        glyph.is_damaged = font->holds && !font->holds(font, &glyph);
    }
    return glyph;
}

static struct glyph mapped_glyph(void *context, uint32_t index)
{
    struct tables *tables = context;
    tables->slots[index].has_code = true;
    return glyph_in_cell(tables, index);
}

/* The first block that covers an index wins. */
static void keep_widths(struct tables *tables, uint32_t index, struct widths widths)
{
    if (!tables->slots[index].has_widths)
        tables->slots[index] = (struct slot){.widths = widths, .has_widths = true};
    tables->font->widths_end = (uint32_t)max_u64(tables->font->widths_end, index + 1);
}

/*
 * A block whose size suits entries of another size is a variant that would be misread. One tool
 * writes a last index that is one too high, and others leave some spare bytes.
 */
static void judge_widths_size(struct tables *tables, uint64_t start, uint32_t room, uint32_t count)
{
    unsigned entry_size = nintendo_widths_size(tables->font);
    bool is_odd = room / entry_size + 1 < count;
    for (unsigned other = 2; other <= LARGEST_ENTRY && count >= FEWEST_TELLING_ENTRIES; other++)
        is_odd |= other != entry_size &&
                  round_up(room, 4) == round_up((uint64_t)count * other, 4) &&
                  (room < count * entry_size || room >= count * entry_size + 4);
    if (is_odd)
        fail_damaged(tables->in->error, start,
                     "a CWDH block has %u bytes for %u glyphs, not %u for each; this may be a "
                     "variant, whose widths are then shown wrongly",
                     room, count, entry_size);
}

/* Each block reader returns the pointer to the next block; 0 ends the chain. */
static uint32_t read_widths(struct tables *tables, uint64_t start, uint32_t size)
{
    struct reader *in = tables->in;
    uint32_t first = read_u16(in);
    uint32_t last = read_u16(in);
    uint32_t next = read_u32(in);
    uint32_t room = size > WIDTHS_HEADER ? size - WIDTHS_HEADER : 0;
    uint32_t stated = first <= last ? last - first + 1 : 0;
    uint64_t count = min_u64(stated, room / nintendo_widths_size(tables->font));
    if (!code_reader_spend(&tables->codes, count))
        return 0;
    for (uint32_t index = first; index < first + count; index++) {
        struct widths widths = nintendo_read_widths(tables->font);
        if (!reader_ok(in))
            break;
        keep_widths(tables, index, widths);
    }
    if (!reader_check(in, "a CWDH block"))
        return 0;
    if (first > last && room >= 4)
        fail_damaged(in->error, start,
                     "a CWDH block runs from glyph %u back to %u; this may be a variant, whose "
                     "widths are then shown wrongly",
                     first, last);
    judge_widths_size(tables, start, room, stated);
    return next;
}

/* Here CWDH is a packed copy of the advances, which is not needed. */
static uint32_t read_widths_in_cells(struct tables *tables, uint64_t start, uint32_t size)
{
    (void)start;
    (void)size;
    const struct cells *cells = &tables->font->cells;
    for (uint32_t index = 0; index < cells->present; index++) {
        reader_seek(tables->in, cells->offset + (uint64_t)index * cells->size);
        keep_widths(tables, index, nintendo_read_widths(tables->font));
    }
    return 0;
}

static uint32_t read_map(struct tables *tables, uint64_t start, uint32_t size)
{
    (void)size;
    struct reader *in = tables->in;
    unsigned code_size = tables->codes.code_size;
    struct code_block block = {0};
    block.first = (uint32_t)read_uint(in, code_size);
    block.last = (uint32_t)read_uint(in, code_size);
    unsigned method = read_u16(in);
    reader_skip(in, 2); /* padding */
    uint32_t next = read_u32(in);
    if (method > CODES_PAIRS) {
        fail_damaged(in->error, start, "a CMAP block has the unknown method %u", method);
        return reader_check(in, "a CMAP block") ? next : 0;
    }
    block.method = method;
    uint32_t pair_count = 0;
    if (method == CODES_DIRECT) {
        block.base = read_u16(in);
    } else if (method == CODES_PAIRS) {
        pair_count = read_u16(in);
        reader_skip(in, code_size - 2); /* padding, on Switch */
    }
    bool ok = reader_ok(in) && code_reader_add(&tables->codes, block, pair_count);
    if (!reader_check(in, "a CMAP block") || !ok)
        return 0;

    /* Editors leave stale sizes, which is harmless until the entries are another block's bytes. */
    uint64_t end = in->position;
    uint64_t next_start = nintendo_block_at(tables->font, next);
    if (next != 0 && next_start > start && next_start < end &&
        nintendo_has_block(tables->font, next_start, "CMAP"))
        fail_damaged(in->error, start, "the entries of a CMAP block run into the next block");
    tables->font->blocks_end = max_u64(tables->font->blocks_end, end);
    return next;
}

static void read_chain(struct tables *tables, uint32_t pointer, const char *tag,
                       uint32_t (*read_block)(struct tables *, uint64_t start, uint32_t size))
{
    struct nintendo_font *font = tables->font;
    struct reader *in = tables->in;
    for (uint32_t length = 0; pointer != 0; length++) {
        uint64_t offset = nintendo_block_at(font, pointer);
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
        font->blocks_end = max_u64(font->blocks_end, offset + size);
        pointer = read_block(tables, offset, size);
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
    struct widths whole_cell = {.width = (int)grid->cell_width, .advance = (int)grid->cell_width};
    for (uint32_t index = 0; index < min_u64(grid->cell_count, NO_GLYPH); index++)
        keep_widths(tables, index, whole_cell);
}

static void add_unmapped(struct tables *tables, bool keeps_damaged)
{
    struct document *document = tables->font->parser->document;
    uint64_t end = min_u64(tables->font->widths_end, tables->font->grid.cell_count);
    for (uint32_t index = 0; index < end; index++) {
        if (!tables->slots[index].has_widths || tables->slots[index].has_code)
            continue;
        struct glyph glyph = glyph_in_cell(tables, index);
        if ((keeps_damaged || !glyph.is_damaged) && !font_add_glyph(document, glyph))
            return;
    }
}

void nintendo_read_glyphs(struct nintendo_font *font)
{
    struct tables *tables = allocate(1, sizeof *tables, font->parser->in.error);
    if (!tables)
        return;
    tables->font = font;
    tables->in = &font->parser->in;
    tables->codes = (struct code_reader){.parser = font->parser,
                                         .map = &font->codes,
                                         .code_size = nintendo_code_size(font),
                                         .glyph_at = mapped_glyph,
                                         .context = tables};
    read_chain(tables, font->widths_pointer, "CWDH",
               font->widths_form == WIDTHS_IN_CELLS ? read_widths_in_cells : read_widths);
    bool has_lost_widths =
        font->widths_pointer != 0 && font->widths_end == 0 && tables->in->error->kind != ERROR_NONE;
    if (has_lost_widths && font->holds)
        assume_widths(tables);
    read_chain(tables, font->map_pointer, "CMAP", read_map);
    code_reader_finish(&tables->codes);
    judge_broken_chain(tables);
    add_unmapped(tables, !has_lost_widths);
    free(tables);
}
