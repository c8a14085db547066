/*
 * Retro Studios TXTR: a GameCube texture with mip levels, and no signature.
 * The layout is in docs/layouts/retro.md.
 */
#include "formats/retro/texture.h"

enum {
    FIRST_PALETTED = 4,
    LAST_PALETTED = 6,
    MOST_COLOURS = 1 << 14
};

struct layout {
    struct retro_texture header;
    struct rgba *colours;
    uint32_t colour_count;
};

bool retro_read_texture(struct reader *in, struct retro_texture *header)
{
    static const struct texel_format *const formats[] = {
        &texel_grey4_high,  &texel_grey8,    &texel_alpha_grey44, &texel_alpha_grey88,
        &texel_index4_high, &texel_index8,   &texel_index14_be,   &texel_rgb565_be,
        &texel_rgb5a3_be,   &texel_gx_rgba8, &texel_gx_cmpr,
    };
    static const struct texel_format *const palette_formats[] = {
        &texel_alpha_grey88, &texel_rgb565_be, &texel_rgb5a3_be};
    in->big_endian = true;
    uint32_t number = read_u32(in);
    if (number >= COUNT_OF(formats))
        return false;
    bool is_paletted = number >= FIRST_PALETTED && number <= LAST_PALETTED;
    /* Nothing in the file says so, but Retro's tools store unpaletted textures bottom row first. */
    *header = (struct retro_texture){.texture = {formats[number], tiling_gx(formats[number]->bits),
                                                 .is_bottom_up = !is_paletted}};
    header->texture.width = read_u16(in);
    header->texture.height = read_u16(in);
    header->mip_count = read_u32(in);
    if (is_paletted) {
        uint32_t palette_number = read_u32(in);
        if (palette_number >= COUNT_OF(palette_formats))
            return false;
        header->palette_format = palette_formats[palette_number];
        header->palette_count = read_u16(in);
        header->palette_count *= read_u16(in);
    }
    header->texels_at = in->position + 2 * (uint64_t)header->palette_count;
    return reader_ok(in) && header->texture.width > 0 && header->texture.height > 0;
}

static bool probe(struct reader *in, const char *file_name)
{
    struct retro_texture header;
    return has_extension(file_name, ".txtr") && retro_read_texture(in, &header) &&
           reader_has(in, header.texels_at, texture_size(&header.texture));
}

static struct rgba look_up(struct rgba index, const void *context)
{
    const struct layout *layout = context;
    uint32_t number = (uint32_t)index.g << 8 | index.r;
    return number < layout->colour_count ? layout->colours[number] : (struct rgba){0};
}

static bool decode(const struct document *document, const void *picture_layout, struct image *image,
                   struct error *error)
{
    const struct layout *layout = picture_layout;
    for (size_t i = 0; i < min_u64(layout->colour_count, PALETTE_SIZE); i++)
        image->palette.colours[i] = layout->colours[i];
    return texture_read(&layout->header.texture, document->source, layout->header.texels_at, image,
                        error);
}

static bool read_palette(struct parser *parser, struct layout *layout)
{
    layout->colour_count = (uint32_t)min_u64(layout->header.palette_count, MOST_COLOURS);
    layout->colours =
        document_array(parser->document, layout->colour_count, sizeof *layout->colours);
    for (size_t i = 0; layout->colours && i < layout->colour_count; i++)
        layout->header.palette_format->decode(read_span(&parser->in, 2), 0, &layout->colours[i]);
    if (layout->header.texture.format == &texel_index14_be) {
        layout->header.texture.filter = look_up;
        layout->header.texture.filter_context = layout;
    }
    return layout->colours;
}

static void parse(struct parser *parser)
{
    struct document *document = parser->document;
    struct reader *in = &parser->in;
    struct layout *layout = document_array(document, 1, sizeof *layout);
    if (!layout || !retro_read_texture(in, &layout->header))
        return;
    const struct retro_texture *header = &layout->header;
    const struct texture *texture = &header->texture;
    if (header->palette_format && !read_palette(parser, layout))
        return;
    reader_seek(in, header->texels_at);
    reader_skip(in, texture_size(texture));
    if (!reader_check(in, "the texture") ||
        !image_check_size(texture->width, texture->height, 4, in->error))
        return;
    field_text(&document->details, "pixel_format", texture->format->name);
    field_number(&document->details, "mip_levels", header->mip_count);
    if (header->palette_format) {
        field_text(&document->details, "palette_format", header->palette_format->name);
        field_number(&document->details, "palette_colours", header->palette_count);
    }
    enum pixel_layout pixels = texture->format->layout;
    struct picture picture = {
        .shape = {texture->width, texture->height, pixels,
                  pixels == LAYOUT_INDEXED ? 1U << texture->format->bits : 0},
        .details = document_keep(document, &document->details),
        .layout = layout,
    };
    document->gallery.decode = decode;
    if (picture.details)
        gallery_add_picture(document, picture, (struct raw_name){"image", strlen("image")});
}

const struct format format_retro_texture = {"Retro TXTR", DOCUMENT_GALLERY, probe, parse};
