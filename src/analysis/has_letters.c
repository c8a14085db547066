#include "analysis/has_letters.h"

#include <unictype.h>

#include "analysis/distance_field.h"
#include "analysis/glyph_shapes.h"

enum {
    LEAST_LETTERS = 20, /* a font of digits has a few, for units and places */
    LEAST_PROBES = 4,
    LEAST_AGREEMENT = 60 /* percent */
};

/* A letter has far less ink in `light` than in `heavy`. Both are in tenths of its bounding box. */
static const struct probe {
    char32_t character;
    struct box light;
    struct box heavy;
} probes[] = {
    {'L', {6, 0, 10, 5}, {0, 5, 6, 10}}, {'T', {0, 5, 2, 9}, {2, 0, 10, 3}},
    {'F', {6, 7, 10, 10}, {0, 0, 6, 6}}, {'P', {6, 8, 10, 10}, {0, 0, 10, 6}},
    {'V', {0, 7, 2, 10}, {2, 3, 8, 10}}, {'Y', {7, 7, 10, 10}, {0, 0, 10, 5}},
    {'J', {0, 1, 3, 5}, {4, 4, 10, 10}}, {'C', {5, 4, 9, 6}, {0, 0, 5, 10}},
    {'c', {5, 4, 9, 6}, {0, 0, 5, 10}},  {'v', {0, 7, 2, 10}, {2, 3, 8, 10}},
    {'f', {7, 7, 10, 9}, {0, 0, 7, 6}},  {'p', {6, 8, 10, 10}, {0, 0, 10, 6}},
};

static double density(struct shape ink, struct box tenths)
{
    struct box box = shape_bounds(ink);
    double sum = 0;
    for (int y = tenths.top; y < tenths.bottom; y++)
        for (int x = tenths.left; x < tenths.right; x++)
            sum += shape_cover(&ink, box.left + (2 * x + 1) * box_width(box) / 20,
                               box.top + (2 * y + 1) * box_height(box) / 20);
    return sum / (box_width(tenths) * box_height(tenths));
}

/* Icons and made-up scripts often lie at the codes of Latin letters. */
static bool looks_latin(const struct glyph_shapes *glyphs, struct pool *pool)
{
    int asked = 0;
    int agreed = 0;
    for (const struct probe *probe = probes; probe < probes + COUNT_OF(probes); probe++) {
        struct glyph_shape letter;
        if (glyph_shapes_get(glyphs, pool, probe->character, &letter)) {
            asked++;
            agreed += density(letter.ink, probe->light) < density(letter.ink, probe->heavy) / 2;
        }
    }
    return asked < LEAST_PROBES || agreed * 100 >= asked * LEAST_AGREEMENT;
}

bool font_has_letters(struct glyph_reader *reader)
{
    const struct font *font = &reader->document->font;
    unsigned count = 0;
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++)
        count += glyph->unicode != NO_CHARACTER && glyph_has_pixels(glyph) &&
                 uc_is_alpha(glyph->unicode);
    if (count < LEAST_LETTERS || !font_has_pixels(font) || font_is_distance_field(reader))
        return count >= LEAST_LETTERS;
    struct pool pool = {.error = reader->error};
    struct glyph_shapes *glyphs = arena_array(&pool.arena, 1, sizeof *glyphs, pool.error);
    bool is_lettered =
        glyphs && glyph_shapes_open(glyphs, reader, &pool) && looks_latin(glyphs, &pool);
    if (glyphs)
        glyph_shapes_close(glyphs);
    arena_free(&pool.arena);
    return is_lettered;
}
