/*
 * Which bits of a texel belong to a layer, in each of a FONT's modes.
 * The layout is in docs/layouts/retro.md.
 */
#include "formats/retro/font_layers.h"

enum {
    FOUR_LAYERS = 2,
    TWO_OUTLINED = 3,
    TWO_SMOOTH = 4,
    TWO_OUTLINED_APART = 8
};

enum {
    SMOOTH_STEP = 85
};

/* In the smooth mode these are the low and the high bit of the coverage. */
struct layer_bits {
    unsigned fill;
    unsigned outline;
};

static struct layer_bits bits_of(uint32_t mode, uint32_t layer)
{
    if (mode == FOUR_LAYERS)
        return (struct layer_bits){.fill = 1U << layer};
    if (mode == TWO_OUTLINED_APART)
        return (struct layer_bits){.fill = 4U << layer, .outline = 1U << layer};
    return (struct layer_bits){.fill = 1U << 2 * layer, .outline = 2U << 2 * layer};
}

bool retro_is_known_mode(uint32_t mode)
{
    return mode <= TWO_SMOOTH || mode == TWO_OUTLINED_APART;
}

bool retro_has_outline(uint32_t mode)
{
    return mode != FOUR_LAYERS && mode != TWO_SMOOTH;
}

uint32_t retro_layer_count(uint32_t mode)
{
    if (mode == FOUR_LAYERS)
        return 4;
    return mode == TWO_OUTLINED || mode == TWO_SMOOTH || mode == TWO_OUTLINED_APART ? 2 : 1;
}

struct rgba retro_layer_colour(unsigned index, uint32_t mode, uint32_t layer)
{
    if (mode == TWO_SMOOTH)
        return (struct rgba){255, 255, 255, (uint8_t)(SMOOTH_STEP * (index >> 2 * layer & 3))};
    struct layer_bits bits = bits_of(mode, layer);
    if (retro_layer_count(mode) == 1 && index != bits.fill && index != bits.outline)
        return (struct rgba){0};
    if (index & bits.fill)
        return (struct rgba){255, 255, 255, 255};
    return (struct rgba){0, 0, 0, index & bits.outline ? 255 : 0};
}

unsigned retro_layer_mask(uint32_t mode, uint32_t layer)
{
    struct layer_bits bits = bits_of(mode, layer);
    return retro_layer_count(mode) == 1 ? UINT8_MAX : bits.fill | bits.outline;
}

unsigned retro_layer_bits(struct rgba colour, uint32_t mode, uint32_t layer)
{
    if (mode == TWO_SMOOTH)
        return (unsigned)(colour.a + SMOOTH_STEP / 2) / SMOOTH_STEP << 2 * layer;
    struct layer_bits bits = bits_of(mode, layer);
    if (colour.a < 128)
        return 0;
    return colour.r < 128 && bits.outline ? bits.outline : bits.fill;
}
