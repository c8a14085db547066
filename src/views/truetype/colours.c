/* COLR, which lists each glyph's layers, and CPAL, which has their colours. */
#include <stdlib.h>

#include "views/truetype/truetype.h"

enum {
    COLR_HEADER = 14,
    COLR_GLYPH_RECORD = 6,
    CPAL_HEADER = 14,
    TEXT_COLOUR = 0xFFFF,
};

static int compare_colours(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(struct rgba));
}

struct palette_colours {
    ARRAY_FIELDS(struct rgba);
};

/* The distinct colours of the layers, sorted. */
static struct palette_colours gather_palette(const struct truetype *ttf)
{
    struct palette_colours palette = {0};
    for (size_t i = 0; i < ttf->layer_colours.count; i++)
        array_push(&palette, ttf->layer_colours.items[i]);
    array_sort(&palette, compare_colours);
    struct rgba *colours = palette.items;
    size_t kept = 0;
    for (size_t i = 0; i < palette.count; i++)
        if (colours[i].a > 0 &&
            (kept == 0 || compare_colours(&colours[i], &colours[kept - 1]) != 0))
            colours[kept++] = colours[i];
    palette.count = kept;
    return palette;
}

static void write_layers(const struct truetype *ttf, struct buffer *out)
{
    struct palette_colours palette = gather_palette(ttf);
    size_t colour_count = palette.count;
    const struct rgba *colours = palette.items;
    const struct rgba *layer_colour = ttf->layer_colours.items;
    for (unsigned glyph = 1 + ttf->font->exported_count;
         colours && glyph < truetype_glyph_count(ttf); glyph++) {
        const struct rgba *found =
            bsearch(layer_colour++, colours, colour_count, sizeof *colours, compare_colours);
        put_16(out, glyph);
        put_16(out, found ? found - colours : TEXT_COLOUR);
    }
    out->failed |= palette.failed;
    array_free(&palette);
}

void truetype_write_colr(const struct truetype *ttf, struct buffer *out)
{
    unsigned layered_count = 0;
    for (unsigned glyph = 1; glyph <= ttf->font->exported_count; glyph++)
        layered_count += truetype_outline(ttf, glyph)->layer_count > 0;
    if (layered_count == 0)
        return;
    put_16(out, 0); /* version */
    put_16(out, layered_count);
    put_32(out, COLR_HEADER);
    put_32(out, COLR_HEADER + COLR_GLYPH_RECORD * layered_count);
    put_16(out, (int64_t)ttf->layer_colours.count);
    for (unsigned glyph = 1; glyph <= ttf->font->exported_count; glyph++) {
        const struct outline *outline = truetype_outline(ttf, glyph);
        if (outline->layer_count == 0)
            continue;
        put_16(out, glyph);
        put_16(out, outline->first_layer);
        put_16(out, outline->layer_count);
    }
    write_layers(ttf, out);
}

void truetype_write_cpal(const struct truetype *ttf, struct buffer *out)
{
    struct palette_colours palette = gather_palette(ttf);
    size_t count = palette.count;
    if (count > 0) {
        put_16(out, 0);              /* version */
        put_16(out, (int64_t)count); /* in a palette */
        put_16(out, 1);              /* palettes */
        put_16(out, (int64_t)count); /* in all */
        put_32(out, CPAL_HEADER);
        put_16(out, 0); /* where the palette starts */
    }
    const struct rgba *colours = palette.items;
    for (size_t i = 0; i < count; i++)
        buffer_append(out, (uint8_t[]){colours[i].b, colours[i].g, colours[i].r, colours[i].a}, 4);
    out->failed |= palette.failed;
    array_free(&palette);
}
