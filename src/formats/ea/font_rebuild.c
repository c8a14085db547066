/*
 * Writes EA's FFN fonts: the header, the records by code, the kerning, and last the bitmap.
 * The layout is in docs/layouts/ea.md.
 */
#include <math.h>
#include <stdlib.h>

#include "base/store.h"
#include "formats/ea/font.h"

enum {
    FILE_SIZE_AT = 4,
    COUNT_AT = 10,
    ASCENT_AT = 18,
    DESCENT_AT = 19,
    KERNING_POSITION_AT = 24,
    BITMAP_POSITION_AT = 28,
    HEADER_SIZE = 32,
    LINE_HEIGHT_AT = 0x24, /* these three are in the longer header of later versions */
    TEXEL_WIDTH_AT = 0x40,
    TEXEL_HEIGHT_AT = 0x44,
    BITMAP_ALIGNMENT = 16,
    MOST_SINGLE_BYTE_RECORDS = 255
};

struct ffn_writer {
    struct font_rebuild *rebuild;
    const struct font *font;
    struct ffn_header header;
    struct sheet_spot *spots;
    struct texture texture; /* the new bitmap's */
    struct buffer original;
    struct buffer records;
    struct buffer kerning;
    struct buffer bitmap;
};

static size_t records_end(const struct ffn_header *header)
{
    return header->glyphs_at + (size_t)header->count * header->record_size;
}

static size_t kerning_size(const struct ffn_writer *writer)
{
    size_t size = 4 + (size_t)writer->font->pair_count * writer->header.pair_size;
    return writer->header.kerning_at ? size : 0;
}

static bool check_order(const struct ffn_writer *writer)
{
    const struct ffn_header *header = &writer->header;
    const struct ea_bitmap *bitmap = writer->font->pixels.sheet_layout;
    size_t kerning_at = header->kerning_at ? header->kerning_at : records_end(header);
    if (header->glyphs_at >= HEADER_SIZE && records_end(header) <= kerning_at &&
        kerning_at + kerning_size(writer) <= header->bitmap_at && bitmap->record.link >= 0)
        return true;
    return fail_unsupported(writer->rebuild->error, NO_OFFSET,
                            "an FFN font whose parts are not in the order records, kerning, bitmap "
                            "cannot be written; put a whole font from another editor at its path");
}

/* An early font must stay below 256 records, or the game takes its text for Shift-JIS. */
static bool check_new_codes(const struct ffn_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct ffn_header *header = &writer->header;
    bool is_narrow =
        header->version < FFN_LATER_VERSIONS && header->count <= MOST_SINGLE_BYTE_RECORDS;
    unsigned most = is_narrow ? MOST_SINGLE_BYTE_RECORDS : UINT16_MAX;
    unsigned count = header->count;
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        if (!change->old && ++count > most)
            return refuse_glyph(rebuild, change,
                                "glyph %04X passes the limit of %u glyphs for this FFN of version "
                                "%u; draw it over one that the text does not need",
                                change->code, most, header->version);
        if (header->encoding == FFN_SHIFT_JIS && !check_shift_jis(rebuild, change))
            return false;
    }
    return check_last_code(rebuild, is_narrow ? UINT8_MAX : UINT16_MAX);
}

static void warn_of_wide_codes(const struct ffn_writer *writer)
{
    const struct font_change *change = writer->rebuild->change;
    bool had_none = font_seek_code(writer->font, UINT8_MAX + 1) == writer->font->glyph_count;
    if (writer->header.encoding == FFN_SINGLE_BYTE && had_none && change->glyph_count > 0 &&
        change->glyphs[change->glyph_count - 1].code > UINT8_MAX)
        add_grave_warning(
            writer->rebuild->warnings,
            "the font had no code above 00FF, and the game's text may have none either");
}

static bool plan_spots(struct ffn_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    int most_advance = writer->header.record_size == FFN_LONG_RECORD ? INT16_MAX : INT8_MAX;
    writer->spots = calloc((size_t)rebuild->change->glyph_count + 1, sizeof *writer->spots);
    if (!writer->spots)
        return fail_memory(rebuild->error);
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        if (!check_metric(rebuild, change, "width", change->width, 0, UINT8_MAX) ||
            !check_metric(rebuild, change, "height", change->height, 0, UINT8_MAX) ||
            !check_metric(rebuild, change, "left", change->left, INT8_MIN, INT8_MAX) ||
            !check_metric(rebuild, change, "top", change->top, INT8_MIN, INT8_MAX) ||
            !check_metric(rebuild, change, "advance", change->advance, -most_advance - 1,
                          most_advance))
            return false;
        writer->spots[i] = sheet_spot_of(change);
    }
    return true;
}

static void append_old_record(struct ffn_writer *writer, const struct glyph *old)
{
    size_t size = writer->header.record_size;
    buffer_append(&writer->records,
                  writer->original.bytes + writer->header.glyphs_at + old->index * size, size);
}

static void append_changed_record(struct ffn_writer *writer, const struct sheet_spot *spot)
{
    const struct glyph_change *change = spot->change;
    struct buffer *out = &writer->records;
    size_t at = out->size;
    if (change->old)
        append_old_record(writer, change->old);
    else
        buffer_append_zeros(out, writer->header.record_size);
    buffer_patch_uint(out, at, 2, change->code, false);
    buffer_patch_uint(out, at + GLYPH_WIDTH_AT, 1, (unsigned)change->width, false);
    buffer_patch_uint(out, at + GLYPH_HEIGHT_AT, 1, (unsigned)change->height, false);
    buffer_patch_uint(out, at + GLYPH_X_AT, 2, (unsigned)spot->x, false);
    buffer_patch_uint(out, at + GLYPH_Y_AT, 2, (unsigned)spot->y, false);
    buffer_patch_uint(out, at + GLYPH_LEFT_AT, 1, (unsigned)change->left, false);
    buffer_patch_uint(out, at + GLYPH_TOP_AT, 1, (unsigned)change->top, false);
    if (writer->header.record_size == FFN_LONG_RECORD)
        buffer_patch_uint(out, at + GLYPH_LONG_ADVANCE_AT, 2, (unsigned)change->advance, false);
    else
        buffer_patch_uint(out, at + GLYPH_ADVANCE_AT, 1, (unsigned)change->advance, false);
}

/* Merges the old glyphs and the changes, which are both in order of code. */
static bool write_records(struct ffn_writer *writer)
{
    const struct glyph *old = writer->font->glyphs;
    const struct glyph *end = old + writer->font->glyph_count;
    for (uint32_t i = 0; i < writer->rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = writer->spots[i].change;
        while (old < end && old->code < change->code)
            append_old_record(writer, old++);
        append_changed_record(writer, &writer->spots[i]);
        old += change->old != NULL;
    }
    while (old < end)
        append_old_record(writer, old++);
    return buffer_ok(&writer->records, writer->rebuild->error);
}

/* The old table holds as long as its owners keep their order. */
static bool write_kerning(struct ffn_writer *writer)
{
    bool was_sorted = true;
    for (uint32_t i = 0; i < writer->font->glyph_count; i++)
        was_sorted &= writer->font->glyphs[i].index == i;
    if (writer->rebuild->change->replaces_pairs || !was_sorted)
        return ffn_rebuild_kerning(writer->rebuild, &writer->header, &writer->records,
                                   &writer->kerning);
    buffer_append(&writer->kerning, writer->original.bytes + writer->header.kerning_at,
                  kerning_size(writer));
    return buffer_ok(&writer->kerning, writer->rebuild->error);
}

/* Where there is a baseline it stays, and the descent takes the difference. */
static bool set_line_height(struct ffn_writer *writer)
{
    const struct ffn_header *header = &writer->header;
    struct font_rebuild *rebuild = writer->rebuild;
    struct buffer *out = &rebuild->file;
    bool has_baseline = writer->font->has_baseline || header->version >= FFN_LATER_VERSIONS;
    int baseline = has_baseline ? clamp_int(writer->font->baseline, 1, INT8_MAX) : 0;
    if (!check_line_height(rebuild, max_int(1, baseline), baseline + INT8_MAX))
        return false;
    int height = rebuild->change->line_height;
    int ascent = has_baseline ? baseline : height;
    buffer_patch_uint(out, ASCENT_AT, 1, (unsigned)ascent, false);
    buffer_patch_uint(out, DESCENT_AT, 1, (unsigned)(height - ascent), false);
    if (header->glyphs_at >= LINE_HEIGHT_AT + 4 &&
        load_u32le(writer->original.bytes + LINE_HEIGHT_AT) ==
            (unsigned)(header->ascent + header->descent))
        buffer_patch_uint(out, LINE_HEIGHT_AT, 4, (unsigned)height, false);
    return true;
}

static void update_texel_size(struct ffn_writer *writer, size_t at, uint32_t old_side,
                              uint32_t side)
{
    if (writer->header.glyphs_at < at + 4 || side == old_side)
        return;
    uint32_t bits = load_u32le(writer->original.bytes + at);
    float size;
    memcpy(&size, &bits, sizeof size);
    if (fabs((double)size * old_side - 1) < 1e-3)
        buffer_patch_uint(&writer->rebuild->file, at, 4, float_bits(1.0 / side), false);
}

static void append_range(struct ffn_writer *writer, size_t start, size_t end)
{
    buffer_append(&writer->rebuild->file, writer->original.bytes + start, end - start);
}

/* The size that some early fonts state leaves out the padding before the bitmap. */
static size_t uncounted_bytes(const struct ffn_writer *writer, size_t new_padding)
{
    const struct ffn_header *header = &writer->header;
    size_t uncounted = writer->original.size - header->stated_size;
    bool is_padding = header->version < FFN_LATER_VERSIONS && uncounted > 0 &&
                      uncounted == header->bitmap_at - records_end(header);
    return is_padding ? new_padding : uncounted;
}

/* The filler between the parts stays. */
static bool join_parts(struct ffn_writer *writer)
{
    const struct ffn_header *header = &writer->header;
    struct buffer *out = &writer->rebuild->file;
    size_t old_kerning_at = header->kerning_at ? header->kerning_at : records_end(header);
    append_range(writer, 0, header->glyphs_at);
    buffer_append(out, writer->records.bytes, writer->records.size);
    append_range(writer, records_end(header), old_kerning_at);
    if (writer->kerning.size > 0)
        buffer_align(out, 4);
    buffer_patch_uint(out, KERNING_POSITION_AT, 4, writer->kerning.size > 0 ? out->size : 0, false);
    buffer_append(out, writer->kerning.bytes, writer->kerning.size);
    append_range(writer, old_kerning_at + kerning_size(writer), header->bitmap_at);
    buffer_align(out, BITMAP_ALIGNMENT);
    buffer_patch_uint(out, BITMAP_POSITION_AT, 4, out->size, false);
    size_t padding = out->size - header->glyphs_at - writer->records.size;
    buffer_append(out, writer->bitmap.bytes, writer->bitmap.size);

    buffer_patch_uint(out, FILE_SIZE_AT, 4, out->size - uncounted_bytes(writer, padding), false);
    buffer_patch_uint(out, COUNT_AT, 2, writer->records.size / header->record_size, false);
    const struct font_pixels *old = &writer->font->pixels;
    update_texel_size(writer, TEXEL_WIDTH_AT, old->sheet_width, writer->texture.width);
    update_texel_size(writer, TEXEL_HEIGHT_AT, old->sheet_height, writer->texture.height);
    return (!writer->rebuild->change->sets_line_height || set_line_height(writer)) &&
           buffer_ok(&writer->bitmap, writer->rebuild->error) &&
           buffer_ok(out, writer->rebuild->error);
}

bool ffn_rebuild(struct font_rebuild *rebuild)
{
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    struct ffn_writer writer = {
        .rebuild = rebuild, .font = &rebuild->document->font, .header = ffn_read_header(&in)};
    bool ok = reader_check(&in, "the header") && check_order(&writer) && check_new_codes(&writer) &&
              plan_spots(&writer) && append_original(rebuild, &writer.original) &&
              ffn_rebuild_bitmap(rebuild, &writer.header, &writer.original, writer.spots,
                                 &writer.texture, &writer.bitmap) &&
              write_records(&writer) && write_kerning(&writer) && join_parts(&writer);
    if (ok)
        warn_of_wide_codes(&writer);
    free(writer.spots);
    buffer_free(&writer.original);
    buffer_free(&writer.records);
    buffer_free(&writer.kerning);
    buffer_free(&writer.bitmap);
    return ok;
}
