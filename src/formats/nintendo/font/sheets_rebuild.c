/*
 * Writes the TGLP block, and on Switch the BNTX file that holds its sheets.
 * The layout is in docs/layouts/nintendo-fonts.md.
 */
#include "formats/nintendo/font/block_writer.h"
#include "formats/nintendo/font/sheet_set.h"

enum {
    SHEETS_HEADER = 0x20,
    BNTX_ALIGNMENT = 0x1000
};

/* Offsets from the tag that each name starts with. NEW is the layout of FFNT. */
enum {
    TGLP_NEW_COUNT_AT = 0x0A,
    TGLP_OLD_BASELINE_AT = 0x0A,
    TGLP_WIDEST_AT = 0x0B,
    TGLP_SHEET_SIZE_AT = 0x0C,
    TGLP_NEW_BASELINE_AT = 0x10,
    TGLP_OLD_COUNT_AT = 0x10,
    TGLP_COLUMNS_AT = 0x14,
    TGLP_ROWS_AT = 0x16,
    TGLP_SHEET_WIDTH_AT = 0x18,
    TGLP_SHEET_HEIGHT_AT = 0x1A,
    TGLP_DATA_POINTER_AT = 0x1C,
    BNTX_RLT_POINTER_AT = 0x18,
    BNTX_SIZE_AT = 0x1C,
    BNTX_BRTD_POINTER_AT = 0x30,
    BRTD_SIZE_AT = 8,
    RLT_OWN_OFFSET_AT = 4,
    RLT_SECTION_COUNT_AT = 8,
    RLT_SECOND_SIZE_AT = 0x34
};

static const unsigned data_alignments[] = {[PLATFORM_WII] = 0x20,
                                           [PLATFORM_3DS] = 0x80,
                                           [PLATFORM_WII_U] = 0x2000,
                                           [PLATFORM_SWITCH] = BNTX_ALIGNMENT};

static bool write_layers(struct font_writer *writer, const struct sheet_set *planned,
                         const struct sheet_set *old)
{
    uint64_t offset = writer->font->sheets->offset;
    if (bytes_before(writer->old.size, offset, UINT64_MAX) < old->count * old->stride)
        return fail_damaged(writer->rebuild->error, offset, "the file ends inside its sheets");
    return sheet_set_write(planned, old, writer->old.bytes + offset, &writer->plan,
                           writer->rebuild);
}

static bool has_old_tag(const struct font_writer *writer, uint64_t offset, const char *tag)
{
    return bytes_before(writer->old.size, offset, 4) == 4 &&
           memcmp(writer->old.bytes + offset, tag, 4) == 0;
}

static void patch_texture_info(struct font_writer *writer, uint64_t info,
                               const struct sheet_set *planned)
{
    const struct texture *texture = &planned->texture;
    writer_patch(writer, info + BRTI_WIDTH_AT, 4, texture->width);
    writer_patch(writer, info + BRTI_HEIGHT_AT, 4, texture->height);
    writer_patch(writer, info + BRTI_LAYERS_AT, 4, planned->count);
    writer_patch(writer, info + BRTI_DATA_SIZE_AT, 4, (int64_t)(planned->count * planned->stride));
    if (texture->tiling.kind == TILING_BLOCK_LINEAR) {
        uint32_t layout =
            writer_old_field(writer, writer->font->sheets->texture_info + BRTI_LAYOUT_AT, 4);
        writer_patch(writer, info + BRTI_LAYOUT_AT, 4,
                     (layout & ~7U) | (unsigned)__builtin_ctz(texture->tiling.tile_height / 8));
    }
}

/* The layers lie between the tables and `_RLT`, whose relocation entries stay as they are. */
static bool write_bntx(struct font_writer *writer, const struct sheet_set *planned,
                       const struct sheet_set *old)
{
    const struct sheets *sheets = writer->font->sheets;
    uint64_t start = sheets->data_offset;
    uint64_t data_block = start + writer_old_field(writer, start + BNTX_BRTD_POINTER_AT, 4);
    uint64_t relocations = start + writer_old_field(writer, start + BNTX_RLT_POINTER_AT, 4);
    uint64_t end = start + writer_old_field(writer, start + BNTX_SIZE_AT, 4);
    if (!has_old_tag(writer, data_block, "BRTD") || !has_old_tag(writer, relocations, "_RLT") ||
        data_block >= sheets->offset || sheets->texture_info >= data_block ||
        writer_old_field(writer, relocations + RLT_SECTION_COUNT_AT, 4) != 2 ||
        writer_old_field(writer, sheets->texture_info + BRTI_MIP_COUNT_AT, 2) > 1)
        return fail_unsupported(
            writer->rebuild->error, start,
            "glyphfs cannot write a BNTX with mipmaps, or without the usual BRTD "
            "and _RLT blocks; put a whole font from another editor in EDITS instead");
    size_t new_start = writer->out->size;
    if (!writer_copy(writer, start, sheets->offset) || !write_layers(writer, planned, old))
        return false;
    buffer_align(writer->out, BNTX_ALIGNMENT);
    size_t new_relocations = writer->out->size;
    if (!writer_copy(writer, relocations, end))
        return false;

    int64_t growth = (int64_t)(new_relocations - new_start) - (int64_t)(relocations - start);
    const struct {
        uint64_t from;
        uint64_t to;
    } grown[] = {
        {start + BNTX_RLT_POINTER_AT, new_start + BNTX_RLT_POINTER_AT},
        {start + BNTX_SIZE_AT, new_start + BNTX_SIZE_AT},
        {data_block + BRTD_SIZE_AT, new_start + (data_block - start) + BRTD_SIZE_AT},
        {relocations + RLT_OWN_OFFSET_AT, new_relocations + RLT_OWN_OFFSET_AT},
        {relocations + RLT_SECOND_SIZE_AT, new_relocations + RLT_SECOND_SIZE_AT},
    };
    for (size_t i = 0; i < COUNT_OF(grown); i++)
        writer_patch(writer, grown[i].to, 4, writer_old_field(writer, grown[i].from, 4) + growth);
    patch_texture_info(writer, new_start + (sheets->texture_info - start), planned);
    writer_patch(writer, writer->block_start + TGLP_SHEET_SIZE_AT, 4,
                 (int64_t)((writer->out->size - new_start) / planned->count));
    return true;
}

static bool patch_header(struct font_writer *writer, const struct sheet_set *planned)
{
    size_t block = writer->block_start;
    bool is_new = writer->font->has_new_layout;
    writer_patch(writer, block + TGLP_SHEET_SIZE_AT, 4, (int64_t)planned->stride);
    writer_patch(writer, block + (is_new ? TGLP_NEW_COUNT_AT : TGLP_OLD_COUNT_AT), is_new ? 1 : 2,
                 planned->count);
    writer_patch(writer, block + TGLP_COLUMNS_AT, 2, planned->grid.columns);
    writer_patch(writer, block + TGLP_ROWS_AT, 2, planned->grid.rows);
    writer_patch(writer, block + TGLP_SHEET_WIDTH_AT, 2, planned->texture.width);
    writer_patch(writer, block + TGLP_SHEET_HEIGHT_AT, 2, planned->texture.height);
    writer_patch(writer, block + TGLP_DATA_POINTER_AT, 4, writer_address(writer));
    return writer_patch_cell_fields(writer, is_new ? TGLP_NEW_BASELINE_AT : TGLP_OLD_BASELINE_AT,
                                    is_new ? 2 : 1, TGLP_WIDEST_AT);
}

bool write_sheets(struct font_writer *writer)
{
    const struct nintendo_font *font = writer->font;
    uint64_t block = nintendo_block_at(font, font->pixels_pointer);
    struct sheet_set old = sheet_set_of(font->sheets, &font->grid);
    old.end_index = writer->plan.cell_count;
    uint32_t fallback = writer->rebuild->document->font.fallback_index;
    if (fallback >= old.end_index && fallback < old.grid.cell_count)
        old.end_index = fallback + 1;
    struct sheet_set planned;
    if (!sheet_set_plan(&planned, &old, &writer->plan,
                        font->has_new_layout ? UINT8_MAX : UINT16_MAX, writer->rebuild))
        return false;
    writer->sheet_count = planned.count;
    writer_open_block(writer, "TGLP");
    if (!writer_copy(writer, block + BLOCK_HEADER, block + SHEETS_HEADER) ||
        !writer_copy(writer, block + SHEETS_HEADER, font->sheets->data_offset))
        return false;
    buffer_align(writer->out, data_alignments[font->platform]);
    bool ok = patch_header(writer, &planned) &&
              (font->platform == PLATFORM_SWITCH ? write_bntx(writer, &planned, &old)
                                                 : write_layers(writer, &planned, &old));
    writer_close_block(writer);
    return ok;
}
