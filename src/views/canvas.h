/* Drawing on an RGB or RGBA image. Everything is clipped. */
#pragma once

#include "analysis/ink.h"
#include "image/fixed_size_deflate.h"
#include "views/view.h"

/* The ground shows white fill and black outline alike. The other tones stay close to it. */
#define COLOUR_GROUND ((struct rgba){0x60, 0x70, 0x80, 255})
#define COLOUR_SHADE ((struct rgba){0x54, 0x62, 0x71, 255})
#define COLOUR_MARGIN ((struct rgba){0x3A, 0x44, 0x50, 255})
#define COLOUR_MARK ((struct rgba){0x7C, 0x8E, 0xA0, 255})
#define COLOUR_BASELINE ((struct rgba){0x9C, 0x84, 0x74, 255})
#define COLOUR_LABEL ((struct rgba){0xD0, 0xDA, 0xE4, 255})

static inline struct image_shape canvas_shape(int64_t width, int64_t height,
                                              enum pixel_layout layout)
{
    return (struct image_shape){(uint32_t)clamp_int(width, 1, INT32_MAX),
                                (uint32_t)clamp_int(height, 1, INT32_MAX), layout, 0};
}

static inline struct rect canvas_whole(const struct image *canvas)
{
    return (struct rect){0, 0, (int)canvas->shape.width, (int)canvas->shape.height};
}

struct rgba canvas_blend(struct rgba top, struct rgba bottom);

void canvas_fill(struct image *canvas, struct rect box, struct rgba colour);

/* Where a glyph's top left pixel goes, how much it is enlarged, and what it may cover. */
struct placement {
    int x, y, scale;
    struct rect clip;
};

/* Lays the glyph over what is there. */
bool canvas_draw_glyph(struct image *canvas, struct glyph_reader *reader, const struct glyph *glyph,
                       struct placement placement, const struct ink_style *ink);
