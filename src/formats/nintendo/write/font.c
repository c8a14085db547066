/* Rebuilds an NFTR, BRFNT, BCFNT or BFFNT: the header and FINF are patched, and the blocks follow.
 */
#include "formats/nintendo/sheets.h"
#include "formats/nintendo/write/writer.h"

enum {
    SHORTEST_INFO = 0x1C,
    LAST_UNICODE = 0x10FFFF,
    SHARED_FONT_BYTES = 3350400 /* what the 3DS sets aside for it */
};

/* Where FINF has its fields. */
struct info_layout {
    unsigned line_height;
    unsigned line_height_size;
    unsigned height;
    unsigned ascent;
    unsigned pointers;
};

static const struct info_layout old_info = {
    .line_height = 0x09, .line_height_size = 1, .height = 0x1C, .ascent = 0x1E, .pointers = 0x10};
static const struct info_layout new_info = {
    .line_height = 0x0C, .line_height_size = 2, .height = 0x09, .ascent = 0x0B, .pointers = 0x14};

static const struct info_layout *info_layout_of(const struct nintendo_font *font)
{
    return font->has_new_layout ? &new_info : &old_info;
}

/* These two have a short header, and read advances and the line height as signed bytes. */
static bool is_ds_or_wii(const struct nintendo_font *font)
{
    return font->platform == PLATFORM_DS || font->platform == PLATFORM_WII;
}

static bool refuse_variant(struct font_writer *writer, const char *variant)
{
    return fail_unsupported(
        writer->rebuild->error, NO_OFFSET,
        "glyphfs cannot write %s; put a whole font from another editor in EDITS instead", variant);
}

/* The game walks the blocks by size, so it may find one that no pointer leads to. */
static bool has_unknown_block(const struct font_writer *writer)
{
    static const char *const known[] = {"FINF", "CGLP", "TGLP", "CWDH", "CMAP", "KRNG"};
    uint64_t offset = writer->font->info_offset;
    for (uint32_t i = 0;
         i < writer->font->stated_blocks && offset + BLOCK_HEADER <= writer->old.size; i++) {
        char tag[5] = {0};
        for (unsigned at = 0; at < 4; at++)
            tag[at] =
                (char)writer->old.bytes[offset + (writer->font->has_reversed_tags ? 3 - at : at)];
        bool is_known = false;
        for (size_t k = 0; k < COUNT_OF(known); k++)
            is_known |= strcmp(tag, known[k]) == 0;
        /* Where there is no tag at all, an editor has left a wrong size. */
        if (!is_known)
            return strspn(tag, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789") == 4;
        offset += writer_old_field(writer, offset + 4, 4);
    }
    return false;
}

static bool check_variant(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    if (writer->old.bytes[font->start + 3] == 'A' || (font->sheets && font->sheets->packed_offsets))
        return refuse_variant(writer, "a font with packed sheets (RFNA, CFNA, FFNA)");
    if (font->cells.flags != 0 && writer->rebuild->change->glyph_count > 0)
        return refuse_variant(writer, "the glyphs of a rotated or vertical NFTR");
    if (has_unknown_block(writer))
        return refuse_variant(writer, "a font with a block that it does not know");
    if (font->info_size < (font->has_new_layout ? FULL_INFO_SIZE : SHORTEST_INFO) ||
        nintendo_block_at(font, font->pixels_pointer) != font->info_offset + font->info_size)
        return refuse_variant(writer, "a font whose pixels do not follow its FINF block");
    return font->has_new_layout || check_no_pairs(writer->rebuild);
}

static struct cell_rules rules_of(const struct nintendo_font *font)
{
    uint32_t last_code = font->platform == PLATFORM_SWITCH ? LAST_UNICODE : UINT16_MAX;
    return (struct cell_rules){
        .cell_width = (int)font->grid.cell_width,
        .cell_height = (int)font->grid.cell_height,
        .width_rule =
            font->widths_form == WIDTHS_WITHOUT_ADVANCE ? WIDTH_REACHES_ADVANCE : WIDTH_IS_STORED,
        .default_widths = font->default_widths,
        .widths_end = font->widths_end,
        .most_advance = is_ds_or_wii(font) ? INT8_MAX : UINT8_MAX,
        .last_code = font->encoding == ENCODING_CP1252 ? UINT8_MAX : last_code,
        .is_shift_jis = font->encoding == ENCODING_SHIFT_JIS,
        .growth_effect = font->platform == PLATFORM_DS
                             ? "a game with a buffer of the old size may fail"
                             : "every sheet was laid out anew",
    };
}

static void raise_byte(struct font_writer *writer, uint64_t offset)
{
    int raised = (int)writer_old_field(writer, offset, 1) + writer->plan.rows_on_top;
    writer_patch(writer, offset, 1, min_int(raised, UINT8_MAX));
}

static bool write_head(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    const struct info_layout *info = info_layout_of(font);
    int most = font->has_new_layout ? INT16_MAX : UINT8_MAX;
    int line_height;
    if (!plan_line_height(writer->rebuild, is_ds_or_wii(font) ? INT8_MAX : most, &line_height) ||
        !writer_copy(writer, 0, font->info_offset + font->info_size))
        return false;
    writer->block_count = 1;
    writer_patch(writer, font->info_offset + info->line_height, info->line_height_size,
                 line_height);
    if (font->info_size >= FULL_INFO_SIZE) {
        raise_byte(writer, font->info_offset + info->height);
        raise_byte(writer, font->info_offset + info->ascent);
    }
    return true;
}

/* Makes the next block the target of one of FINF's three pointers. */
static void start_chain(struct font_writer *writer, size_t number)
{
    writer->link = writer->font->info_offset + info_layout_of(writer->font)->pointers + 4 * number;
    writer_patch(writer, writer->link, 4, 0);
}

static bool write_blocks(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    start_chain(writer, 0);
    if (!(font->platform == PLATFORM_DS ? write_cells(writer) : write_sheets(writer)))
        return false;
    start_chain(writer, 1);
    if (font->widths_form != WIDTHS_IN_CELLS)
        write_widths(writer);
    else if (!write_packed_widths(writer))
        return false;
    start_chain(writer, 2);
    if (!write_code_maps(writer))
        return false;
    writer->link = 0;
    return !font->has_new_layout || write_kerning(writer);
}

/* A dump of the shared font states the size too, and is padded to fill the system's memory. */
static bool finish_dump(struct font_writer *writer, size_t size)
{
    if (size > max_u64(SHARED_FONT_BYTES, writer->font->stated_size))
        return refuse_glyph(writer->rebuild, NULL,
                            "the shared font would take %zu bytes, above the system's limit of %d; "
                            "add fewer glyphs, and keep them within the cell",
                            size, SHARED_FONT_BYTES);
    writer_patch(writer, 8, 4, (int64_t)size);
    buffer_append_zeros(writer->out, bytes_before(writer->old.size, writer->out->size, SIZE_MAX));
    return true;
}

static bool finish(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    size_t size = writer->out->size - font->start;
    writer_patch(writer, font->start + (is_ds_or_wii(font) ? 0x08 : 0x0C), 4, (int64_t)size);
    writer_patch(writer, font->start + (is_ds_or_wii(font) ? 0x0E : 0x10), 2, writer->block_count);
    if (font->start > 0)
        return finish_dump(writer, size);
    /* Whatever followed the last block still does. */
    uint64_t end = round_up(font->blocks_end, 4);
    return end == 0 || end >= writer->old.size || writer_copy(writer, end, writer->old.size);
}

bool nintendo_rebuild_font(struct font_rebuild *rebuild)
{
    if (changes_nothing(rebuild->change))
        return append_original(rebuild, &rebuild->file);
    struct font_writer writer = {.rebuild = rebuild,
                                 .font = rebuild->document->font.pixels.sheet_layout,
                                 .out = &rebuild->file};
    struct cell_rules rules = rules_of(writer.font);
    bool ok = append_original(rebuild, &writer.old) && check_variant(&writer) &&
              cell_plan_make(&writer.plan, rebuild, &rules) && write_head(&writer) &&
              write_blocks(&writer) && finish(&writer) && buffer_ok(writer.out, rebuild->error);
    cell_plan_destroy(&writer.plan);
    buffer_free(&writer.old);
    return ok;
}
