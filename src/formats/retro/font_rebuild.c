/*
 * Writes Retro Studios FONT. Every record is written anew, for its UVs and its first pair.
 * The layout is in docs/layouts/retro.md.
 */
#include <stdlib.h>

#include "base/store.h"
#include "formats/retro/font.h"

enum {
    CODE_COUNT = 65536,
    MOST_PAIRS = INT16_MAX,
    FARTHEST = 1024, /* for metrics that take four bytes */
    COUNT_SIZE = 4,  /* the count of glyphs stands just before their records */
    MONO_HEIGHT_AT = 12,
    LINE_MARGIN_AT = 20
};

struct retro_writer {
    struct font_rebuild *rebuild;
    const struct font *font;
    struct retro_font_header header;
    struct reader in;
    struct sheet_spot *spots;
    struct texture texture; /* the new one */
    int baseline;           /* the new one */
    const struct kerning_pair *pairs;
    uint32_t pair_count;
    uint32_t *first_pairs; /* for each code */
    struct buffer original;
};

static bool is_narrow(const struct retro_writer *writer)
{
    return writer->header.version >= RETRO_NARROW_SINCE;
}

static bool check_metrics(const struct retro_writer *writer, const struct glyph_change *change)
{
    struct font_rebuild *rebuild = writer->rebuild;
    int least = is_narrow(writer) ? INT8_MIN : -FARTHEST;
    int most = is_narrow(writer) ? INT8_MAX : FARTHEST;
    int longest = is_narrow(writer) ? UINT8_MAX : FARTHEST;
    int baseline = clamp_int(writer->header.baseline, -FARTHEST, FARTHEST);
    if (!check_metric(rebuild, change, "left", change->left, least, most) ||
        !check_metric(rebuild, change, "top", change->top, baseline - longest,
                      baseline + longest) ||
        !check_metric(rebuild, change, "width", change->width, 0, longest))
        return false;
    int padding = is_narrow(writer) ? max_int(0, change->top - baseline) : 0;
    int across = change->left + min_int(change->width, most);
    return check_metric(rebuild, change, "height", change->height, 0, longest - padding) &&
           check_metric(rebuild, change, "advance", change->advance, across + least, across + most);
}

static bool plan_spots(struct retro_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    writer->spots = calloc((size_t)rebuild->change->glyph_count + 1, sizeof *writer->spots);
    if (!writer->spots)
        return fail_memory(rebuild->error);
    for (uint32_t i = 0; i < rebuild->change->glyph_count; i++) {
        const struct glyph_change *change = &rebuild->change->glyphs[i];
        if (!check_metrics(writer, change))
            return false;
        struct sheet_spot *spot = &writer->spots[i];
        *spot = sheet_spot_of(change);
        /* A narrow ascent has no sign, so blank rows reach up to the baseline. */
        if (is_narrow(writer) && change->top > writer->header.baseline) {
            spot->is_drawn = change->width > 0 && change->height > 0;
            spot->frame.top = writer->header.baseline;
            spot->frame.bottom = spot->is_drawn ? spot->frame.bottom : spot->frame.top;
        }
    }
    return true;
}

static bool index_pairs(struct retro_writer *writer)
{
    struct font_rebuild *rebuild = writer->rebuild;
    const struct font_change *change = rebuild->change;
    writer->pairs = change->replaces_pairs ? change->pairs : writer->font->pairs;
    writer->pair_count = change->replaces_pairs ? change->pair_count : writer->font->pair_count;
    if (writer->pair_count > MOST_PAIRS)
        return refuse_pairs(rebuild, "%u pairs are above the game's limit of %d; remove some",
                            writer->pair_count, MOST_PAIRS);
    writer->first_pairs = calloc(CODE_COUNT, sizeof *writer->first_pairs);
    if (!writer->first_pairs)
        return fail_memory(rebuild->error);
    for (size_t code = 0; code < CODE_COUNT; code++)
        writer->first_pairs[code] = writer->pair_count;
    for (uint32_t i = writer->pair_count; i-- > 0;) {
        const struct kerning_pair *pair = &writer->pairs[i];
        if (pair->first >= CODE_COUNT || pair->second >= CODE_COUNT)
            return refuse_pairs(rebuild,
                                "the pair %04X %04X has a code above the limit of FFFF; remove it",
                                pair->first, pair->second);
        writer->first_pairs[pair->first] = i;
    }
    return true;
}

static void append_record(const struct retro_writer *writer, const struct retro_record *record)
{
    struct buffer *out = &writer->rebuild->file;
    buffer_append_uint(out, 2, record->code, true);
    for (size_t i = 0; i < COUNT_OF(record->uv); i++)
        buffer_append_uint(out, 4, float_bits(record->uv[i]), true);
    if (writer->header.version >= RETRO_LAYERS_SINCE)
        buffer_append_uint(out, 1, record->layer, true);
    /* Version 0 has its baseline at the foot of the line, so it moves with the line height. */
    int64_t ascent = (int64_t)record->ascent + writer->baseline - writer->header.baseline;
    const int64_t metrics[] = {record->abc[0], record->abc[1], record->abc[2],
                               record->width,  record->height, ascent};
    for (size_t i = 0; i < COUNT_OF(metrics); i++)
        buffer_append_uint(out, is_narrow(writer) ? 1 : 4, (uint64_t)metrics[i], true);
    buffer_append_uint(out, is_narrow(writer) ? 2 : 4, writer->first_pairs[record->code], true);
}

static void apply_spot(const struct retro_writer *writer, const struct sheet_spot *spot,
                       struct retro_record *record)
{
    const struct glyph_change *change = spot->change;
    int width = box_width(spot->frame);
    int height = box_height(spot->frame);
    /* The UVs run from the centre of the blank texel before to that of the one after. */
    if (spot->is_drawn || !change->old || width != record->width || height != record->height) {
        int x = spot->is_drawn ? spot->x : 1;
        int y = spot->is_drawn ? spot->y : 1;
        record->uv[0] = (float)((x - 0.5) / writer->texture.width);
        record->uv[1] = (float)((y - 0.5) / writer->texture.height);
        record->uv[2] = (float)((x + width + 0.5) / writer->texture.width);
        record->uv[3] = (float)((y + height + 0.5) / writer->texture.height);
        record->layer = spot->layer;
    }
    int64_t after = (int64_t)change->advance - change->left - record->abc[1];
    if (width != record->width || after < INT8_MIN || after > INT8_MAX)
        record->abc[1] = is_narrow(writer) ? min_int(width, INT8_MAX) : width;
    record->abc[0] = change->left;
    record->abc[2] = change->advance - change->left - record->abc[1];
    record->width = width;
    record->height = height;
    record->ascent = (int)((int64_t)writer->header.baseline - spot->frame.top);
}

static void append_old_records(struct retro_writer *writer)
{
    const struct font_change *change = writer->rebuild->change;
    const struct font_pixels *old = &writer->font->pixels;
    double scales[] = {(double)old->sheet_width / writer->texture.width,
                       (double)old->sheet_height / writer->texture.height};
    reader_seek(&writer->in, writer->header.glyphs_at);
    for (uint32_t index = 0; index < writer->header.count; index++) {
        struct retro_record record = retro_read_record(&writer->in, writer->header.version);
        for (size_t i = 0; i < COUNT_OF(record.uv); i++)
            record.uv[i] = (float)(record.uv[i] * scales[i % 2]);
        const struct glyph_change *changed = find_change(change, record.code);
        if (changed && changed->old && changed->old->index == index)
            apply_spot(writer, &writer->spots[changed - change->glyphs], &record);
        append_record(writer, &record);
    }
}

static uint32_t append_new_records(struct retro_writer *writer)
{
    uint32_t added = 0;
    for (uint32_t i = 0; i < writer->rebuild->change->glyph_count; i++) {
        const struct sheet_spot *spot = &writer->spots[i];
        if (spot->change->old)
            continue;
        struct retro_record record = {.code = spot->change->code};
        apply_spot(writer, spot, &record);
        append_record(writer, &record);
        added++;
    }
    return added;
}

static void set_line_height(struct retro_writer *writer)
{
    const struct retro_font_header *header = &writer->header;
    struct buffer *out = &writer->rebuild->file;
    int height = writer->rebuild->change->line_height;
    if (header->version >= 2)
        buffer_patch_uint(out, LINE_MARGIN_AT, 4, (uint64_t)((int64_t)height - header->mono_height),
                          true);
    else
        buffer_patch_uint(out, MONO_HEIGHT_AT, 4, (unsigned)height, true);
    if (header->version == 0)
        writer->baseline = height;
}

static bool write_file(struct retro_writer *writer)
{
    const struct retro_font_header *header = &writer->header;
    struct buffer *out = &writer->rebuild->file;
    buffer_append(out, writer->original.bytes, header->glyphs_at);
    writer->baseline = header->baseline;
    if (writer->rebuild->change->sets_line_height)
        set_line_height(writer);
    append_old_records(writer);
    uint32_t count = header->count + append_new_records(writer);
    buffer_patch_uint(out, header->glyphs_at - COUNT_SIZE, COUNT_SIZE, count, true);
    buffer_append_uint(out, 4, writer->pair_count, true);
    for (uint32_t i = 0; i < writer->pair_count; i++) {
        buffer_append_uint(out, 2, writer->pairs[i].first, true);
        buffer_append_uint(out, 2, writer->pairs[i].second, true);
        buffer_append_uint(out, 4, (unsigned)writer->pairs[i].adjust, true);
    }
    size_t end = retro_pairs_at(header) + 4 + (size_t)writer->font->pair_count * RETRO_PAIR_SIZE;
    buffer_append(out, writer->original.bytes + end, writer->original.size - end);
    return reader_check(&writer->in, "the glyph table") && buffer_ok(out, writer->rebuild->error);
}

bool retro_rebuild_font(struct font_rebuild *rebuild)
{
    struct retro_writer writer = {.rebuild = rebuild, .font = &rebuild->document->font};
    reader_init(&writer.in, rebuild->document->source, rebuild->error);
    bool ok = retro_read_font_header(&writer.in, &writer.header) && plan_spots(&writer) &&
              index_pairs(&writer) &&
              retro_rebuild_texture(rebuild, &writer.header, writer.spots, &writer.texture) &&
              append_original(rebuild, &writer.original) && write_file(&writer);
    free(writer.spots);
    free(writer.first_pairs);
    buffer_free(&writer.original);
    return ok;
}
