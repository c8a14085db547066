/*
 * Writes the KRNG block.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/block_writer.h"

/* The pairs that the font is to have, by first code and then second. */
static uint32_t count_pairs(const struct font_rebuild *rebuild)
{
    return rebuild->change->replaces_pairs ? rebuild->change->pair_count
                                           : rebuild->document->font.distinct_pair_count;
}

static const struct kerning_pair *pair_at(const struct font_rebuild *rebuild, uint32_t position)
{
    const struct font *font = &rebuild->document->font;
    return rebuild->change->replaces_pairs ? &rebuild->change->pairs[position]
                                           : &font->pairs[font->pair_order[position]];
}

/* The position after the last pair with the same first code. */
static uint32_t end_of_list(const struct font_rebuild *rebuild, uint32_t start)
{
    uint32_t end = start;
    while (end < count_pairs(rebuild) &&
           pair_at(rebuild, end)->first == pair_at(rebuild, start)->first)
        end++;
    return end;
}

static bool refuse_pair(struct font_writer *writer, const struct kerning_pair *pair,
                        const char *cause)
{
    writer->rebuild->refuses_pairs = true;
    return fail_limit(writer->rebuild->error, NO_OFFSET, "the kerning pair %04X %04X %s",
                      pair->first, pair->second, cause);
}

static bool write_list(struct font_writer *writer, uint32_t start, uint32_t end)
{
    unsigned code_size = nintendo_code_size(writer->font);
    writer_put_short(writer, end - start);
    for (uint32_t i = start; i < end; i++) {
        const struct kerning_pair *pair = pair_at(writer->rebuild, i);
        if (code_size == 2 && (pair->first > UINT16_MAX || pair->second > UINT16_MAX))
            return refuse_pair(writer, pair, "has a code above the limit of FFFF; remove it");
        if (pair->adjust < INT16_MIN || pair->adjust > INT16_MAX)
            return refuse_pair(writer, pair,
                               "is outside the limit of -32768 to 32767; bring it within that");
        if (i - start == UINT16_MAX)
            return refuse_pair(writer, pair,
                               "passes the limit of 65535 for one first code; keep fewer pairs");
        writer_put(writer, code_size, pair->second);
        writer_put_short(writer, pair->adjust);
    }
    return true;
}

static unsigned choose_offset_unit(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    if (font->kerning_unit)
        return font->kerning_unit;
    if (font->platform == PLATFORM_3DS)
        add_warning(writer->rebuild->warnings, "its new kerning has the Wii U's layout, which no "
                                               "3DS font confirms; try it in the game");
    return font->platform == PLATFORM_SWITCH ? 1 : 2;
}

/* Without pairs there is no block, because the game reads one entry of even an empty table. */
bool write_kerning(struct font_writer *writer)
{
    const struct font_rebuild *rebuild = writer->rebuild;
    size_t list_count = 0;
    for (uint32_t start = 0; start < count_pairs(rebuild); start = end_of_list(rebuild, start))
        list_count++;
    if (list_count == 0)
        return true;
    unsigned size = nintendo_code_size(writer->font);
    unsigned unit = choose_offset_unit(writer);
    writer_open_block(writer, "KRNG");
    size_t table = writer->out->size;
    writer_put_short(writer, (int64_t)list_count);
    size_t entry = writer->out->size;
    buffer_append_zeros(writer->out, list_count * 2 * size);
    for (uint32_t start = 0; start < count_pairs(rebuild); entry += 2 * (size_t)size) {
        uint32_t end = end_of_list(rebuild, start);
        size_t offset = (writer->out->size - table) / unit;
        if (list_count > UINT16_MAX || (size == 2 && offset > UINT16_MAX))
            return refuse_pair(
                writer, pair_at(rebuild, start),
                "lies beyond the limit of 65535 that KRNG's offsets reach; keep fewer pairs");
        writer_patch(writer, entry, size, pair_at(rebuild, start)->first);
        writer_patch(writer, entry + size, size, (int64_t)offset);
        if (!write_list(writer, start, end))
            return false;
        start = end;
    }
    writer_close_block(writer);
    return true;
}
