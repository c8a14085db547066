/*
 * Opens, links and closes the blocks of a font that is written.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/block_writer.h"

/* Offsets from a block's tag. CGLP and TGLP have the cell size in the same place. */
enum {
    CELL_WIDTH_AT = 0x08,
    CELL_HEIGHT_AT = 0x09
};

uint32_t writer_old_field(const struct font_writer *writer, uint64_t offset, unsigned size)
{
    if (bytes_before(writer->old.size, offset, size) < size)
        return 0;
    uint32_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value =
            value << 8 | writer->old.bytes[offset + (writer->font->big_endian ? i : size - 1 - i)];
    return value;
}

bool writer_copy(struct font_writer *writer, uint64_t start, uint64_t end)
{
    if (start > end || end > writer->old.size)
        return fail_damaged(
            writer->rebuild->error, start,
            "a block's size or offset contradicts the file; start from an intact copy of the font");
    buffer_append(writer->out, writer->old.bytes + start, end - start);
    return true;
}

void writer_open_block(struct font_writer *writer, const char *tag)
{
    writer->block_start = writer->out->size;
    writer->block_count++;
    for (unsigned i = 0; i < 4; i++)
        buffer_append_char(writer->out, tag[writer->font->has_reversed_tags ? 3 - i : i]);
    writer_put(writer, 4, 0);
    if (writer->link)
        writer_patch(writer, writer->link, 4, writer_address(writer));
    writer->link = 0;
}

void writer_close_block(struct font_writer *writer)
{
    buffer_align(writer->out, 4);
    writer_patch(writer, writer->block_start + BLOCK_SIZE_AT, 4,
                 (int64_t)(writer->out->size - writer->block_start));
}

void writer_put_link(struct font_writer *writer)
{
    writer->link = writer->out->size;
    writer_put(writer, 4, 0);
}

void writer_put_widths(struct font_writer *writer, struct widths widths)
{
    writer_put(writer, 1, widths.left);
    writer_put(writer, 1, widths.width);
    if (writer->font->widths_form != WIDTHS_WITHOUT_ADVANCE)
        writer_put(writer, 1, widths.advance);
}

bool writer_patch_cell_fields(struct font_writer *writer, unsigned baseline_at,
                              unsigned baseline_size, unsigned widest_at)
{
    const struct cell_plan *plan = &writer->plan;
    int baseline = writer->rebuild->document->font.baseline + plan->rows_on_top;
    int most = baseline_size == 1 ? INT8_MAX : INT16_MAX;
    if (!check_header_field(writer->rebuild, HEADER_BASELINE, 0, most))
        return false;
    if (writer->rebuild->change->header[HEADER_BASELINE].is_set)
        baseline = writer->rebuild->change->header[HEADER_BASELINE].value;
    if (baseline > most)
        return refuse_glyph(writer->rebuild, NULL,
                            "the %d rows added on top move the baseline to %d, above the limit of "
                            "%d; lower the new ink",
                            plan->rows_on_top, baseline, most);
    uint64_t old_block = nintendo_block_at(writer->font, writer->font->pixels_pointer);
    int widest = (int)writer_old_field(writer, old_block + widest_at, 1);
    for (uint32_t index = 0; index < plan->cell_count; index++)
        widest = max_int(widest, plan->cells[index].widths.advance);
    writer_patch(writer, writer->block_start + CELL_WIDTH_AT, 1, plan->cell_width);
    writer_patch(writer, writer->block_start + CELL_HEIGHT_AT, 1, plan->cell_height);
    writer_patch(writer, writer->block_start + baseline_at, baseline_size, baseline);
    writer_patch(writer, writer->block_start + widest_at, 1, widest);
    return true;
}

void writer_put_short(struct font_writer *writer, int64_t value)
{
    writer_put(writer, 2, value);
    buffer_append_zeros(writer->out, nintendo_code_size(writer->font) - 2);
}
