#include "draft/style/style.h"

#include <stdlib.h>

#include "draft/style/pixel_features.h"

enum {
    MOST_EXAMPLES = 24000
};

struct rgba style_stored_pixel(const struct style *style, const struct sample *sample, int x, int y)
{
    size_t column = (size_t)(x - font_clamp_metric(sample->glyph->left));
    size_t row = (size_t)(y - font_clamp_metric(sample->glyph->top));
    const struct image *picture = &sample->picture;
    if (column >= picture->shape.width || row >= picture->shape.height ||
        image_get(picture, column, row).a == 0)
        return style->clear;
    if (picture->shape.layout == LAYOUT_INDEXED)
        return (struct rgba){.r = *image_at(picture, column, row)};
    return image_get(picture, column, row);
}

static struct rgba look_of(const struct image *picture, struct rgba pixel)
{
    if (picture->shape.layout == LAYOUT_INDEXED)
        pixel = picture->palette.colours[pixel.r];
    return (struct rgba){(uint8_t)(pixel.r * pixel.a / 255), (uint8_t)(pixel.g * pixel.a / 255),
                         (uint8_t)(pixel.b * pixel.a / 255), pixel.a};
}

/* Large fonts give only every `stride`th pixel. */
static size_t gather_examples(const struct style *style, struct pool *pool, size_t stride,
                              struct example *examples)
{
    const struct font_measurements *measures = style->measures;
    size_t count = 0;
    size_t seen = 0;
    for (unsigned n = 0; n < measures->glyphs.samples.count; n++) {
        const struct sample *sample = &measures->glyphs.samples.items[n];
        struct pixel_features features =
            pixel_features_of(measures, measures->glyphs.sample_shapes[n], style->reach, pool);
        struct box box = box_grow(shape_frame(measures->glyphs.sample_shapes[n]), style->reach);
        for (int y = max_int(box.top, measures->room.top);
             y < min_int(box.bottom, measures->room.bottom); y++) {
            for (int x = box.left; x < box.right && count < MOST_EXAMPLES; x++) {
                if (seen++ % stride != 0 || x < measures->room.left ||
                    x >= sample->glyph->advance + measures->room.overhang)
                    continue;
                struct example *example = &examples[count++];
                for (int feature = 0; feature < FEATURE_COUNT; feature++)
                    example->features[feature] = (uint8_t)pixel_feature(&features, feature, x, y);
                example->pixel = style_stored_pixel(style, sample, x, y);
                example->look = look_of(&sample->picture, example->pixel);
            }
        }
    }
    return count;
}

/* Fills in `by_cover`, and tells whether that is the whole of the style. */
static bool learn_plain(struct style *style)
{
    const struct glyph_shapes *glyphs = &style->measures->glyphs;
    bool is_seen[FULL_COVER + 1] = {true};
    style->by_cover[0] = style->clear;
    size_t inked = 0;
    size_t surprises = 0;
    for (const struct sample *at = glyphs->samples.items;
         at < glyphs->samples.items + glyphs->samples.count; at++) {
        struct shape ink = glyph_shapes_of_sample(glyphs, at);
        for (int i = 0; i < ink.width * ink.height; i++) {
            int cover = ink.cells[i].cover;
            struct rgba pixel =
                style_stored_pixel(style, at, ink.left + i % ink.width, ink.top + i / ink.width);
            if (!is_seen[cover])
                style->by_cover[cover] = pixel;
            is_seen[cover] = true;
            inked += cover > 0;
            int tolerance = at->picture.shape.layout == LAYOUT_INDEXED ? 0 : 16;
            surprises += abs(pixel.r - style->by_cover[cover].r) > tolerance ||
                         abs(pixel.b - style->by_cover[cover].b) > tolerance;
        }
    }
    for (int cover = 1; cover <= FULL_COVER; cover++) {
        int nearest = 0;
        for (int other = 0; other <= FULL_COVER; other++)
            if (is_seen[other] && abs(other - cover) <= abs(nearest - cover))
                nearest = other;
        style->by_cover[cover] = style->by_cover[nearest];
    }
    return glyphs->ink.backing == BACKING_NONE && surprises * 20 <= inked;
}

static struct rgba find_clear_pixel(const struct glyph_shapes *glyphs)
{
    const struct image *picture = &glyphs->samples.items[0].picture;
    if (picture->shape.layout != LAYOUT_INDEXED) {
        struct rgba edge = glyphs->ink.backing == BACKING_NONE ? glyphs->ink.ink_colour
                                                               : glyphs->ink.backing_colour;
        edge.a = 0;
        return edge;
    }
    for (unsigned index = 0; index < picture->shape.colour_count; index++)
        if (picture->palette.colours[index].a == 0)
            return (struct rgba){.r = (uint8_t)index};
    return (struct rgba){0};
}

static void count_indices(const struct glyph_shapes *glyphs, int top, int bottom,
                          unsigned counts[static PALETTE_SIZE])
{
    memset(counts, 0, PALETTE_SIZE * sizeof *counts);
    for (const struct sample *at = glyphs->samples.items;
         at < glyphs->samples.items + glyphs->samples.count; at++) {
        int own_top = font_clamp_metric(at->glyph->top);
        for (int y = max_int(top - own_top, 0);
             y < min_int(bottom - own_top, (int)at->picture.shape.height); y++)
            for (size_t x = 0; x < at->picture.shape.width; x++)
                counts[*image_at(&at->picture, x, (size_t)y)] +=
                    ink_role(&glyphs->ink, image_get(&at->picture, x, (size_t)y)) == ROLE_INK;
    }
}

static uint8_t commonest_index(const unsigned counts[static PALETTE_SIZE])
{
    unsigned best = 0;
    for (unsigned index = 1; index < PALETTE_SIZE; index++)
        best = counts[index] > counts[best] ? index : best;
    return (uint8_t)best;
}

static void find_stem_indices(struct style *style)
{
    const struct proportions *capital = &style->measures->cases[CASE_CAPITAL];
    unsigned counts[PALETTE_SIZE];
    for (int y = (int)capital->top; y < (int)capital->baseline; y++) {
        count_indices(&style->measures->glyphs, y, y + 1, counts);
        style->fills_strokes[commonest_index(counts)] = true;
    }
    count_indices(&style->measures->glyphs, (int)capital->top, (int)capital->baseline, counts);
    style->stem_index = commonest_index(counts);
}

bool style_learn(struct style *style, const struct font_measurements *measures, struct pool *pool)
{
    struct box backing = measures->backing;
    *style = (struct style){.measures = measures, .clear = find_clear_pixel(&measures->glyphs)};
    if (measures->font->pixels.layout == LAYOUT_INDEXED)
        find_stem_indices(style);
    style->is_plain = learn_plain(style);
    if (style->is_plain)
        return true;
    style->reach =
        1 + max_int(max_int(backing.left, backing.right), max_int(backing.top, backing.bottom));
    size_t area = 0;
    for (unsigned i = 0; i < measures->glyphs.samples.count; i++) {
        struct box box = box_grow(shape_frame(measures->glyphs.sample_shapes[i]), style->reach);
        area += (size_t)box_width(box) * (size_t)box_height(box);
    }
    struct pool scratch = {.error = pool->error};
    struct example *examples =
        arena_array(&scratch.arena, MOST_EXAMPLES, sizeof *examples, pool->error);
    size_t count =
        examples ? gather_examples(style, &scratch, area / MOST_EXAMPLES + 1, examples) : 0;
    struct grower grower = {
        .is_smooth = !measures->glyphs.is_crisp,
        .takes_votes = measures->glyphs.is_crisp && measures->font->pixels.layout == LAYOUT_INDEXED,
        .arena = &pool->arena,
        .error = pool->error,
    };
    decision_tree_grow(&grower, &style->tree, examples, count);
    arena_free(&scratch.arena);
    return pool->error->kind == ERROR_NONE;
}
