/* What the bits of a font texture's index mean. The font's mode shares them out among layers. */
#pragma once

#include "image/image.h"

/* The games draw any other mode as mode 0. */
bool retro_is_known_mode(uint32_t mode);
bool retro_has_outline(uint32_t mode);

/* How many layers of glyphs a 4-bit texture holds in this mode. */
uint32_t retro_layer_count(uint32_t mode);

/* Fill is white, and outline black. */
struct rgba retro_layer_colour(unsigned index, uint32_t mode, uint32_t layer);

/* The bits of an index that belong to a layer. */
unsigned retro_layer_mask(uint32_t mode, uint32_t layer);

/* The value of those bits that comes nearest to `colour`. */
unsigned retro_layer_bits(struct rgba colour, uint32_t mode, uint32_t layer);
