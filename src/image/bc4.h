/* A block of one channel: two end levels, then a choice among eight levels for each pixel. */
#pragma once

#include "image/texel.h"

enum {
    BC4_LEVELS = 8
};

static inline void bc4_levels(int first, int second, uint8_t levels[static BC4_LEVELS])
{
    levels[0] = (uint8_t)first;
    levels[1] = (uint8_t)second;
    if (first > second) {
        for (int i = 2; i < 8; i++)
            levels[i] = (uint8_t)(((8 - i) * first + (i - 1) * second) / 7);
    } else {
        for (int i = 2; i < 6; i++)
            levels[i] = (uint8_t)(((6 - i) * first + (i - 1) * second) / 5);
        levels[6] = 0;
        levels[7] = 255;
    }
}

/* Encodes the pixels' alpha. 0 and 255 stay exact, to avoid specks and holes. */
void bc4_encode(uint8_t *data, size_t n, const struct rgba *pixels, unsigned kept);
