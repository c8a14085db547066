/*
 * Writes CWDH and the CMAP chain.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/block_writer.h"
#include "formats/nintendo/font/code_map_rebuild.h"

/* Offsets in the body of CWDH, which follows the tag and the size. */
enum {
    LAST_INDEX_AT = 2,
    NEXT_BLOCK_AT = 4
};

static void write_width_block(struct font_writer *writer, uint32_t first, uint32_t end)
{
    writer_open_block(writer, "CWDH");
    writer_put(writer, 2, first);
    writer_put(writer, 2, end - 1);
    writer_put_link(writer);
    for (uint32_t index = first; index < end; index++)
        writer_put_widths(writer, writer->plan.cells[index].widths);
    writer_close_block(writer);
}

/* The original's blocks stay as far as they follow each other from index 0. The last takes the
 * rest. */
void write_widths(struct font_writer *writer)
{
    const struct cell_plan *plan = &writer->plan;
    uint32_t count = (uint32_t)min_u64(max_u64(plan->widths_end, plan->cell_count), NO_GLYPH);
    uint32_t done = 0;
    for (uint32_t pointer = writer->font->widths_pointer; pointer != 0;) {
        uint64_t body = nintendo_locate(writer->font, pointer);
        uint32_t end = writer_old_field(writer, body + LAST_INDEX_AT, 2) + 1;
        pointer = writer_old_field(writer, body + NEXT_BLOCK_AT, 4);
        if (pointer == 0 || writer_old_field(writer, body, 2) != done || end <= done ||
            end >= count)
            break;
        write_width_block(writer, done, end);
        done = end;
    }
    if (done < count)
        write_width_block(writer, done, count);
}

static void write_code_map(struct font_writer *writer, const struct planned_codes *codes)
{
    const struct code_block *block = &codes->block;
    unsigned code_size = nintendo_code_size(writer->font);
    writer_open_block(writer, "CMAP");
    writer_put(writer, code_size, block->first);
    writer_put(writer, code_size, block->last);
    writer_put(writer, 2, block->method);
    writer_put(writer, 2, 0); /* padding */
    writer_put_link(writer);
    if (block->method == CODES_DIRECT)
        writer_put_short(writer, block->base);
    else if (block->method == CODES_PAIRS)
        writer_put_short(writer, block->entry_count);
    append_code_entries(writer->out, codes, code_size, writer->font->big_endian);
    writer_close_block(writer);
}

bool write_code_maps(struct font_writer *writer)
{
    struct code_plan codes;
    bool ok = code_plan_make(&codes, writer->rebuild, &writer->font->codes, &writer->plan);
    for (uint32_t i = 0; ok && i < codes.block_count; i++)
        write_code_map(writer, &codes.blocks[i]);
    code_plan_destroy(&codes);
    return ok;
}
