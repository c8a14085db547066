/*
 * Rebuilds an NFTR, BRFNT, BCFNT or BFFNT: the header and FINF are patched, blocks follow.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include <stdlib.h>
#include <strings.h>

#include "formats/nintendo/font/block_writer.h"
#include "formats/nintendo/font/cell_plan.h"
#include "formats/nintendo/font/code_map_rebuild.h"
#include "formats/nintendo/font/sheets.h"

enum {
    SHORTEST_INFO = 0x1C,
    LAST_UNICODE = 0x10FFFF,
    SHARED_FONT_BYTES = 3350400, /* what the 3DS sets aside for it */
    SHARED_FONT_SHEETS = 21      /* one of its menus crashes with more */
};

/* Offsets in the short and the long header, and in a dump's own header. */
enum {
    SHORT_FILE_SIZE_AT = 0x08,
    SHORT_BLOCK_COUNT_AT = 0x0E,
    LONG_FILE_SIZE_AT = 0x0C,
    LONG_BLOCK_COUNT_AT = 0x10,
    DUMP_FONT_SIZE_AT = 8,
};

/* Where FINF has its fields. */
struct info_layout {
    unsigned line_height;
    unsigned line_height_size;
    unsigned fallback;
    unsigned height; /* the width and the ascent follow */
    unsigned pointers;
};

static const struct info_layout old_info = {
    .line_height = 0x09, .line_height_size = 1, .fallback = 0x0A, .height = 0x1C, .pointers = 0x10};
static const struct info_layout new_info = {
    .line_height = 0x0C, .line_height_size = 2, .fallback = 0x0E, .height = 0x09, .pointers = 0x14};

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
        offset += writer_old_field(writer, offset + BLOCK_SIZE_AT, 4);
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

static bool set_header_byte(struct font_writer *writer, enum header_field field, uint64_t offset)
{
    struct header_change change = writer->rebuild->change->header[field];
    if (change.is_set && writer->font->info_size >= FULL_INFO_SIZE)
        writer_patch(writer, writer->font->info_offset + offset, 1, change.value);
    return check_header_field(writer->rebuild, field, 1, UINT8_MAX);
}

/*
 * Larger cells leave FINF as it is: layouts scale all text by its height, so a new one would shrink
 * every letter. Only font.txt changes it.
 */
static bool write_head(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    const struct font_change *change = writer->rebuild->change;
    const struct info_layout *info = info_layout_of(font);
    int most = font->has_new_layout ? INT16_MAX : UINT8_MAX;
    if (!check_line_height(writer->rebuild, 1, is_ds_or_wii(font) ? INT8_MAX : most) ||
        !writer_copy(writer, 0, font->info_offset + font->info_size))
        return false;
    writer->block_count = 1;
    if (change->sets_line_height)
        writer_patch(writer, font->info_offset + info->line_height, info->line_height_size,
                     change->line_height);
    writer_patch(writer, font->info_offset + info->fallback, 2,
                 cell_plan_index_of(&writer->plan, writer->rebuild->document->font.fallback_index));
    return set_header_byte(writer, HEADER_HEIGHT, info->height) &&
           set_header_byte(writer, HEADER_WIDTH, info->height + 1) &&
           set_header_byte(writer, HEADER_ASCENT, info->height + 2);
}

/* Makes the next block the target of one of FINF's three pointers. */
static void start_chain(struct font_writer *writer, size_t number)
{
    writer->link = writer->font->info_offset + info_layout_of(writer->font)->pointers + 4 * number;
    writer_patch(writer, writer->link, 4, 0);
}

/* Writes CWDH and the CMAP chain. */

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
static void write_widths(struct font_writer *writer)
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

static bool write_code_maps(struct font_writer *writer)
{
    struct code_plan codes;
    bool ok = code_plan_make(&codes, writer->rebuild, &writer->font->codes, &writer->plan);
    for (uint32_t i = 0; ok && i < codes.block_count; i++)
        write_code_map(writer, &codes.blocks[i]);
    code_plan_destroy(&codes);
    return ok;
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
    writer_patch(writer, DUMP_FONT_SIZE_AT, 4, (int64_t)size);
    /* The font grows into the padding. Any other bytes after it stay there. */
    uint64_t rest = min_u64(round_up(writer->font->blocks_end, 4), writer->old.size);
    while (rest < min_u64(writer->out->size, writer->old.size) && writer->old.bytes[rest] == 0)
        rest++;
    buffer_append_zeros(writer->out, bytes_before(rest, writer->out->size, SIZE_MAX));
    return writer_copy(writer, rest, writer->old.size);
}

/* The 3DS's shared font comes as a dump of its memory, or as a file such as cbf_std.bcfnt. */
static void check_shared_font(const struct font_writer *writer, size_t size)
{
    const struct nintendo_font *font = writer->font;
    if (font->platform != PLATFORM_3DS ||
        (font->start == 0 && strncasecmp(writer->rebuild->known->name, "cbf_", 4) != 0))
        return;
    if (size > max_u64(SHARED_FONT_BYTES, font->stated_size))
        add_grave_warning(
            writer->rebuild->warnings,
            "it takes %zu bytes, and the 3DS has room for a shared font of %d; add fewer glyphs",
            size, SHARED_FONT_BYTES);
    if (writer->sheet_count > max_u64(SHARED_FONT_SHEETS, font->sheets->count))
        add_grave_warning(writer->rebuild->warnings,
                          "it has %u sheets, and one of the 3DS's menus crashes if the shared font "
                          "has more than %d; add fewer glyphs",
                          writer->sheet_count, SHARED_FONT_SHEETS);
}

static bool finish(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    size_t size = writer->out->size - font->start;
    writer_patch(writer,
                 font->start + (is_ds_or_wii(font) ? SHORT_FILE_SIZE_AT : LONG_FILE_SIZE_AT), 4,
                 (int64_t)size);
    writer_patch(writer,
                 font->start + (is_ds_or_wii(font) ? SHORT_BLOCK_COUNT_AT : LONG_BLOCK_COUNT_AT), 2,
                 writer->block_count);
    check_shared_font(writer, size);
    if (font->start > 0)
        return finish_dump(writer, size);
    /* Whatever followed the last block still does. */
    uint64_t end = round_up(font->blocks_end, 4);
    return end == 0 || end >= writer->old.size || writer_copy(writer, end, writer->old.size);
}

/* DS homebrew, such as TWiLight Menu++, finds a code by a binary search over the cells. */
static bool needs_code_order(const struct font_writer *writer)
{
    return writer->font->platform == PLATFORM_DS &&
           (writer->font->widths_form != WIDTHS_IN_CELLS || packed_widths_can_move(writer));
}

/* Renumbers the cells of a plan, so that new glyphs stand among the old in the order of codes. */

static bool is_reached(const struct glyph *glyph)
{
    return glyph->code != NO_CODE && !glyph->is_unreachable && !glyph->is_blank;
}

static bool is_in_code_order(const struct font *font)
{
    uint32_t last = 0;
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++) {
        if (is_reached(old) && old->index < last)
            return false;
        last = is_reached(old) ? old->index : last;
    }
    return true;
}

/* The indices that are handed out, in their new order. */
struct numbering {
    uint32_t *new_indices;
    bool is_new[NO_GLYPH];
    uint32_t old_end; /* the old cells before this index have theirs */
    uint32_t count;
};

static void number_old_cells(struct numbering *numbering, uint32_t end)
{
    for (; numbering->old_end < end; numbering->old_end++)
        if (!numbering->is_new[numbering->old_end])
            numbering->new_indices[numbering->old_end] = numbering->count++;
}

/* Merges the font's glyphs and the plan's mappings, which are both in order of code. */
static void number_cells(struct numbering *numbering, const struct cell_plan *plan,
                         const struct font *font)
{
    const struct code_entry *end = plan->mappings + plan->mapping_count;
    for (const struct code_entry *added = plan->mappings; added < end; added++)
        numbering->is_new[added->index] = true;
    const struct glyph *old = font->glyphs;
    for (const struct code_entry *added = plan->mappings; added < end; added++) {
        for (; old < font->glyphs + font->glyph_count && old->code < added->code; old++)
            number_old_cells(numbering, is_reached(old) ? old->index + 1 : 0);
        numbering->new_indices[added->index] = numbering->count++;
    }
    number_old_cells(numbering, NO_GLYPH);
}

/*
 * If the original's `old_count` cells are sorted by code, renumbers all cells so that the new ones
 * are sorted in among them. Otherwise it leaves the plan alone.
 */
static bool cell_plan_keep_code_order(struct cell_plan *plan, struct font_rebuild *rebuild,
                                      uint32_t old_count)
{
    const struct font *font = &rebuild->document->font;
    if (plan->mapping_count == 0 || !is_in_code_order(font))
        return true;
    struct planned_cell *cells = calloc(NO_GLYPH, sizeof *cells);
    plan->new_indices = calloc(NO_GLYPH, sizeof *plan->new_indices);
    if (!cells || !plan->new_indices) {
        free(cells);
        return fail_memory(rebuild->error);
    }
    number_cells(&(struct numbering){.new_indices = plan->new_indices}, plan, font);
    for (uint32_t index = 0; index < NO_GLYPH; index++)
        cells[plan->new_indices[index]] = plan->cells[index];
    free(plan->cells);
    plan->cells = cells;
    for (uint32_t i = 0; i < plan->mapping_count; i++)
        plan->mappings[i].index = plan->new_indices[plan->mappings[i].index];
    /* Cells that no code leads to may have moved behind the last that one does. */
    plan->cell_count = (uint32_t)min_u64(max_u64(plan->cell_count, old_count), NO_GLYPH);
    plan->widths_end = (uint32_t)max_u64(plan->widths_end, plan->cell_count);
    return true;
}

bool nintendo_rebuild_font(struct font_rebuild *rebuild)
{
    struct font_writer writer = {.rebuild = rebuild,
                                 .font = rebuild->document->font.pixels.sheet_layout,
                                 .out = &rebuild->file};
    struct cell_rules rules = rules_of(writer.font);
    bool ok = append_original(rebuild, &writer.old) && check_variant(&writer) &&
              cell_plan_make(&writer.plan, rebuild, &rules) &&
              (!needs_code_order(&writer) ||
               cell_plan_keep_code_order(&writer.plan, rebuild, writer.font->grid.cell_count)) &&
              write_head(&writer) && write_blocks(&writer) && finish(&writer) &&
              buffer_ok(writer.out, rebuild->error);
    cell_plan_destroy(&writer.plan);
    buffer_free(&writer.old);
    return ok;
}
