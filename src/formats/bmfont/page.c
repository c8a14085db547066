/* Opens and decodes the picture file of a BMFont's page. See docs/layouts/bmfont.md. */
#include "formats/bmfont/page.h"

#include "base/limits.h"
#include "base/patchwork.h"
#include "image/png_read.h"

enum {
    PNG_GREY = 0,
    PNG_RGB = 2,
    PNG_PALETTE = 3,
    MOST_PNG_CHUNKS = 64, /* that are looked at before the pixels */
    DDS_PIXEL_FORMAT = 80,
    DDS_HAS_CODE = 4,
    DDS_HEADER = 128,
    DX10_HEADER = 20
};

static bool has_colour_key(struct reader *in)
{
    uint64_t at = PNG_FIRST_CHUNK;
    for (int i = 0;
         i < MOST_PNG_CHUNKS && reader_has(in, at, 8) && !reader_has_tag(in, at + 4, "IDAT"); i++) {
        if (reader_has_tag(in, at + 4, "tRNS"))
            return true;
        reader_seek(in, at);
        at += 12 + (uint64_t)read_u32(in);
    }
    return false;
}

static void open_png(struct reader *in, struct page *page)
{
    in->big_endian = true;
    reader_seek(in, PNG_FIRST_CHUNK + 8);
    page->texture.width = read_u32(in);
    page->texture.height = read_u32(in);
    unsigned depth = read_u8(in);
    unsigned type = read_u8(in);
    bool is_keyed = has_colour_key(in);
    page->changes_type = depth != 8 || is_keyed || type == PNG_PALETTE;
    page->texture.format = type == PNG_GREY && !is_keyed  ? &texel_alpha8
                           : type == PNG_RGB && !is_keyed ? &texel_rgb8
                                                          : &texel_rgba8;
}

static void open_dds(struct reader *in, struct page *page)
{
    static const struct {
        const struct texel_format *format;
        uint32_t dxgi[2]; /* the numbers of a DX10 header */
        char code[5];
        uint32_t red_mask;
        uint32_t alpha_mask;
    } formats[] = {
        {&texel_bc1, {71, 72}, "DXT1"},
        {&texel_bc2, {74, 75}, "DXT3"},
        {&texel_bc3, {77, 78}, "DXT5"},
        {&texel_bgra8, {87, 91}, "", 0xFF0000, 0xFF000000},
        {&texel_rgba8, {28, 29}, "", 0xFF, 0xFF000000},
        {&texel_bgr8, {0}, "", 0xFF0000, 0},
        {&texel_argb4444_le, {115}, "", 0xF00, 0xF000},
        {&texel_argb1555_le, {86}, "", 0x7C00, 0x8000},
        {&texel_alpha8, {65}, "", 0, 0xFF},
        {&texel_alpha8, {61}, "", 0xFF, 0},
    };
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, min_u64(DDS_HEADER + 4, max_u64(in->size, DDS_HEADER)));
    const uint8_t *pixels = header + DDS_PIXEL_FORMAT;
    bool has_code = load_u32le(pixels) & DDS_HAS_CODE;
    bool is_dx10 = has_code && memcmp(pixels + 4, "DX10", 4) == 0 && in->size >= DDS_HEADER + 4;
    uint32_t dxgi = is_dx10 ? load_u32le(header + DDS_HEADER) : 0;
    page->texture.height = load_u32le(header + DDS_HEIGHT);
    page->texture.width = load_u32le(header + DDS_HEIGHT + 4);
    page->level_count = load_u32le(header + DDS_LEVELS);
    page->texels_at = DDS_HEADER + (is_dx10 ? DX10_HEADER : 0);
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        bool has_masks = !formats[i].format->is_block &&
                         load_u32le(pixels + 8) == formats[i].format->bits &&
                         load_u32le(pixels + 12) == formats[i].red_mask &&
                         load_u32le(pixels + 24) == formats[i].alpha_mask;
        if (dxgi       ? dxgi == formats[i].dxgi[0] || dxgi == formats[i].dxgi[1]
            : has_code ? formats[i].code[0] && memcmp(pixels + 4, formats[i].code, 4) == 0
                       : has_masks)
            page->texture.format = formats[i].format;
    }
}

bool page_open(struct page *page, struct error *error)
{
    struct reader in;
    reader_init(&in, page->source, error);
    page->texture.tiling = tiling_rows(1, 1);
    static void (*const openers[])(struct reader *, struct page *) = {
        [PAGE_PNG] = open_png, [PAGE_TGA] = tga_open, [PAGE_DDS] = open_dds, [PAGE_PCX] = pcx_open};
    enum page_kind kind = reader_has_tag(&in, 0, "\x89PNG") ? PAGE_PNG
                          : reader_has_tag(&in, 0, "DDS ")  ? PAGE_DDS
                          : pcx_starts(&in)                 ? PAGE_PCX
                                                            : PAGE_TGA;
    openers[kind](&in, page);
    if (reader_ok(&in) && !page->texture.format)
        return fail_unsupported(
            error, NO_OFFSET,
            "its page %s is no PNG, TGA, DDS or PCX of a kind that is read; save it as a PNG",
            page->name);
    if (!reader_ok(&in) || page->texture.width == 0 || page->texture.height == 0)
        return fail_damaged(error, NO_OFFSET, "its page %s has no valid header", page->name);
    if (!image_check_size(page->texture.width, page->texture.height, NO_OFFSET, error))
        return false;
    if (kind != PAGE_PNG && !page->is_run_length && !page->changes_type &&
        !reader_has(&in, page->texels_at, texture_size(&page->texture)))
        return fail_damaged(error, NO_OFFSET, "its page %s is cut short", page->name);
    page->kind = kind;
    page->width = page->texture.width;
    page->height = page->texture.height;
    return true;
}

static bool decode_png(const struct page *page, const struct buffer *file, struct image *image,
                       struct error *error)
{
    struct saved_picture picture;
    struct error cause = {0};
    const struct image_shape *shape = &picture.image.shape;
    bool ok = png_read(file, (uint32_t)max_u64(page->texture.width, page->texture.height), &picture,
                       &cause);
    for (size_t y = 0; ok && y < min_u64(shape->height, image->shape.height); y++) {
        for (size_t x = 0; x < min_u64(shape->width, image->shape.width); x++) {
            struct rgba colour = image_get(&picture.image, x, y);
            if (page_is_coverage(page))
                colour = (struct rgba){255, 255, 255, colour.r};
            pixel_store(image_at(image, x, y), image->shape.layout, colour);
        }
    }
    image_destroy(&picture.image);
    if (cause.kind == ERROR_INPUT)
        return fail_damaged(error, NO_OFFSET, "its page %s cannot be read: %s", page->name,
                            cause.cause);
    return ok || fail_with(error, &cause);
}

static bool decode_unpacked(const struct page *page, const struct buffer *file, struct image *image,
                            struct error *error)
{
    struct buffer texels = {0};
    bool is_whole = (page->kind == PAGE_PCX ? pcx_unpack : tga_unpack)(page, file, &texels);
    bool ok =
        buffer_ok(&texels, error) &&
        (is_whole || fail_damaged(error, NO_OFFSET, "its page %s is cut short", page->name)) &&
        texture_decode(&page->texture, texels.bytes, texture_size(&page->texture), image, error);
    buffer_free(&texels);
    return ok;
}

bool page_decode(const struct page *page, struct image *image, struct error *error)
{
    if (page->kind == PAGE_MISSING)
        return true;
    if (page->kind != PAGE_PNG && !page->is_run_length && !page->changes_type)
        return texture_read(&page->texture, page->source, page->texels_at, image, error);
    struct buffer file = {0};
    bool ok = source_append_to(&file, page->source, 0,
                               min_u64(page->source->size, LIMIT_UNPACKED_BYTES), error) &&
              (page->kind == PAGE_PNG ? decode_png : decode_unpacked)(page, &file, image, error);
    buffer_free(&file);
    return ok;
}
