/* Reads a PNG of any colour type and depth. Gamma and profiles are ignored. */
#pragma once

#include "base/buffer.h"
#include "image/image.h"

struct saved_picture {
    struct image image; /* indexed if the file is, and otherwise RGBA */
    bool can_be_clear;  /* the file has an alpha channel or a transparent colour, used or not */

    /* For a cell cut from a sheet: whether the sheet was flattened, and on which colour. */
    bool is_never_flat;
    bool has_ground;
    struct rgba ground;
};

/* Destroy the image whatever the outcome. Fails if a side is above `longest_side`. */
bool png_read(const struct buffer *bytes, uint32_t longest_side, struct saved_picture *picture,
              struct error *error);

/* Whether two pictures have one size and look the same, whatever their layouts. */
bool pictures_look_alike(const struct image *a, const struct image *b);

/* Whether both are indexed, with palettes of one length, and have the same indices. */
bool pictures_share_indices(const struct image *a, const struct image *b);

/* Whether both are indexed, with palettes of one length that look the same. */
bool palettes_look_alike(const struct image *a, const struct image *b);
