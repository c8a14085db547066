#include "draft/style/style.h"

#include <stdlib.h>

#include "draft/style/scene.h"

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
    const struct study *study = style->study;
    size_t count = 0;
    size_t seen = 0;
    for (unsigned n = 0; n < study->own.samples.count; n++) {
        const struct sample *sample = &study->own.samples.items[n];
        struct scene scene = scene_make(study, study->own.sample_shapes[n], style->reach, pool);
        struct ink_box box = box_grow(shape_frame(study->own.sample_shapes[n]), style->reach);
        for (int y = max_int(box.top, study->room.top); y < min_int(box.bottom, study->room.bottom);
             y++) {
            for (int x = box.left; x < box.right && count < MOST_EXAMPLES; x++) {
                if (seen++ % stride != 0 || x < study->room.left ||
                    x >= sample->glyph->advance + study->room.overhang)
                    continue;
                struct example *example = &examples[count++];
                for (int clue = 0; clue < CLUE_COUNT; clue++)
                    example->clues[clue] = (uint8_t)scene_clue(&scene, clue, x, y);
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
    const struct own_letters *own = &style->study->own;
    bool is_seen[FULL_COVER + 1] = {true};
    style->by_cover[0] = style->clear;
    size_t inked = 0;
    size_t surprises = 0;
    for (const struct sample *at = own->samples.items; at < own->samples.items + own->samples.count;
         at++) {
        struct shape ink = own_shape_of(own, at);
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
    return own->ink.backing == BACKING_NONE && surprises * 20 <= inked;
}

static struct rgba find_clear_pixel(const struct own_letters *own)
{
    const struct image *picture = &own->samples.items[0].picture;
    if (picture->shape.layout != LAYOUT_INDEXED) {
        struct rgba edge =
            own->ink.backing == BACKING_NONE ? own->ink.ink_colour : own->ink.backing_colour;
        edge.a = 0;
        return edge;
    }
    for (unsigned index = 0; index < picture->shape.colour_count; index++)
        if (picture->palette.colours[index].a == 0)
            return (struct rgba){.r = (uint8_t)index};
    return (struct rgba){0};
}

bool style_learn(struct style *style, const struct study *study, struct pool *pool)
{
    struct ink_box backing = study->backing;
    *style = (struct style){.study = study, .clear = find_clear_pixel(&study->own)};
    style->is_plain = learn_plain(style);
    if (style->is_plain)
        return true;
    style->reach =
        1 + max_int(max_int(backing.left, backing.right), max_int(backing.top, backing.bottom));
    size_t area = 0;
    for (unsigned i = 0; i < study->own.samples.count; i++) {
        struct ink_box box = box_grow(shape_frame(study->own.sample_shapes[i]), style->reach);
        area += (size_t)box_width(box) * (size_t)box_height(box);
    }
    struct pool scratch = {.error = pool->error};
    struct example *examples =
        arena_array(&scratch.arena, MOST_EXAMPLES, sizeof *examples, pool->error);
    size_t count =
        examples ? gather_examples(style, &scratch, area / MOST_EXAMPLES + 1, examples) : 0;
    struct grower grower = {
        .is_smooth = !study->own.is_crisp,
        .takes_votes = study->own.is_crisp && study->font->pixels.layout == LAYOUT_INDEXED,
        .arena = &pool->arena,
        .error = pool->error,
    };
    decision_tree_grow(&grower, &style->tree, examples, count);
    arena_free(&scratch.arena);
    return pool->error->kind == ERROR_NONE;
}
