/* Makes shapes taller, shorter, wider or narrower. */
#pragma once

#include "image/shape.h"

/* Stretches `from` of the shape onto `to`, and the rest with it. The result is smoothed. */
struct shape resize_smoothly(struct shape shape, struct box from, struct box to);

/*
 * Gives the solid ink a new height, and leaves its foot where it is. A small or crisp shape loses
 * or repeats its least telling rows, as a pixel artist would do it, so that strokes stay whole.
 */
struct shape resize_height(struct shape shape, int height, bool is_crisp);

/* Whether some row only repeats the one above it. */
bool resize_has_spare_row(struct shape shape);

/* As resize_height(), for columns. The left edge stays. */
struct shape resize_width(struct shape shape, int width, bool is_crisp);
