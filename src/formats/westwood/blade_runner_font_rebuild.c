/*
 * Writes Blade Runner's FON. Pixels of the old size are overwritten unless they are shared.
 * The layout is in docs/layouts/westwood.md.
 */
#include <stdlib.h>

#include "base/store.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/westwood/blade_runner_font.h"

enum {
    COUNT_AT = 0,
    MAX_WIDTH_AT = 4,
    MAX_HEIGHT_AT = 8,
    PIXEL_COUNT_AT = 12,
    TABLE_RECORDS = 256, /* the loader's table */
    LONGEST_SIDE = 100,  /* ScummVM draws no larger glyph */
    FARTHEST_LEFT = 127
};

struct blade_runner_writer {
    struct font_rebuild *rebuild;
    struct fon_header header;
    struct line_rows line;
    struct buffer pixels;
    bool *is_in_use; /* for each old pixel */
};

static size_t area_of(const struct glyph *glyph)
{
    return (size_t)glyph->width * (size_t)glyph->height;
}

static size_t start_of(const struct blade_runner_writer *writer, const struct glyph *old)
{
    return (old->offset - fon_record_at(writer->header.count)) / FON_PIXEL;
}

static void put_record(struct blade_runner_writer *writer, uint32_t code, struct box frame,
                       size_t start)
{
    const int64_t fields[] = {frame.left, frame.top - writer->line.top, box_width(frame),
                              box_height(frame), (int64_t)start};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        buffer_patch_uint(&writer->rebuild->file, fon_record_at(code + 1) + 4 * i, 4,
                          (uint64_t)fields[i], false);
}

static void keep_glyph(struct blade_runner_writer *writer, const struct glyph *old)
{
    struct box frame = {old->left, old->top, old->left + old->width, old->top + old->height};
    if (writer->line.bottom < (int)writer->header.max_height) {
        frame.top = min_int(frame.top, writer->line.bottom);
        frame.bottom = min_int(frame.bottom, writer->line.bottom);
    }
    put_record(writer, old->code, frame, start_of(writer, old));
    memset(writer->is_in_use + start_of(writer, old), true, area_of(old));
}

static bool put_glyph(struct blade_runner_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    struct box frame;
    if (!check_metric(rebuild, change, "advance", change->advance, FON_GAP,
                      LONGEST_SIDE + FON_GAP) ||
        !check_metric(rebuild, change, "left", change->left, -FARTHEST_LEFT, FARTHEST_LEFT) ||
        !frame_from_left(rebuild, change, FON_GAP, writer->line, &frame))
        return false;
    writer->header.max_width = (uint32_t)max_int((int)writer->header.max_width, box_width(frame));

    const struct glyph *old = change->old;
    size_t area = (size_t)box_width(frame) * (size_t)box_height(frame);
    if (!old || area == 0 || area != area_of(old) ||
        memchr(writer->is_in_use + start_of(writer, old), true, area)) {
        put_record(writer, change->code, frame, writer->pixels.size / FON_PIXEL);
        return append_frame(rebuild, change, frame, &writer->pixels);
    }
    size_t start = start_of(writer, old);
    put_record(writer, change->code, frame, start);
    memset(writer->is_in_use + start, true, area);
    return store_frame(rebuild, change, frame, writer->pixels.bytes + FON_PIXEL * start);
}

/*
 * Leaves the header and the records in the file, and returns how many records there are to be.
 * Those that were never filled in stay only where a reader will still know them for that.
 */
static uint32_t take_pixels_out(struct blade_runner_writer *writer)
{
    const struct font_change *change = writer->rebuild->change;
    struct buffer *out = &writer->rebuild->file;
    uint32_t filled = writer->rebuild->document->font.glyph_count + 1;
    uint32_t needed = change->glyph_count ? change->glyphs[change->glyph_count - 1].code + 2 : 0;
    uint32_t count = (uint32_t)max_u64(writer->header.count, needed);
    size_t pixels_at = fon_record_at(writer->header.count);
    buffer_append(&writer->pixels, out->bytes + pixels_at, out->size - pixels_at);
    bool keeps_unfilled = needed <= filled && writer->line.bottom >= (int)writer->header.max_height;
    out->size = keeps_unfilled ? pixels_at : fon_record_at(filled);
    buffer_append_zeros(out, fon_record_at(count) - out->size);
    return count;
}

static bool write_font(struct blade_runner_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct font *font = &rebuild->document->font;
    struct buffer *out = &rebuild->file;
    uint32_t count = take_pixels_out(writer);
    writer->is_in_use = calloc((size_t)writer->header.pixel_count + 1, sizeof(bool));
    if (!writer->is_in_use || writer->pixels.failed)
        return fail_memory(rebuild->error);
    for (const struct glyph *old = font->glyphs; old < font->glyphs + font->glyph_count; old++)
        if (!change_of(rebuild->change, old))
            keep_glyph(writer, old);
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++)
        if (!put_glyph(writer, &rebuild->change->glyphs[i]))
            return false;
    buffer_append(out, writer->pixels.bytes, writer->pixels.size);
    buffer_patch_uint(out, COUNT_AT, 4, count, false);
    buffer_patch_uint(out, MAX_WIDTH_AT, 4, writer->header.max_width, false);
    buffer_patch_uint(out, MAX_HEIGHT_AT, 4, (unsigned)(writer->line.bottom - writer->line.top),
                      false);
    buffer_patch_uint(out, PIXEL_COUNT_AT, 4, writer->pixels.size / FON_PIXEL, false);
    return buffer_ok(out, rebuild->error);
}

bool fon_rebuild(struct font_rebuild *rebuild)
{
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    struct blade_runner_writer writer = {.rebuild = rebuild, .header = fon_read_header(&in)};
    /* A font with more records is made for a loader that takes them, as ScummVM's does. */
    uint32_t last_code = writer.header.count > TABLE_RECORDS ? UINT16_MAX : TABLE_RECORDS - 2;
    bool ok = reader_check(&in, "the header") && check_last_code(rebuild, last_code) &&
              fit_line(rebuild, (int)writer.header.max_height, LONGEST_SIDE, &writer.line) &&
              append_original(rebuild, &rebuild->file) && write_font(&writer);
    buffer_free(&writer.pixels);
    free(writer.is_in_use);
    return ok;
}
