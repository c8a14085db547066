/*
 * Rebuilds a GameCube font block by block. New glyphs join the GLY1 block with the last indices.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/bfn.h"

#include "base/store.h"
#include "formats/nintendo/font/code_map_rebuild.h"
#include "formats/nintendo/font/sheet_set.h"

enum {
    BLOCK_ALIGNMENT = 0x20,
    FIRST_WIDE_CODE = 0x8000
};

/* Offsets in the file's header, and from the tag of a block. */
enum {
    HEADER_FILE_SIZE_AT = 0x08,
    HEADER_BLOCK_COUNT_AT = 0x0C,
    INF1_ASCENT_AT = 0x0A,
    INF1_DESCENT_AT = 0x0C,
    INF1_LINE_HEIGHT_AT = 0x10,
    GLY1_LAST_INDEX_AT = 0x0A,
    GLY1_CELL_WIDTH_AT = 0x0C,
    GLY1_CELL_HEIGHT_AT = 0x0E,
    GLY1_SHEET_SIZE_AT = 0x10,
    GLY1_COLUMNS_AT = 0x16,
    GLY1_ROWS_AT = 0x18,
    GLY1_SHEET_WIDTH_AT = 0x1A,
    GLY1_SHEET_HEIGHT_AT = 0x1C
};

struct bfn_writer {
    struct font_rebuild *rebuild;
    const struct bfn_font *font;
    struct buffer old;
    struct buffer *out;
    struct cell_plan plan;
    struct code_plan codes;
    int line_height;
    uint32_t block_count;
    uint32_t glyph_blocks_done;
    uint32_t maps_done;
    bool has_widths;
};

static void put(struct bfn_writer *writer, uint64_t value)
{
    buffer_append_uint(writer->out, 2, value, true);
}

static void patch(struct bfn_writer *writer, uint64_t offset, unsigned size, uint64_t value)
{
    buffer_patch_uint(writer->out, offset, size, value, true);
}

static size_t open_block(struct bfn_writer *writer, const char *tag)
{
    size_t start = writer->out->size;
    buffer_append_string(writer->out, tag);
    buffer_append_zeros(writer->out, 4); /* the size, which close_block sets */
    return start;
}

static void close_block(struct bfn_writer *writer, size_t start)
{
    buffer_align(writer->out, BLOCK_ALIGNMENT);
    patch(writer, start + BLOCK_SIZE_AT, 4, writer->out->size - start);
    writer->block_count++;
}

static size_t copy_block(struct bfn_writer *writer, const struct bfn_block *block)
{
    size_t start = writer->out->size;
    buffer_append(writer->out, writer->old.bytes + block->offset, block->size);
    close_block(writer, start);
    return start;
}

static void write_info(struct bfn_writer *writer, const struct bfn_block *block)
{
    size_t start = copy_block(writer, block);
    const struct cell_plan *plan = &writer->plan;
    int growth = plan->cell_height - (int)writer->font->glyph_blocks[0].grid.cell_height;
    patch(writer, start + INF1_ASCENT_AT, 2,
          (uint64_t)writer->rebuild->document->font.baseline + (uint64_t)plan->rows_on_top);
    patch(writer, start + INF1_DESCENT_AT, 2,
          (uint64_t)writer->font->descent + (uint64_t)(growth - plan->rows_on_top));
    patch(writer, start + INF1_LINE_HEIGHT_AT, 2, (uint64_t)writer->line_height);
}

static bool write_glyphs(struct bfn_writer *writer, const struct bfn_block *block)
{
    const struct bfn_glyphs *glyphs = &writer->font->glyph_blocks[writer->glyph_blocks_done++];
    struct sheet_set old = sheet_set_of(&glyphs->sheets, &glyphs->grid);
    old.first_index = glyphs->first;
    old.end_index = (uint32_t)max_u64(writer->plan.cell_count, glyphs->first);
    if (writer->glyph_blocks_done < writer->font->glyph_block_count)
        old.end_index =
            (uint32_t)min_u64(glyphs->last + 1, glyphs->first + glyphs->grid.cell_count);
    struct sheet_set planned;
    if (!sheet_set_plan(&planned, &old, &writer->plan, UINT16_MAX, writer->rebuild))
        return false;
    size_t start = writer->out->size;
    buffer_append(writer->out, writer->old.bytes + block->offset, BFN_SHEETS_HEADER);
    patch(writer, start + GLY1_LAST_INDEX_AT, 2, max_u64(glyphs->last + 1, old.end_index) - 1);
    patch(writer, start + GLY1_CELL_WIDTH_AT, 2, planned.grid.cell_width);
    patch(writer, start + GLY1_CELL_HEIGHT_AT, 2, planned.grid.cell_height);
    patch(writer, start + GLY1_SHEET_SIZE_AT, 4, planned.stride);
    patch(writer, start + GLY1_COLUMNS_AT, 2, planned.grid.columns);
    patch(writer, start + GLY1_ROWS_AT, 2, planned.grid.rows);
    patch(writer, start + GLY1_SHEET_WIDTH_AT, 2, planned.texture.width);
    patch(writer, start + GLY1_SHEET_HEIGHT_AT, 2, planned.texture.height);
    bool ok = sheet_set_write(&planned, &old, writer->old.bytes + glyphs->sheets.offset,
                              &writer->plan, writer->rebuild);
    close_block(writer, start);
    return ok;
}

/* A changed block is a table or has pairs. */
static void write_changed_map(struct bfn_writer *writer, const struct planned_codes *codes)
{
    const struct code_block *block = &codes->block;
    bool is_table = block->method == CODES_TABLE;
    size_t start = open_block(writer, "MAP1");
    put(writer, is_table ? BFN_TABLE : BFN_PAIRS);
    put(writer, block->first);
    put(writer, block->last);
    put(writer, is_table ? block->last - block->first + 1 : block->entry_count);
    append_code_entries(writer->out, codes, 2, true);
    close_block(writer, start);
}

/* All WID1 blocks become one. */
static void write_widths(struct bfn_writer *writer)
{
    uint64_t count = min_u64(writer->plan.widths_end, NO_GLYPH);
    if (writer->has_widths || count == 0)
        return;
    writer->has_widths = true;
    size_t start = open_block(writer, "WID1");
    put(writer, 0);
    put(writer, count - 1);
    for (uint32_t index = 0; index < count; index++) {
        struct widths widths = writer->plan.cells[index].widths;
        uint8_t entry[] = {(uint8_t)-widths.left, (uint8_t)widths.advance};
        buffer_append(writer->out, entry, sizeof entry);
    }
    close_block(writer, start);
}

static bool write_block(struct bfn_writer *writer, const struct bfn_block *block)
{
    if (block->kind == BFN_GLYPHS)
        return write_glyphs(writer, block);
    const struct planned_codes *codes =
        block->kind == BFN_MAP ? &writer->codes.blocks[writer->maps_done++] : NULL;
    if (codes && codes->is_changed)
        write_changed_map(writer, codes);
    else if (block->kind == BFN_INFO)
        write_info(writer, block);
    else if (block->kind == BFN_WIDTHS)
        write_widths(writer);
    else
        copy_block(writer, block);
    return true;
}

static bool write_file(struct bfn_writer *writer)
{
    const struct bfn_font *font = writer->font;
    buffer_append(writer->out, writer->old.bytes, BFN_HEADER);
    for (uint32_t i = 0; i < font->block_count; i++)
        if (!write_block(writer, &font->blocks[i]))
            return false;
    if (writer->maps_done < writer->codes.block_count)
        write_changed_map(writer, &writer->codes.blocks[writer->maps_done]);
    write_widths(writer);
    patch(writer, HEADER_FILE_SIZE_AT, 4, writer->out->size);
    patch(writer, HEADER_BLOCK_COUNT_AT, 4, writer->block_count);
    const struct bfn_block *last = &font->blocks[font->block_count - 1];
    uint64_t end = last->offset + last->size;
    buffer_append(writer->out, writer->old.bytes + end, writer->old.size - end);
    return buffer_ok(writer->out, writer->rebuild->error);
}

static bool check_glyph_blocks(const struct bfn_font *font, struct error *error)
{
    const struct bfn_glyphs *blocks = font->glyph_blocks;
    for (uint32_t i = 1; i < font->glyph_block_count; i++)
        if (blocks[i].first <= blocks[i - 1].last ||
            blocks[i].grid.cell_width != blocks[0].grid.cell_width ||
            blocks[i].grid.cell_height != blocks[0].grid.cell_height)
            return fail_unsupported(
                error, blocks[i].sheets.offset - BFN_SHEETS_HEADER,
                "glyphfs cannot write a BFN whose GLY1 blocks overlap or differ "
                "in cell size; put a whole font from another editor in EDITS instead");
    return true;
}

/* A Shift-JIS font without one-byte codes draws ASCII in full width. One would end that. */
static bool check_narrow_codes(const struct bfn_font *font, struct font_rebuild *rebuild)
{
    const struct font_change *change = rebuild->change;
    if (font->encoding != BFN_SHIFT_JIS || change->glyph_count == 0 ||
        change->glyphs[0].code >= FIRST_WIDE_CODE)
        return true;
    for (uint32_t i = 0; i < font->codes.block_count; i++)
        if (font->codes.blocks[i].first < FIRST_WIDE_CODE)
            return true;
    return refuse_glyph(
        rebuild, &change->glyphs[0],
        "this font has no code below %04X, so the game draws ASCII with its full-width "
        "letters, and glyph %04X would end that; edit the full-width letter instead",
        FIRST_WIDE_CODE, change->glyphs[0].code);
}

/* A BFN has no other height, so its line grows with the rows that are added on top. */
static bool plan_line_height(struct font_rebuild *rebuild, int most, int *line_height)
{
    const struct font_change *change = rebuild->change;
    if (change->sets_line_height) {
        *line_height = change->line_height;
        return check_line_height(rebuild, 1, most);
    }
    const struct font *font = &rebuild->document->font;
    *line_height =
        font->is_line_height_estimated ? 0 : font->line_height + rebuild->rows_added_on_top;
    return rebuild->rows_added_on_top == 0 || *line_height <= most ||
           refuse_glyph(rebuild, NULL,
                        "the %d rows added on top make the line %d high, above the limit of %d; "
                        "lower the new ink, or set line_height",
                        rebuild->rows_added_on_top, *line_height, most);
}

bool bfn_rebuild_font(struct font_rebuild *rebuild)
{
    const struct bfn_font *font = rebuild->document->font.pixels.sheet_layout;
    struct cell_rules rules = {
        .cell_width = (int)font->glyph_blocks[0].grid.cell_width,
        .cell_height = (int)font->glyph_blocks[0].grid.cell_height,
        .width_rule = WIDTH_IS_CELL,
        .widths_end = font->widths_end,
        .first_new_index = font->glyph_blocks[font->glyph_block_count - 1].first,
        .most_advance = UINT8_MAX,
        .last_code = font->encoding == BFN_ONE_BYTE ? UINT8_MAX : UINT16_MAX,
        .is_shift_jis = font->encoding == BFN_SHIFT_JIS,
        .growth_effect =
            "the game scales each cell to the size of the text, so all letters get smaller",
    };
    struct bfn_writer writer = {.rebuild = rebuild, .font = font, .out = &rebuild->file};
    bool ok = check_glyph_blocks(font, rebuild->error) && check_narrow_codes(font, rebuild) &&
              cell_plan_make(&writer.plan, rebuild, &rules) &&
              plan_line_height(rebuild, UINT16_MAX, &writer.line_height) &&
              code_plan_make(&writer.codes, rebuild, &font->codes, &writer.plan) &&
              append_original(rebuild, &writer.old) && write_file(&writer);
    code_plan_destroy(&writer.codes);
    cell_plan_destroy(&writer.plan);
    buffer_free(&writer.old);
    return ok;
}
