#include "model/ink.h"

#include <stdlib.h>

#include "model/ink_sample.h"

enum {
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

/* It starts at the digits and letters, which lie in few sheets, and goes round. */
static bool take_sample(const struct glyph_reader *source, struct ink_sample *sample,
                        struct error *error)
{
    const struct font *font = &source->document->font;
    struct error fault = {0};
    struct glyph_reader reader = {source->document, source->cache, &fault};
    uint32_t first = font_seek_code(font, '0');
    unsigned tries = 0;
    size_t area = 0;
    for (uint32_t i = 0; i < font->glyph_count && tries < INK_SAMPLE_GLYPHS &&
                         area < SAMPLE_PIXELS && fault.kind != ERROR_SYSTEM;
         i++) {
        const struct glyph *glyph = &font->glyphs[(first + i) % font->glyph_count];
        if (!glyph_has_pixels(glyph) || glyph->is_filler)
            continue;
        struct image *bitmap = &sample->bitmaps[sample->count];
        tries++;
        area += (size_t)glyph->width * (size_t)glyph->height;
        if (glyph_reader_load(&reader, glyph, bitmap))
            sample->count++;
        else
            image_destroy(bitmap);
    }
    glyph_reader_close(&reader);
    if (fault.kind == ERROR_SYSTEM)
        *error = fault;
    return fault.kind != ERROR_SYSTEM;
}

static void *build_style(void *reader, size_t *cost, struct error *error)
{
    struct ink_sample *sample = calloc(1, sizeof *sample);
    struct ink_style *style = malloc(sizeof *style);
    if (!sample || !style)
        fail_memory(error);
    bool ok = sample && style && take_sample(reader, sample, error);
    if (ok)
        *style = ink_sample_judge(sample);
    for (unsigned i = 0; sample && i < sample->count; i++)
        image_destroy(&sample->bitmaps[i]);
    free(sample);
    *cost = sizeof *style;
    if (ok)
        return style;
    free(style);
    return NULL;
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
