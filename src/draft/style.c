#include "draft/style.h"

#include <stdlib.h>

enum {
    MOST_EXAMPLES = 24000,
    DISTANCE_UNIT = 20, /* to a pixel */
    FAR = 255
};

/* What the tree may ask about a pixel. The rest of the clues are the covers of its neighbours. */
enum clue {
    CLUE_COVER,
    CLUE_DISTANCE,        /* from the ink */
    CLUE_SHADOW_DISTANCE, /* from where the ink's shadow would fall */
    CLUE_ROW,
    CLUE_OFF_MIDDLE,
    CLUE_NEIGHBOURS,
};

static const struct step {
    int x, y;
} neighbours[CLUE_COUNT - CLUE_NEIGHBOURS] = {
    {-1, 0}, {0, -1}, {1, 0}, {0, 1}, {-1, -1}, {1, -1},  {-1, 1}, {1, 1},
    {-2, 0}, {0, -2}, {2, 0}, {0, 2}, {-2, -1}, {-1, -2}, {1, -2}, {2, -1},
    {-2, 1}, {-1, 2}, {1, 2}, {2, 1}, {-2, -2}, {2, -2},  {-2, 2}, {2, 2},
};

/* A shape, ready to be asked for clues. */
struct scene {
    const struct study *study;
    struct shape ink;
    struct shape nearness; /* FAR less the distance */
};

/* Carries distances on from the neighbours that come earlier, or with a `sign` of -1 later. */
static void spread_nearness(struct shape *nearness, int sign)
{
    static const struct {
        int x, y, length;
    } steps[] = {{-1, 0, 20},  {0, -1, 20},  {-1, -1, 28}, {1, -1, 28},
                 {-2, -1, 45}, {-1, -2, 45}, {1, -2, 45},  {2, -1, 45}};
    int count = nearness->width * nearness->height;
    for (int n = 0; n < count; n++) {
        int at = sign > 0 ? n : count - 1 - n;
        int x = nearness->left + at % nearness->width;
        int y = nearness->top + at / nearness->width;
        int best = nearness->cells[at].cover;
        for (size_t i = 0; i < COUNT_OF(steps) && best < FAR - DISTANCE_UNIT; i++) {
            int there = shape_cover(nearness, x + sign * steps[i].x, y + sign * steps[i].y);
            best = max_int(best, there - steps[i].length);
        }
        nearness->cells[at].cover = (uint8_t)best;
    }
}

static struct scene make_scene(const struct style *style, struct shape ink, struct pool *pool)
{
    struct scene scene = {.study = style->study, .ink = ink};
    if (style->is_plain)
        return scene;
    scene.nearness = shape_create(pool, box_grow(shape_frame(ink), style->reach));
    for (int y = ink.top; y < ink.top + ink.height; y++) {
        for (int x = ink.left; x < ink.left + ink.width; x++) {
            int cover = shape_cover(&ink, x, y);
            int distance = (FULL_COVER - cover) * DISTANCE_UNIT / FULL_COVER;
            if (cover > 0)
                shape_put(&scene.nearness, x, y, (struct cell){.cover = (uint8_t)(FAR - distance)});
        }
    }
    spread_nearness(&scene.nearness, 1);
    spread_nearness(&scene.nearness, -1);
    return scene;
}

static int find_clue(const struct scene *scene, int clue, int x, int y)
{
    const struct study *study = scene->study;
    struct ink_box backing = study->backing;
    switch (clue) {
    case CLUE_COVER:
        return shape_cover(&scene->ink, x, y);
    case CLUE_DISTANCE:
        return shape_cover(&scene->nearness, x, y);
    case CLUE_SHADOW_DISTANCE:
        return shape_cover(&scene->nearness, x - backing.right + backing.left,
                           y - backing.bottom + backing.top);
    case CLUE_ROW:
        return clamp_int(y - study->room.top, 0, UINT8_MAX);
    case CLUE_OFF_MIDDLE:
        /* Only a texture depends on it. Elsewhere it would explain things by chance. */
        if (!study->own.keeps_texture || shape_cover(&scene->ink, x, y) == 0)
            return 0;
        return abs(2 * (x - scene->ink.left) + 1 - scene->ink.width) * 32 / scene->ink.width;
    default:
        return shape_cover(&scene->ink, x + neighbours[clue - CLUE_NEIGHBOURS].x,
                           y + neighbours[clue - CLUE_NEIGHBOURS].y);
    }
}

/* As pixel_store() takes it. The place counts from the pen and the top of the line. */
static struct rgba stored_pixel(const struct style *style, const struct sample *sample, int x,
                                int y)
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
    for (unsigned n = 0; n < study->own.sample_count; n++) {
        const struct sample *sample = &study->own.samples[n];
        struct scene scene = make_scene(style, sample->ink, pool);
        struct ink_box box = box_grow(shape_frame(sample->ink), style->reach);
        for (int y = max_int(box.top, study->room.top); y < min_int(box.bottom, study->room.bottom);
             y++) {
            for (int x = box.left; x < box.right && count < MOST_EXAMPLES; x++) {
                if (seen++ % stride != 0 || x < study->room.left ||
                    x >= sample->glyph->advance + study->room.overhang)
                    continue;
                struct example *example = &examples[count++];
                for (int clue = 0; clue < CLUE_COUNT; clue++)
                    example->clues[clue] = (uint8_t)find_clue(&scene, clue, x, y);
                example->pixel = stored_pixel(style, sample, x, y);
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
    for (const struct sample *at = own->samples; at < own->samples + own->sample_count; at++) {
        for (int i = 0; i < at->ink.width * at->ink.height; i++) {
            int cover = at->ink.cells[i].cover;
            struct rgba pixel = stored_pixel(style, at, at->ink.left + i % at->ink.width,
                                             at->ink.top + i / at->ink.width);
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
    const struct image *picture = &own->samples[0].picture;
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
    for (unsigned i = 0; i < study->own.sample_count; i++) {
        struct ink_box box = box_grow(shape_frame(study->own.samples[i].ink), style->reach);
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

static struct rgba predict(const struct style *style, const struct scene *scene, int x, int y)
{
    struct cell cell = shape_get(&scene->ink, x, y);
    if (cell.index)
        return (struct rgba){.r = cell.index};
    if (style->is_plain)
        return style->by_cover[cell.cover];
    const struct decision *node = &style->tree;
    while (node->branches)
        node = &node->branches[find_clue(scene, node->clue, x, y) >= node->threshold];
    return node->pixel;
}

static bool is_unchanged(const struct shape *ink, const struct shape *base, int x, int y, int reach)
{
    for (int row = y - reach; row <= y + reach; row++)
        for (int column = x - reach; column <= x + reach; column++)
            if (shape_cover(ink, column, row) != shape_cover(base, column, row))
                return false;
    return true;
}

/* With margins like the font's own pictures, which leave room for retouching. */
static struct ink_box frame_picture(const struct style *style, const struct letter *letter)
{
    const struct study *study = style->study;
    const struct room *room = &study->room;
    struct ink_box box = box_grow(shape_frame(letter->ink), style->reach);
    if (room->left >= 0 && room->overhang <= 0 && letter->advance <= room->width) {
        box.left = 0;
        box.right = letter->advance + room->overhang;
    }
    box.left = max_int(box.left, min_int(0, room->left));
    box.right = min_int(box.right, letter->advance + room->overhang);
    int excess = max_int(0, box_width(box) - room->width);
    box.left += excess / 2;
    box.right = max_int(box.right - (excess + 1) / 2, box.left + 1);
    box.top = max_int(room->top, min_int(0, box.top));
    box.bottom = room->bottom;
    return box;
}

static void copy_base(const struct sample *base, struct glyph_change *glyph)
{
    *glyph = (struct glyph_change){
        .has_new_pixels = true,
        .picture = base->picture,
        .width = (int)base->picture.shape.width,
        .height = (int)base->picture.shape.height,
        .left = base->glyph->left,
        .top = base->glyph->top,
        .advance = base->glyph->advance,
    };
}

static void paint_pixels(const struct style *style, const struct letter *letter,
                         const struct sample *base, struct pool *pool, struct glyph_change *glyph)
{
    struct scene scene = make_scene(style, letter->ink, pool);
    struct ink_box near = box_grow(shape_frame(letter->ink), style->reach);
    int reach = max_int(0, style->reach - style->study->own.is_crisp);
    for (int row = 0; row < glyph->height; row++) {
        for (int column = 0; column < glyph->width; column++) {
            int x = glyph->left + column;
            int y = glyph->top + row;
            struct rgba pixel;
            if (x < near.left || x >= near.right || y < near.top || y >= near.bottom)
                pixel = style->clear;
            else if (base->glyph && is_unchanged(&letter->ink, &base->ink, x, y, reach))
                pixel = stored_pixel(style, base, x - letter->base_shift, y);
            else
                pixel = predict(style, &scene, x, y);
            pixel_store(image_at(&glyph->picture, (size_t)column, (size_t)row),
                        glyph->picture.shape.layout, pixel);
        }
    }
}

bool style_paint(const struct style *style, const struct letter *letter, struct pool *pool,
                 struct glyph_change *glyph)
{
    const struct own_letters *own = &style->study->own;
    struct sample base = {.glyph = letter->base};
    bool ok = !base.glyph || glyph_reader_load(own->reader, base.glyph, &base.picture);
    if (!ok || (base.glyph && letter->is_copy)) {
        copy_base(&base, glyph);
        return ok;
    }
    if (base.glyph)
        base.ink = shape_move(own_read_picture(own, pool, base.glyph, &base.picture),
                              letter->base_shift, 0);
    struct ink_box box = frame_picture(style, letter);
    *glyph = (struct glyph_change){
        .has_new_pixels = true,
        .width = box_width(box),
        .height = box_height(box),
        .left = box.left,
        .top = box.top,
        .advance = letter->advance,
    };
    struct image_shape shape = own->samples[0].picture.shape;
    shape.width = (uint32_t)glyph->width;
    shape.height = (uint32_t)glyph->height;
    if (image_create(&glyph->picture, shape, pool->error)) {
        glyph->picture.palette = own->samples[0].picture.palette;
        paint_pixels(style, letter, &base, pool, glyph);
    }
    image_destroy(&base.picture);
    return pool->error->kind == ERROR_NONE;
}
