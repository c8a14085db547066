#include "analysis/ink.h"

#include <stdlib.h>

enum {
    SAMPLE_GLYPHS = 64,
    SAMPLE_PIXELS = 128 * 1024
};

bool ink_find_roles(const struct ink_style *style, const struct image *bitmap, struct image *roles,
                    struct error *error)
{
    struct image_shape shape = {bitmap->shape.width, bitmap->shape.height, LAYOUT_INDEXED,
                                ROLE_INK + 1};
    if (!image_create(roles, shape, error))
        return false;
    size_t area = image_area(bitmap);
    for (size_t i = 0; i < area; i++)
        roles->pixels[i] = (uint8_t)ink_role(style, image_nth(bitmap, i));
    if (!memchr(roles->pixels, ROLE_INK, area))
        for (size_t i = 0; i < area; i++)
            roles->pixels[i] = roles->pixels[i] == ROLE_BACKING ? ROLE_INK : ROLE_CLEAR;
    return true;
}

static bool is_no_filler(struct glyph_reader *reader, const struct glyph *glyph)
{
    (void)reader;
    return !glyph->is_filler;
}

/* The samples start at the digits and letters, which lie in few sheets. */
static void *build_style(void *context, size_t *cost, struct error *error)
{
    const struct glyph_reader *source = context;
    struct error fault = {0};
    struct glyph_reader reader = {source->document, source->cache, &fault};
    struct samples samples = {0};
    samples_take(&samples, &reader,
                 (struct sampling){is_no_filler, font_seek_code(&reader.document->font, '0'), 1,
                                   SAMPLE_GLYPHS, SAMPLE_PIXELS});
    glyph_reader_close(&reader);
    struct ink_style *style = fault.kind != ERROR_SYSTEM ? malloc(sizeof *style) : NULL;
    if (style)
        *style = ink_style_of(&samples);
    else if (fault.kind == ERROR_SYSTEM)
        fail_with(error, &fault);
    else
        fail_memory(error);
    samples_free(&samples);
    *cost = sizeof *style;
    return style;
}

bool ink_style_find(const struct glyph_reader *reader, struct ink_style *style)
{
    static const struct cache_kind kind = {build_style, free};
    struct glyph_reader source = {reader->document, reader->cache, reader->error};
    struct cache_entry *entry = cache_acquire(reader->cache, &kind, 0, &source, reader->error);
    if (entry)
        *style = *(const struct ink_style *)cache_value(entry);
    cache_release(entry);
    return entry;
}

struct rgba ink_legible_colour(const struct ink_style *style, struct rgba pixel)
{
    static const struct rgba colours[] = {
        [ROLE_BACKING] = {32, 32, 32, 255}, [ROLE_INK] = {255, 255, 255, 255}};
    return style->backing == BACKING_STRONGER ? colours[ink_role(style, pixel)] : pixel;
}
