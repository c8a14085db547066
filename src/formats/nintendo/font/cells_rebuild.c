/*
 * Writes the CGLP block of a DS font. Cells keep their bytes unless edited, or all grow.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "base/interrupt.h"
#include "formats/nintendo/font/block_writer.h"

/* Offsets from the tag. */
enum {
    CGLP_CELL_SIZE_AT = 0x0A,
    CGLP_BASELINE_AT = 0x0C,
    CGLP_WIDEST_AT = 0x0D
};

struct cell_writing {
    struct font_writer *writer;
    const struct image *old_sheet;
    uint32_t size; /* of a cell */
    bool is_used[PALETTE_SIZE];
    unsigned highest_used;
    bool has_warned;
};

static bool survey_values(struct cell_writing *writing)
{
    struct font_rebuild *rebuild = writing->writer->rebuild;
    writing->is_used[0] = true;
    writing->is_used[1] = true;
    writing->highest_used = 1;
    if (writing->writer->font->grid.cell_count == 0)
        return true;
    const struct image *sheet = glyph_reader_sheet(rebuild->pixels, 0);
    if (!sheet)
        return fail_with(rebuild->error, rebuild->pixels->error);
    for (size_t i = 0; i < (size_t)sheet->shape.width * sheet->shape.height; i++)
        writing->is_used[sheet->pixels[i]] = true;
    for (unsigned value = 1; value < PALETTE_SIZE; value++)
        if (writing->is_used[value])
            writing->highest_used = value;
    writing->old_sheet = sheet;
    return true;
}

/* The game owns the palette, and may have no colour for a value that the font never had. */
static bool check_values(struct cell_writing *writing, const struct glyph_change *change,
                         const struct image *picture)
{
    struct font_rebuild *rebuild = writing->writer->rebuild;
    for (size_t i = 0; i < (size_t)picture->shape.width * picture->shape.height; i++) {
        unsigned value = picture->pixels[i];
        if (value > writing->highest_used)
            return refuse_glyph(rebuild, change,
                                "glyph %04X has colour %u, but the font uses none above %u, so the "
                                "game may have no such colour; paint it with the font's own",
                                change->code, value, writing->highest_used);
        if (!writing->is_used[value] && !writing->has_warned) {
            add_warning(rebuild->warnings,
                        "glyph %04X has colour %u, which the font did not use; the game's palette "
                        "decides how it looks",
                        change->code, value);
            writing->has_warned = true;
        }
    }
    return true;
}

/* Packs `part` of a picture into a zeroed cell, from row `top` of the cell on. */
static void pack(const struct font_writer *writer, const struct image *picture, struct box part,
                 int top, uint8_t *cell)
{
    unsigned bits = writer->font->cells.bits;
    for (int y = part.top; y < part.bottom; y++) {
        size_t bit = (size_t)(top + y - part.top) * (size_t)writer->plan.cell_width * bits;
        for (int x = part.left; x < part.right; x++, bit += bits) {
            unsigned window = (unsigned)*image_at(picture, (size_t)x, (size_t)y)
                              << (16 - bits - bit % 8);
            cell[bit / 8] |= (uint8_t)(window >> 8);
            if (window & 0xFF)
                cell[bit / 8 + 1] |= (uint8_t)window;
        }
    }
}

static bool pack_drawn(struct cell_writing *writing, uint32_t index, uint8_t *cell)
{
    const struct font_writer *writer = writing->writer;
    struct image picture = {0};
    bool ok = cell_plan_picture(&writer->plan, index, &picture, writer->rebuild->error) &&
              check_values(writing, writer->plan.cells[index].change, &picture);
    if (ok)
        pack(writer, &picture,
             (struct box){.right = (int)picture.shape.width, .bottom = (int)picture.shape.height},
             0, cell);
    image_destroy(&picture);
    return ok;
}

static bool write_cell(struct cell_writing *writing, uint32_t index)
{
    struct font_writer *writer = writing->writer;
    const struct nintendo_font *font = writer->font;
    unsigned prefix = nintendo_cell_prefix(font);
    size_t size = writing->size - prefix;
    if (prefix > 0)
        writer_put_widths(writer, writer->plan.cells[index].widths);
    buffer_append_zeros(writer->out, size);
    if (!buffer_ok(writer->out, writer->rebuild->error) || !interrupt_check(writer->rebuild->error))
        return false;
    uint8_t *cell = writer->out->bytes + writer->out->size - size;
    if (writer->plan.cells[index].is_drawn)
        return pack_drawn(writing, index, cell);
    uint32_t old_index = writer->plan.cells[index].old_index;
    if (old_index >= font->grid.cell_count || !writing->old_sheet)
        return true;
    if (writer->plan.has_grown) {
        struct cell_place at = grid_place(&font->grid, old_index);
        struct box old = {.left = at.x,
                          .top = at.y,
                          .right = at.x + (int)font->grid.cell_width,
                          .bottom = at.y + (int)font->grid.cell_height};
        pack(writer, writing->old_sheet, old, writer->plan.rows_on_top, cell);
    } else {
        memcpy(cell,
               writer->old.bytes + font->cells.offset + (size_t)old_index * writing->size + prefix,
               size);
    }
    return true;
}

bool write_cells(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    const struct cell_plan *plan = &writer->plan;
    struct cell_writing writing = {.writer = writer, .size = font->cells.size};
    if (plan->has_grown) {
        uint64_t bits = (uint64_t)plan->cell_width * (uint64_t)plan->cell_height * font->cells.bits;
        writing.size = (uint32_t)divide_up(bits, 8) + nintendo_cell_prefix(font);
    }
    uint32_t count = (uint32_t)max_u64(plan->cell_count, font->grid.cell_count);
    if (!image_check_size((uint64_t)plan->cell_width * font->grid.columns,
                          (uint64_t)plan->cell_height * divide_up(count, font->grid.columns),
                          NO_OFFSET, writer->rebuild->error))
        return false;
    writer_open_block(writer, "CGLP");
    bool ok =
        writer_copy(writer, font->cells.offset - CELLS_HEADER + BLOCK_HEADER, font->cells.offset) &&
        writer_patch_cell_fields(writer, CGLP_BASELINE_AT, 1, CGLP_WIDEST_AT) &&
        survey_values(&writing);
    writer_patch(writer, writer->block_start + CGLP_CELL_SIZE_AT, 2, writing.size);
    for (uint32_t index = 0; ok && index < count; index++)
        ok = write_cell(&writing, index);
    writer_close_block(writer);
    return ok;
}
