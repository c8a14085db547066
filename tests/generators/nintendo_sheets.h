/* The pixel data of a Nintendo font. */
#pragma once

#include "generators/fonts.h"

struct nintendo_sheets {
    int cell_width, cell_height;
    int columns, rows, count;
    int64_t sheet_size; /* or the size of a DS cell */
    struct blob *data;
};

struct nintendo_sheets write_nintendo_sheets(const struct face *face,
                                             const struct nintendo_style *style);
