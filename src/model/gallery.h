/* The pictures and palettes of an image file. */
#pragma once

#include "image/image.h"
#include "model/directory.h"

struct picture {
    struct image_shape shape;
    const char *details; /* `key: value` lines after the size */
    const void *layout;  /* the format's own, for `decode` */
};

struct colour_list {
    const char *name;
    const struct rgba *colours;
    uint32_t count;
};

struct gallery {
    struct picture *pictures;
    struct colour_list *palettes;
    uint32_t picture_count;
    uint32_t palette_count;
    /* Fills `image`, which has the picture's shape. */
    bool (*decode)(const struct document *document, const void *layout, struct image *image,
                   struct error *error);
};

/* These return the name of the new file, or NULL. A picture of width 0 is a text file alone. */
const char *gallery_add_picture(struct document *document, struct picture picture,
                                struct raw_name name);
const char *gallery_add_palette(struct document *document, struct colour_list palette,
                                struct raw_name name);
