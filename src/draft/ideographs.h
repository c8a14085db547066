/* Ideographs for small pixel fonts. Outlines blot there, so the system's bitmap fonts are used. */
#pragma once

#include "draft/letter.h"
#include "draft/outlines/typefaces.h"

bool wants_bitmap_ideographs(const struct font_measurements *measures);

/* False if no installed bitmap font has the character at about the font's size. */
bool take_bitmap_ideograph(const struct font_measurements *measures, struct face_cache *faces,
                           struct pool *pool, uint32_t character, struct letter *letter);
