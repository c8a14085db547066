/*
 * Truevision TGA pages: grey, colour or with a palette, plain or in runs. The layout is in
 * docs/layouts/bmfont.md.
 */
#include "formats/bmfont/page.h"

enum {
    TGA_HAS_PALETTE = 1,
    TGA_FIRST_INDEX = 3,
    TGA_PALETTE_SIZE = 5,
    TGA_PALETTE_BITS = 7,
    TGA_INDEXED = 1, /* types */
    TGA_GREY = 3,
    TGA_ALPHA_BITS = 0x0F, /* flags */
    TGA_RIGHT_FIRST = 0x10,
    TGA_LONGEST_RUN = 128
};

static unsigned type_of(const uint8_t *header)
{
    return header[TGA_TYPE] & ~(unsigned)TGA_RUN_LENGTH;
}

static bool is_colour_depth(unsigned bits)
{
    return bits == 15 || bits == 16 || bits == 24 || bits == 32;
}

/* The fourth channel is alpha even where the header denies it, as it is for the games. */
void tga_open(struct reader *in, struct page *page)
{
    reader_seek(in, 0);
    const uint8_t *header = read_span(in, TGA_HEADER);
    unsigned type = type_of(header);
    unsigned bits = header[TGA_BITS];
    page->is_run_length = header[TGA_TYPE] & TGA_RUN_LENGTH;
    page->texels_at = TGA_HEADER + header[0];
    if (header[TGA_HAS_PALETTE])
        page->texels_at +=
            load_u16le(header + TGA_PALETTE_SIZE) * divide_up(header[TGA_PALETTE_BITS], 8);
    page->texture.width = load_u16le(header + TGA_WIDTH);
    page->texture.height = load_u16le(header + TGA_WIDTH + 2);
    page->texture.is_bottom_up = !(header[TGA_FLAGS] & TGA_TOP_FIRST);
    if (header[TGA_FLAGS] & TGA_RIGHT_FIRST)
        return;
    page->changes_type = (type == TGA_GREY && bits == 16) ||
                         (type == TGA_COLOUR && (bits == 15 || bits == 16)) ||
                         (type == TGA_INDEXED && bits == 8 && header[TGA_HAS_PALETTE] &&
                          is_colour_depth(header[TGA_PALETTE_BITS]));
    if (type == TGA_GREY && bits == 8)
        page->texture.format = &texel_alpha8;
    else if (page->changes_type || (type == TGA_COLOUR && is_colour_depth(bits)))
        page->texture.format = bits == 24 ? &texel_bgr8 : &texel_bgra8;
}

static struct rgba load_colour(const uint8_t *at, unsigned bits, bool has_alpha_bit)
{
    if (bits > 16)
        return (struct rgba){at[2], at[1], at[0], bits == 32 ? at[3] : 255};
    unsigned value = load_u16le(at);
    uint8_t channels[3];
    for (unsigned i = 0; i < 3; i++)
        channels[i] = (uint8_t)(((value >> 5 * i & 31) * 255 + 15) / 31);
    return (struct rgba){channels[2], channels[1], channels[0],
                         !has_alpha_bit || value >> 15 ? 255 : 0};
}

/* Of a page that changes its type. An index outside the palette is transparent. */
static struct rgba colour_of(const uint8_t *header, const uint8_t *texel)
{
    bool has_alpha_bit = header[TGA_FLAGS] & TGA_ALPHA_BITS;
    if (type_of(header) == TGA_GREY)
        return (struct rgba){texel[0], texel[0], texel[0], texel[1]};
    if (type_of(header) == TGA_COLOUR)
        return load_colour(texel, header[TGA_BITS], has_alpha_bit);
    unsigned bits = header[TGA_PALETTE_BITS];
    unsigned index = (unsigned)*texel - load_u16le(header + TGA_FIRST_INDEX);
    if (index >= load_u16le(header + TGA_PALETTE_SIZE))
        return (struct rgba){0};
    return load_colour(header + TGA_HEADER + header[0] + index * divide_up(bits, 8), bits,
                       has_alpha_bit);
}

static void append_texel(const struct page *page, const uint8_t *header, const uint8_t *texel,
                         struct buffer *texels)
{
    struct rgba colour = page->changes_type ? colour_of(header, texel) : (struct rgba){0};
    buffer_append(texels,
                  page->changes_type ? (const uint8_t[]){colour.b, colour.g, colour.r, colour.a}
                                     : texel,
                  page->texture.format->bits / 8);
}

bool tga_unpack(const struct page *page, const struct buffer *file, struct buffer *texels)
{
    size_t size = texture_size(&page->texture);
    size_t step = file->size >= TGA_HEADER ? divide_up(file->bytes[TGA_BITS], 8) : 1;
    for (size_t at = page->texels_at;
         texels->size < size && at + step <= file->size && !texels->failed;) {
        unsigned lead = page->is_run_length ? file->bytes[at++] : 0;
        bool repeats = lead >= TGA_LONGEST_RUN;
        for (unsigned i = 0; i <= lead % TGA_LONGEST_RUN && at + step <= file->size; i++) {
            append_texel(page, file->bytes, file->bytes + at, texels);
            at += repeats ? 0 : step;
        }
        at += repeats ? step : 0;
    }
    return texels->size >= size;
}
