/* Reads EA's chained records: bitmaps, palettes and notes. The layout is in docs/layouts/ea.md. */
#include "formats/ea/record.h"

#include <stdlib.h>

#include "codecs/stream.h"

enum {
    LONGEST_CHAIN = 16,
    TYPE_PACKED = 0x80,
    TYPE_PS2_INDICES = 0x02,
    TYPE_PS2_PALETTE = 0x21,
    SHUFFLED_GROUP = 32,
    KEY_INDEX = 255,
    KEY_565 = 0x07C0
};

/* The PlayStation 2 takes an alpha of 128 for opaque. */
static void decode_ps2_rgba(const uint8_t *data, size_t n, struct rgba *out)
{
    texel_rgba8.decode(data, n, out);
    out->a = (uint8_t)min_int(255, (out->a * 255 + 64) / 128);
}

static const struct texel_format texel_ps2_rgba = {
    .name = "RGBA8", .bits = 32, .layout = LAYOUT_RGBA, .decode = decode_ps2_rgba};

bool ea_is_ps2_type(unsigned type)
{
    return type == TYPE_PS2_INDICES || type == TYPE_PS2_PALETTE;
}

const struct texel_format *ea_bitmap_format(unsigned type)
{
    static const struct texel_format *const formats[TYPE_PACKED] = {
        [TYPE_PS2_INDICES] = &texel_index8,
        [0x40] = &texel_index4_high,
        [0x60] = &texel_bc1,
        [0x61] = &texel_bc2,
        [0x62] = &texel_bc3,
        [0x6D] = &texel_argb4444_le,
        [0x78] = &texel_rgb565_le,
        [0x79] = &texel_index4_low,
        [0x7A] = &texel_index4_high,
        [0x7B] = &texel_index8,
        [0x7D] = &texel_bgra8,
        [0x7E] = &texel_argb1555_le,
        [0x7F] = &texel_bgr8,
    };
    return formats[type];
}

const struct texel_format *ea_palette_format(unsigned type)
{
    static const struct texel_format *const formats[TYPE_PACKED] = {
        [TYPE_PS2_PALETTE] = &texel_ps2_rgba,
        [0x22] = &texel_rgb_vga,
        [0x24] = &texel_rgb8,
        [0x29] = &texel_rgb565_le,
        [0x2A] = &texel_bgra8,
        [0x2D] = &texel_argb1555_le,
    };
    return formats[type];
}

bool ea_read_record(struct reader *in, uint64_t offset, struct ea_record *record)
{
    reader_seek(in, offset);
    unsigned type = read_u8(in);
    *record = (struct ea_record){
        .offset = offset, .type = type % TYPE_PACKED, .is_packed = type & TYPE_PACKED};
    record->link = sign_extend((uint32_t)read_uint(in, 3), 24);
    if (ea_bitmap_format(record->type) || ea_palette_format(record->type)) {
        record->width = read_u16(in);
        record->height = read_u16(in);
        record->centre_x = read_s16(in);
        record->centre_y = read_s16(in);
        record->position_x = read_u16(in);
        record->position_y = read_u16(in);
    }
    return reader_check(in, "a record's header");
}

/* A chain that loops finds nothing new, so a bound on its length is all it takes to end it. */
struct ea_attachments ea_follow_chain(struct reader *in, const struct ea_record *first)
{
    struct ea_attachments found = {0};
    struct ea_record record = *first;
    for (unsigned i = 0; i < LONGEST_CHAIN && record.link != 0; i++) {
        uint64_t next = record.offset + (uint64_t)(int64_t)record.link;
        if (!reader_has(in, next, 4) || !ea_read_record(in, next, &record))
            break;
        /* In SHPS the chain runs on into the next entry. */
        if (record.type == TYPE_PS2_INDICES)
            break;
        if (ea_palette_format(record.type) && !found.palette.type)
            found.palette = record;
        else if (record.type == EA_TYPE_TEXT && !found.text.type)
            found.text = record;
        else if (record.type == EA_TYPE_LONG_NAME && !found.long_name.type)
            found.long_name = record;
    }
    return found;
}

/* The first `size` bytes of a record's data, in memory that the caller frees. */
static uint8_t *load_data(struct source *source, const struct ea_record *record, size_t size,
                          struct error *error)
{
    uint64_t start = record->offset + EA_RECORD_HEADER;
    if (record->is_packed)
        return stream_unpack_embedded(&codec_refpack, source, start, UINT64_MAX, size, error);
    return source_load(source, start, size, error);
}

static bool is_shuffled_palette(const struct ea_record *record)
{
    return record->type == TYPE_PS2_PALETTE && record->position_x & EA_PS2_SHUFFLED;
}

uint32_t ea_colour_count(const struct ea_record *record)
{
    return is_shuffled_palette(record) ? (uint32_t)round_up(record->width, SHUFFLED_GROUP)
                                       : record->width;
}

/* A shuffled palette has bits 3 and 4 of each index exchanged, and may end inside a group. */
bool ea_read_colours(struct reader *in, const struct ea_record *record, struct rgba *colours,
                     size_t count)
{
    const struct texel_format *format = ea_palette_format(record->type);
    size_t colour_size = format->bits / 8;
    size_t stored =
        max_u64(record->width, (size_t)max_int(0, record->link - EA_RECORD_HEADER) / colour_size);
    stored = min_u64(stored, count);
    uint8_t *data = load_data(in->source, record, stored * colour_size, in->error);
    if (!data)
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t place =
            is_shuffled_palette(record) ? (i & ~(size_t)24) | (i & 8) << 1 | (i & 16) >> 1 : i;
        if (place < stored)
            format->decode(data, place, &colours[i]);
    }
    free(data);
    return true;
}

static struct rgba apply_565_key(struct rgba pixel, const void *context)
{
    (void)context;
    struct rgba key = rgba_from_565(KEY_565);
    if (pixel.r == key.r && pixel.g == key.g && pixel.b == key.b)
        pixel.a = 0;
    return pixel;
}

const struct palette *ea_read_palette(struct document *document, struct reader *in,
                                      const struct ea_record *record, bool is_keyed)
{
    const struct texel_format *format = ea_palette_format(record->type);
    struct palette *palette = document_array(document, 1, sizeof *palette);
    if (!palette || !ea_read_colours(in, record, palette->colours,
                                     min_u64(ea_colour_count(record), PALETTE_SIZE)))
        return NULL;
    if (is_keyed && format->layout == LAYOUT_RGB)
        palette->colours[KEY_INDEX].a = 0;
    for (size_t i = 0; is_keyed && format == &texel_rgb565_le && i < PALETTE_SIZE; i++)
        palette->colours[i] = apply_565_key(palette->colours[i], NULL);
    return palette;
}

static const struct texel_format *as_coverage(const struct texel_format *format)
{
    if (format == &texel_index8)
        return &texel_alpha8;
    return format == &texel_index4_high ? &texel_alpha4_high : &texel_alpha4_low;
}

struct ea_bitmap ea_plan_bitmap(const struct ea_record *record, const struct palette *palette,
                                bool is_keyed)
{
    const struct texel_format *format = ea_bitmap_format(record->type);
    bool is_indexed = format->layout == LAYOUT_INDEXED;
    return (struct ea_bitmap){
        .record = *record,
        .palette = is_indexed ? palette : NULL,
        .texture =
            {
                .format = is_indexed && !palette ? as_coverage(format) : format,
                .tiling = tiling_rows(format->bits == 4 ? 2 : 1, 1),
                .width = record->width,
                .height = record->height,
                .filter = is_keyed && format == &texel_rgb565_le ? apply_565_key : NULL,
            },
    };
}

bool ea_check_link(const struct ea_bitmap *bitmap, struct error *error)
{
    const struct ea_record *record = &bitmap->record;
    uint64_t size = EA_RECORD_HEADER + texture_size(&bitmap->texture);
    return record->is_packed || record->link <= 0 || (uint64_t)record->link >= size ||
           fail_damaged(error, record->offset,
                        "a bitmap of %u x %u in %s takes %ju bytes, but its record has %d",
                        record->width, record->height, bitmap->texture.format->name,
                        (uintmax_t)size, record->link);
}

struct image_shape ea_bitmap_shape(const struct ea_bitmap *bitmap)
{
    const struct texture *texture = &bitmap->texture;
    bool is_empty = texture->width == 0 || texture->height == 0;
    return (struct image_shape){
        .width = (uint32_t)max_u64(1, texture->width),
        .height = (uint32_t)max_u64(1, texture->height),
        .layout = texture->filter || is_empty ? LAYOUT_RGBA : texture->format->layout,
        .colour_count = bitmap->palette && !is_empty ? 1U << texture->format->bits : 0,
    };
}

bool ea_decode_bitmap(const struct document *document, const void *layout, struct image *image,
                      struct error *error)
{
    const struct ea_bitmap *bitmap = layout;
    if (bitmap->palette)
        image->palette = *bitmap->palette;
    if (!bitmap->record.is_packed)
        return texture_read(&bitmap->texture, document->source,
                            bitmap->record.offset + EA_RECORD_HEADER, image, error);
    size_t size = texture_size(&bitmap->texture);
    uint8_t *data = load_data(document->source, &bitmap->record, size, error);
    bool ok = data && texture_decode(&bitmap->texture, data, size, image, error);
    free(data);
    return ok;
}
