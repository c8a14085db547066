/*
 * Writes Westwood `fonT`. A record is overwritten unless it is shared; new ones are appended.
 * The layout is in docs/layouts/westwood.md.
 */
#include <stdlib.h>

#include "base/limits.h"
#include "base/store.h"
#include "formats/rebuild/glyph_fitting.h"
#include "formats/westwood/unicode_font.h"

enum {
    GAP = 1, /* the game adds it to every width */
    MOST_RECORDS = 65535,
    MOST_LINES = 255
};

struct unicode_font_writer {
    struct font_rebuild *rebuild;
    struct unicode_font_header old;
    struct unicode_font_header new;
    struct line_rows rows;
    struct buffer original;
    uint32_t *users; /* how many codes have each old record */
};

static size_t record_at(const struct unicode_font_header *header, uint32_t index)
{
    return UNICODE_FONT_RECORDS_AT + (size_t)index * header->record_size;
}

static size_t pixel_bytes(const struct unicode_font_header *header)
{
    return (size_t)header->stride * header->lines;
}

static bool plan_records(struct unicode_font_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct unicode_font_header *old = &writer->old;
    struct unicode_font_header *new = &writer->new;
    *new = *old;
    if (!fit_rows(rebuild, (int)old->lines, MOST_LINES, &writer->rows))
        return false;
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        if (!check_metric(rebuild, change, "advance", change->advance, GAP, UINT8_MAX + GAP))
            return false;
        new->stride = (uint32_t)max_u64(new->stride, divide_up((unsigned)change->advance - GAP, 8));
    }
    new->lines = (uint32_t)(writer->rows.bottom - writer->rows.top);
    new->record_size += (uint32_t)(pixel_bytes(new) - pixel_bytes(old));
    if (new->stride != old->stride || new->lines != old->lines)
        add_warning(rebuild->warnings,
                    "every record grew from %u x %u to %u x %u pixels; only 24 x 16 is known to "
                    "work in the game",
                    8 * old->stride, old->lines, 8 * new->stride, new->lines);
    return true;
}

static void plan_line(struct unicode_font_writer *writer)
{
    const struct font_change *change = writer->rebuild->change;
    int64_t grown = (int64_t)writer->old.line_height - writer->rows.top;
    writer->new.line_height =
        change->sets_line_height ? change->line_height : clamp_int(grown, INT32_MIN, INT32_MAX);
}

/* Each record keeps its width, its rows and any bytes after them. */
static void copy_records(const struct unicode_font_writer *writer, struct buffer *out)
{
    const struct unicode_font_header *old = &writer->old;
    const struct unicode_font_header *new = &writer->new;
    buffer_append_zeros(out, record_at(new, old->count));
    if (!out->bytes || out->failed)
        return;
    memcpy(out->bytes, writer->original.bytes, UNICODE_FONT_RECORDS_AT);
    for (uint32_t i = 0; i < old->count; i++) {
        const uint8_t *from = writer->original.bytes + record_at(old, i);
        uint8_t *to = out->bytes + record_at(new, i);
        *to++ = *from++;
        for (size_t row = 0; row < old->lines; row++)
            memcpy(to + (row + (size_t)-writer->rows.top) * new->stride, from + row * old->stride,
                   old->stride);
        memcpy(to + pixel_bytes(new), from + pixel_bytes(old),
               old->record_size - 1 - pixel_bytes(old));
    }
}

static bool append_record(struct unicode_font_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    struct buffer *out = &rebuild->file;
    struct unicode_font_header *new = &writer->new;
    if (new->count >= MOST_RECORDS)
        return refuse_glyph(rebuild, change,
                            "glyph %04X needs a record beyond the limit of %d; add fewer glyphs",
                            change->code, MOST_RECORDS);
    buffer_append_zeros(out, new->record_size);
    if (!buffer_ok(out, rebuild->error))
        return false;
    if (change->old) {
        writer->users[change->old->index]--;
        memcpy(out->bytes + record_at(new, new->count),
               out->bytes + record_at(new, change->old->index), new->record_size);
    }
    buffer_patch_uint(out, UNICODE_FONT_MAP_AT + 2 * change->code, 2, ++new->count, false);
    return true;
}

static bool put_glyph(struct unicode_font_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    bool has_own_record = change->old && writer->users[change->old->index] == 1;
    struct box frame;
    if (!frame_from_pen(rebuild, change, GAP, writer->rows, &frame) ||
        (!has_own_record && !append_record(writer, change)))
        return false;
    const struct unicode_font_header *new = &writer->new;
    uint8_t *record =
        rebuild->file.bytes + record_at(new, has_own_record ? change->old->index : new->count - 1);
    record[0] = (uint8_t)box_width(frame);
    struct texture rows = {.format = &texel_index1_high,
                           .tiling = tiling_rows(8, 1),
                           .width = 8 * new->stride,
                           .height = new->lines};
    frame = (struct box){0, writer->rows.top, (int)rows.width, writer->rows.bottom};
    return draw_frame(rebuild, change, frame, &rows, record + 1, 0, 0);
}

static bool write_font(struct unicode_font_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct font *font = &rebuild->document->font;
    struct buffer *out = &rebuild->file;
    writer->users = calloc((size_t)writer->old.count + 1, sizeof *writer->users);
    if (!writer->users)
        return fail_memory(rebuild->error);
    for (uint32_t i = 0; i < font->glyph_count; i++)
        writer->users[font->glyphs[i].index]++;
    copy_records(writer, out);
    if (!buffer_ok(out, rebuild->error))
        return false;
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++)
        if (!put_glyph(writer, &rebuild->change->glyphs[i]))
            return false;
    size_t end = record_at(&writer->old, writer->old.count);
    buffer_append(out, writer->original.bytes + end, writer->original.size - end);

    const struct unicode_font_header *new = &writer->new;
    buffer_patch_uint(out, STRIDE_AT, 4, new->stride, false);
    buffer_patch_uint(out, LINES_AT, 4, new->lines, false);
    buffer_patch_uint(out, LINE_HEIGHT_AT, 4, (uint32_t) new->line_height, false);
    buffer_patch_uint(out, COUNT_AT, 4, new->count, false);
    buffer_patch_uint(out, RECORD_SIZE_AT, 4, new->record_size, false);
    return buffer_ok(out, rebuild->error);
}

bool unicode_font_rebuild(struct font_rebuild *rebuild)
{
    struct unicode_font_writer writer = {.rebuild = rebuild};
    struct reader in;
    reader_init(&in, rebuild->document->source, rebuild->error);
    bool ok = unicode_font_read_header(&in, &writer.old) && plan_records(&writer) &&
              append_original(rebuild, &writer.original);
    if (ok)
        plan_line(&writer);
    ok = ok && write_font(&writer);
    buffer_free(&writer.original);
    free(writer.users);
    return ok;
}
