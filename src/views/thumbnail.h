/* Small, opaque stand-ins for pictures that a file manager would show badly by itself. */
#pragma once

#include "views/view.h"

/* The sizes of the freedesktop.org standard, from 128 pixels up. Each is twice the one before. */
enum {
    THUMBNAIL_SIZES = 4
};

/* The index of a thumbnail's request: its picture's index, and one of the THUMBNAIL_SIZES. */
static inline uint32_t thumbnail_index(uint32_t picture, unsigned size)
{
    return picture * THUMBNAIL_SIZES + size;
}

static inline int thumbnail_side(const struct view_request *request)
{
    return 128 << request->index % THUMBNAIL_SIZES;
}

/* A few large letters on a square, which is as near the thumbnail's size as whole pixels allow. */

extern const struct view view_specimen_card;
