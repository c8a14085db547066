#include "views/truetype/layers.h"

#include <stdlib.h>

enum {
    LEAST_VISIBLE = 16,
    LEAST_OPAQUE = 240,
    CHANNELS = 4,
};

/* The pixels whose colours agree in their high bits. */
struct group {
    uint32_t key;
    uint64_t size;
    uint64_t sums[CHANNELS];
    struct rgba colour;
};

struct grouping {
    unsigned dropped_bits;
    unsigned count;
    struct group groups[MOST_LAYERS];
};

bool layers_are_needed(const struct ink_style *style, const struct image *bitmap)
{
    if (style->has_colours || ink_has_backing(style))
        return true;
    for (size_t i = 0; i < image_area(bitmap); i++)
        if (image_nth(bitmap, i).a >= style->least_alpha && !colour_is_grey(image_nth(bitmap, i)))
            return true;
    return false;
}

/* Opaque pixels never merge with others. Once all bits are dropped, those two kinds are left. */
static uint32_t key_of(struct rgba pixel, unsigned dropped_bits)
{
    uint32_t alpha = pixel.a >= LEAST_OPAQUE ? UINT8_MAX : (uint32_t)pixel.a >> dropped_bits;
    return alpha << 24 | (uint32_t)pixel.r >> dropped_bits << 16 |
           (uint32_t)pixel.g >> dropped_bits << 8 | (uint32_t)pixel.b >> dropped_bits;
}

/* The count of groups if it is of none. */
static unsigned group_of(const struct grouping *grouping, struct rgba pixel)
{
    uint32_t key = key_of(pixel, grouping->dropped_bits);
    unsigned number = 0;
    while (number < grouping->count && grouping->groups[number].key != key)
        number++;
    return number;
}

static bool try_grouping(const struct image *bitmap, unsigned most, struct grouping *grouping)
{
    grouping->count = 0;
    for (size_t i = 0; i < image_area(bitmap); i++) {
        struct rgba pixel = image_nth(bitmap, i);
        if (pixel.a < LEAST_VISIBLE)
            continue;
        unsigned number = group_of(grouping, pixel);
        if (number == most)
            return false;
        struct group *group = &grouping->groups[number];
        if (number == grouping->count) {
            *group = (struct group){.key = key_of(pixel, grouping->dropped_bits)};
            grouping->count++;
        }
        group->size++;
        group->sums[0] += pixel.r;
        group->sums[1] += pixel.g;
        group->sums[2] += pixel.b;
        group->sums[3] += pixel.a >= LEAST_OPAQUE ? UINT8_MAX : pixel.a;
    }
    return true;
}

static uint64_t rank_of(const struct group *group)
{
    uint64_t is_opaque = group->colour.a == UINT8_MAX;
    return is_opaque << 40 | (uint64_t)colour_lightness(group->colour) << 32 | group->key;
}

static int compare_groups(const void *a, const void *b)
{
    return compare_u64(rank_of(a), rank_of(b));
}

static void part_by_colour(const struct image *bitmap, unsigned most, struct layers *layers)
{
    struct grouping grouping = {0};
    while (!try_grouping(bitmap, most, &grouping))
        grouping.dropped_bits++;
    for (struct group *group = grouping.groups; group < grouping.groups + grouping.count; group++)
        group->colour = (struct rgba){
            (uint8_t)(group->sums[0] / group->size), (uint8_t)(group->sums[1] / group->size),
            (uint8_t)(group->sums[2] / group->size), (uint8_t)(group->sums[3] / group->size)};
    qsort(grouping.groups, grouping.count, sizeof *grouping.groups, compare_groups);
    layers->count = grouping.count;
    for (unsigned i = 0; i < grouping.count; i++)
        layers->colours[i] = grouping.groups[i].colour;
    for (size_t i = 0; i < image_area(bitmap); i++)
        if (image_nth(bitmap, i).a >= LEAST_VISIBLE)
            layers->numbers.pixels[i] = (uint8_t)(1 + group_of(&grouping, image_nth(bitmap, i)));
}

bool layers_find(const struct ink_style *style, const struct image *bitmap, unsigned most,
                 struct layers *layers, struct error *error)
{
    /* Such a font is all white, and the game chooses both colours. Grey shows on any ground. */
    if ((style->backing == BACKING_FAINTER || style->backing == BACKING_STRONGER) &&
        !style->has_colours) {
        layers->count = 2;
        layers->colours[ROLE_BACKING - 1] = (struct rgba){128, 128, 128, style->backing_colour.a};
        layers->colours[ROLE_INK - 1] = LAYER_TEXT_COLOUR;
        return ink_find_roles(style, bitmap, &layers->numbers, error);
    }
    struct image_shape shape = {bitmap->shape.width, bitmap->shape.height, LAYOUT_INDEXED,
                                1 + MOST_LAYERS};
    if (!image_create(&layers->numbers, shape, error))
        return false;
    part_by_colour(bitmap, most, layers);
    return true;
}
