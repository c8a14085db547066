/*
 * The CWDH block of Pokemon Black and White, a second copy of the cells' advances. It has three
 * common advances, and then the offsets of three tables. The first has two bits for each glyph,
 * which choose a common advance or else the second table: a byte for each index modulo 512. The
 * third table is for indices that collide there; its layout is unconfirmed, so it is only copied.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdlib.h>

#include "formats/nintendo/font/block_writer.h"

enum {
    CHOICES_AT = 0x10,
    RARE = 3,
    RARE_SLOTS = 512
};

/* Where the body holds the offsets of the second and the third table. */
enum {
    RARE_OFFSET_AT = 8,
    COLLISIONS_OFFSET_AT = 12
};

struct packed_widths {
    const uint8_t *common;
    uint8_t *choices;
    uint8_t *rare;
    uint32_t rare_users[RARE_SLOTS];
};

static unsigned choice_shift(uint32_t index)
{
    return 6 - index % 4 * 2;
}

/* Returns whether the advance could be stored exactly. */
static bool set_advance(struct packed_widths *table, uint32_t index, int advance)
{
    unsigned choice = 0;
    for (unsigned i = 1; i < RARE; i++)
        if (abs(table->common[i] - advance) < abs(table->common[choice] - advance))
            choice = i;
    uint32_t slot = index % RARE_SLOTS;
    bool is_exact = table->common[choice] == advance;
    if (!is_exact && (table->rare_users[slot] == 0 || table->rare[slot] == advance)) {
        choice = RARE;
        table->rare[slot] = (uint8_t)advance;
        table->rare_users[slot]++;
        is_exact = true;
    }
    uint8_t *byte = &table->choices[index / 4];
    *byte = (uint8_t)((*byte & ~(3U << choice_shift(index))) | choice << choice_shift(index));
    return is_exact;
}

static bool has_new_advance(const struct cell_plan *plan, uint32_t index)
{
    const struct planned_cell *cell = &plan->cells[index];
    const struct glyph *old = cell->change ? cell->change->old : NULL;
    return cell->old_index != index ||
           (cell->change && !(old && old->index == index && old->advance == cell->change->advance));
}

/* With more cells, advances would collide in the second table. */
bool packed_widths_can_move(const struct font_writer *writer)
{
    uint64_t body = nintendo_locate(writer->font, writer->font->widths_pointer);
    bool has_collisions = writer_old_field(writer, body - 4, 4) >
                          BLOCK_HEADER + writer_old_field(writer, body + COLLISIONS_OFFSET_AT, 4);
    return !has_collisions && writer->plan.cell_count <= RARE_SLOTS;
}

static void set_advances(struct font_writer *writer, struct packed_widths *table)
{
    const struct cell_plan *plan = &writer->plan;
    for (uint32_t index = 0; index < plan->widths_end; index++)
        if ((table->choices[index / 4] >> choice_shift(index) & 3) == RARE &&
            !has_new_advance(plan, index))
            table->rare_users[index % RARE_SLOTS]++;
    uint32_t inexact = 0;
    for (uint32_t index = 0; index < plan->widths_end; index++)
        if (has_new_advance(plan, index))
            inexact += !set_advance(table, index, plan->cells[index].widths.advance);
    if (inexact > 0)
        add_warning(writer->rebuild->warnings,
                    "the font's second table of advances has no room for %u of the new ones, and "
                    "takes the nearest of %u, %u and %u; text that the game measures may be off",
                    inexact, table->common[0], table->common[1], table->common[2]);
}

bool write_packed_widths(struct font_writer *writer)
{
    uint64_t body = nintendo_locate(writer->font, writer->font->widths_pointer);
    uint64_t end = body - BLOCK_HEADER + writer_old_field(writer, body - 4, 4);
    uint64_t rare_at = writer_old_field(writer, body + RARE_OFFSET_AT, 4);
    uint64_t collisions_at = writer_old_field(writer, body + COLLISIONS_OFFSET_AT, 4);
    if (rare_at < CHOICES_AT || collisions_at != rare_at + RARE_SLOTS || body + collisions_at > end)
        return fail_unsupported(writer->rebuild->error, body,
                                "its packed table of advances has a layout that glyphfs cannot "
                                "write; put a whole font from another editor in EDITS instead");
    uint64_t new_rare_at =
        max_u64(rare_at, CHOICES_AT + round_up(divide_up(writer->plan.widths_end, 4), 4));
    writer_open_block(writer, "CWDH");
    size_t new_body = writer->out->size;
    if (!writer_copy(writer, body, body + rare_at))
        return false;
    buffer_append_zeros(writer->out, new_rare_at - rare_at);
    if (!writer_copy(writer, body + rare_at, end))
        return false;
    writer_patch(writer, new_body + RARE_OFFSET_AT, 4, (int64_t)new_rare_at);
    writer_patch(writer, new_body + COLLISIONS_OFFSET_AT, 4, (int64_t)new_rare_at + RARE_SLOTS);
    writer_close_block(writer);
    if (!buffer_ok(writer->out, writer->rebuild->error))
        return false;
    uint8_t *bytes = writer->out->bytes + new_body;
    struct packed_widths table = {
        .common = bytes, .choices = bytes + CHOICES_AT, .rare = bytes + new_rare_at};
    set_advances(writer, &table);
    return true;
}
