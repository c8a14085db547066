/*
 * Writes a page's picture file anew. What is still true of the old header and of the bytes after
 * the pixels is kept. The layout is in docs/layouts/bmfont.md.
 */
#include "base/patchwork.h"
#include "base/store.h"
#include "formats/bmfont/page.h"
#include "image/png_write.h"

enum {
    PNG_CHUNK_FRAME = 12,
    PNG_LOWER_CASE = 0x20, /* a chunk's first letter: it is optional; its last: safe to copy */
    PNG_COLOUR_TYPE_AT = 25,
    PNG_HAS_COLOUR = 2,
    DDS_HAS_PITCH = 8,
    DDS_PITCH = 20
};

/*
 * The standard has an editor drop the chunks that are not safe to copy, unless it knows that they
 * still hold. Those of the colour space do, but a profile is either for grey or for colour.
 */
static bool still_holds(const uint8_t *name, bool stays_grey_or_colour)
{
    if (memcmp(name, "iCCP", 4) == 0)
        return stays_grey_or_colour;
    return name[0] & PNG_LOWER_CASE &&
           (name[3] & PNG_LOWER_CASE || memmem("gAMA cHRM sRGB cICP", 19, name, 4));
}

static bool write_png(const struct page *page, struct texture texture, struct buffer *texels,
                      struct buffer *out, struct error *error)
{
    struct buffer old = {0};
    struct buffer kept = {0};
    bool ok = source_append_to(&old, page->source, 0, page->source->size, error);
    bool was_grey =
        old.size > PNG_COLOUR_TYPE_AT && !(old.bytes[PNG_COLOUR_TYPE_AT] & PNG_HAS_COLOUR);
    for (size_t at = PNG_FIRST_CHUNK; ok && at + PNG_CHUNK_FRAME <= old.size;) {
        size_t size = PNG_CHUNK_FRAME + (size_t)load_u32be(old.bytes + at);
        if (size <= old.size - at &&
            still_holds(old.bytes + at + 4, was_grey == page_is_coverage(page)))
            buffer_append(&kept, old.bytes + at, size);
        at = memcmp(old.bytes + at + 4, "IEND", 4) == 0 ? old.size : at + size;
    }
    struct image stored = {
        {texture.width, texture.height, (enum pixel_layout)(texture.format->bits / 8)},
        texels->bytes};
    struct png_compressor *compressor = png_compressor_create(false);
    ok = ok && buffer_ok(&kept, error) && png_append(out, &stored, compressor, error);
    if (ok)
        png_insert_chunks(out, &kept);
    png_compressor_destroy(compressor);
    buffer_free(&old);
    buffer_free(&kept);
    return ok;
}

static bool write_plain(const struct page *page, struct texture texture,
                        const struct buffer *texels, struct buffer *out, struct error *error)
{
    uint64_t end = page->texels_at + texels->size;
    bool has_same_size =
        texture.width == page->texture.width && texture.height == page->texture.height;
    bool is_converted = page->kind == PAGE_TGA && page->changes_type;
    if (is_converted)
        buffer_append(out,
                      (const uint8_t[TGA_HEADER]){
                          [TGA_TYPE] = TGA_COLOUR,
                          [TGA_BITS] = 32,
                          [TGA_FLAGS] = (uint8_t)(8 | (texture.is_bottom_up ? 0 : TGA_TOP_FIRST))},
                      TGA_HEADER);
    else
        source_append_to(out, page->source, 0, page->texels_at, error);
    if (!buffer_ok(out, error) || error->kind != ERROR_NONE)
        return false;
    if (page->kind == PAGE_PCX) {
        pcx_pack(texture, texels, out);
        return true;
    }
    buffer_append(out, texels->bytes, texels->size);
    if (has_same_size && !is_converted && !page->is_run_length && page->level_count <= 1)
        return source_append_to(out, page->source, end, page->source->size - end, error);
    if (page->kind == PAGE_TGA) {
        out->bytes[TGA_TYPE] &= (uint8_t)~TGA_RUN_LENGTH;
        buffer_patch_uint(out, TGA_WIDTH, 4, texture.height << 16 | texture.width, false);
        return true;
    }
    buffer_patch_uint(out, DDS_HEIGHT, 8, (uint64_t)texture.width << 32 | texture.height, false);
    buffer_patch_uint(out, DDS_PITCH, 4,
                      out->bytes[DDS_FLAGS] & DDS_HAS_PITCH
                          ? (size_t)texture.width * texture.format->bits / 8
                          : texels->size,
                      false);
    buffer_patch_uint(out, DDS_LEVELS, 4, page->level_count > 0, false);
    return true;
}

bool page_write(const struct page *page, const struct image *image, struct buffer *out,
                struct messages *warnings, struct error *error)
{
    if (page->level_count > 1)
        add_warning(warnings, "the %u smaller mip levels of %s were left out",
                    page->level_count - 1, page->name);
    if (page->changes_type || (page->is_run_length && page->kind == PAGE_TGA))
        add_warning(warnings, "%s was saved as plain 8-bit %s", page->name,
                    page_is_coverage(page)             ? "grey"
                    : page->texture.format->bits == 24 ? "RGB"
                                                       : "RGBA");
    struct texture texture = page->texture;
    texture.width = image->shape.width;
    texture.height = image->shape.height;
    struct buffer texels = {0};
    buffer_append_zeros(&texels, texture_size(&texture));
    if (buffer_ok(&texels, error))
        for (size_t y = 0; y < texture.height; y++)
            for (size_t x = 0; x < texture.width; x++)
                texture.format->encode(
                    texels.bytes,
                    (texture.is_bottom_up ? texture.height - 1 - y : y) * texture.width + x,
                    image_get(image, x, y));
    bool ok = !texels.failed &&
              (page->kind == PAGE_PNG ? write_png(page, texture, &texels, out, error)
                                      : write_plain(page, texture, &texels, out, error));
    buffer_free(&texels);
    return ok && buffer_ok(out, error);
}
