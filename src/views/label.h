/* Captions, in a built-in ASCII font. */
#pragma once

#include "views/canvas.h"

enum {
    LABEL_ADVANCE = 6,
    LABEL_HEIGHT = 8
};

/* Any other character is drawn as a box. */
void label_draw(struct image *canvas, int x, int y, int scale, const char *text,
                struct rgba colour);
int label_width(const char *text, int scale);
