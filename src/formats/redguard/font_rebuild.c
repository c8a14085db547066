/*
 * Writes Redguard FNT: the FBMP chunk anew, and the others as they are.
 * The layout is in docs/layouts/redguard.md.
 */
#include "base/store.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/redguard/font.h"

enum {
    MAX_WIDTH_AT = 0x32,
    LINE_HEIGHT_AT = 0x34,
    FIRST_CODE_AT = 0x36,
    COUNT_AT = 0x38,
    CHUNK_LENGTH_SIZE = 4, /* the length stands just before the payload */
    RECORD_WIDTH_AT = 6,
    RECORD_HEIGHT_AT = 8,
    RECORD_HEADER = 10,
};

struct redguard_writer {
    struct font_rebuild *rebuild;
    const uint8_t *original;
    int max_width;
};

static void append_record_header(struct buffer *out, unsigned enabled, struct box frame)
{
    const int fields[] = {(int)enabled, frame.left, frame.top, box_width(frame), box_height(frame)};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        buffer_append_uint(out, 2, (unsigned)fields[i], false);
}

/* The game adds it to the space's advance. */
static int exclamation_mark_width(const struct font_rebuild *rebuild)
{
    const struct glyph_change *change = find_change(rebuild->change, '!');
    if (change)
        return clamp_int((int64_t)change->advance - REDGUARD_GAP, 0, REDGUARD_LONGEST_SIDE);
    const struct glyph *old = font_find_code(&rebuild->document->font, '!');
    return old ? old->width : 0;
}

static bool append_glyph(struct redguard_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    int gap = REDGUARD_GAP + (change->code == ' ' ? exclamation_mark_width(rebuild) : 0);
    struct line_rows anywhere = {INT16_MIN, INT16_MAX};
    struct box frame;
    if (!check_metric(rebuild, change, "advance", change->advance, gap + 1,
                      gap + REDGUARD_LONGEST_SIDE) ||
        !check_metric(rebuild, change, "height", change->height, 0, REDGUARD_LONGEST_SIDE) ||
        !check_metric(rebuild, change, "left", change->left, -REDGUARD_LONGEST_SIDE,
                      REDGUARD_LONGEST_SIDE) ||
        !check_metric(rebuild, change, "top", change->top, -REDGUARD_LONGEST_SIDE,
                      REDGUARD_LONGEST_SIDE) ||
        !frame_from_left(rebuild, change, gap, anywhere, &frame))
        return false;
    /* No glyph of the game is empty, or lies before the pen or above the line. */
    frame.bottom = max_int(frame.bottom, frame.top + 1);
    if (frame.left < 0 || frame.top < 0)
        add_warning(
            rebuild->warnings,
            "glyph %04X starts left of the pen or above the line, as none of the game's does",
            change->code);
    if (!change->old || box_width(frame) > change->old->width)
        writer->max_width = max_int(writer->max_width, box_width(frame));
    unsigned enabled =
        change->old ? load_u16le(writer->original + change->old->offset - RECORD_HEADER) : 1;
    append_record_header(&rebuild->file, enabled, frame);
    return append_frame(rebuild, change, frame, &rebuild->file);
}

/* Keeps the advance of an unedited space, as far as its own width can make up for the new `!`. */
static bool append_space(struct redguard_writer *writer, const struct glyph *old)
{
    struct font_rebuild *rebuild = writer->rebuild;
    struct glyph_change space = {.code = ' ',
                                 .old = old,
                                 .width = old->width,
                                 .height = old->height,
                                 .left = old->left,
                                 .top = old->top};
    bool ok = glyph_reader_load(rebuild->pixels, old, &space.picture) ||
              fail_with(rebuild->error, rebuild->pixels->error);
    if (ok) {
        int least = max_int(1, box_width(glyph_change_bounds(&space))) + REDGUARD_GAP +
                    exclamation_mark_width(rebuild);
        space.advance = max_int(old->advance, least);
        side_effect_add(&rebuild->side_effects,
                        (struct side_effect){' ', .added_advance = space.advance - old->advance});
        ok = append_glyph(writer, &space);
    }
    if (side_effect_at(&rebuild->side_effects, ' ').added_advance > 0)
        add_warning(
            rebuild->warnings,
            "the space's advance grew from %d to %d, as the game adds the width of '!' to it",
            old->advance, space.advance);
    if (rebuild->refused_glyph == &space)
        rebuild->refused_glyph = NULL;
    image_destroy(&space.picture);
    return ok;
}

static bool append_record(struct redguard_writer *writer, uint32_t code, const uint8_t *record,
                          size_t size)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct glyph_change *change = find_change(rebuild->change, code);
    const struct glyph *space = code == ' ' ? font_find_code(&rebuild->document->font, code) : NULL;
    if (change)
        return append_glyph(writer, change);
    if (space && space->advance != space->width + REDGUARD_GAP + exclamation_mark_width(rebuild))
        return append_space(writer, space);
    if (size > 0) {
        buffer_append(&rebuild->file, record, size);
    } else {
        append_record_header(&rebuild->file, 0, (struct box){0, 0, 1, 1});
        buffer_append_zeros(&rebuild->file, 1);
    }
    return true;
}

static bool check_change(struct font_rebuild *rebuild, uint32_t first_code)
{
    const struct font_change *change = rebuild->change;
    if (change->glyph_count > 0 && change->glyphs[0].code < first_code)
        return refuse_glyph(rebuild, &change->glyphs[0],
                            "code %04X is below %04X, the first that this font can have; give the "
                            "glyph a higher code that the text does not need",
                            change->glyphs[0].code, first_code);
    return true;
}

static bool write_font(struct font_rebuild *rebuild, const struct buffer *original)
{
    const struct font_change *change = rebuild->change;
    struct buffer *out = &rebuild->file;
    struct redguard_writer writer = {.rebuild = rebuild,
                                     .original = original->bytes,
                                     .max_width = load_u16le(original->bytes + MAX_WIDTH_AT)};
    uint32_t first_code = load_u16le(original->bytes + FIRST_CODE_AT);
    uint32_t old_count = load_u16le(original->bytes + COUNT_AT);
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    uint32_t old_size;
    size_t start = redguard_find_chunk(&in, "FBMP", &old_size);
    if (start == 0 || !check_change(rebuild, first_code))
        return false;
    uint32_t count = old_count;
    if (change->glyph_count > 0)
        count =
            (uint32_t)max_u64(count, change->glyphs[change->glyph_count - 1].code + 1 - first_code);

    buffer_append(out, original->bytes, start);
    size_t at = start;
    for (uint32_t i = 0; i < count; i++) {
        const uint8_t *record = original->bytes + at;
        size_t size = i < old_count ? RECORD_HEADER + (size_t)load_u16le(record + RECORD_WIDTH_AT) *
                                                          load_u16le(record + RECORD_HEIGHT_AT)
                                    : 0;
        if (!append_record(&writer, first_code + i, record, size))
            return false;
        at += size;
    }
    buffer_patch_uint(out, start - CHUNK_LENGTH_SIZE, CHUNK_LENGTH_SIZE, old_size + out->size - at,
                      true);
    buffer_append(out, original->bytes + at, original->size - at);
    buffer_patch_uint(out, MAX_WIDTH_AT, 2, (unsigned)writer.max_width, false);
    buffer_patch_uint(out, COUNT_AT, 2, count, false);
    if (change->sets_line_height)
        buffer_patch_uint(out, LINE_HEIGHT_AT, 2, (unsigned)change->line_height, false);
    return buffer_ok(out, rebuild->error);
}

bool redguard_rebuild_font(struct font_rebuild *rebuild)
{
    struct buffer original = {0};
    bool ok = append_original(rebuild, &original) && write_font(rebuild, &original);
    buffer_free(&original);
    return ok;
}
