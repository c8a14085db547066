/* Reads a bitmap font through one of FreeType's drivers. */
#pragma once

#include "formats/format.h"

struct freetype_job {
    const char *driver;
    /* Optional: rewrites what other loaders forgive and FreeType does not. */
    bool (*mend)(struct buffer *file, struct error *error);
    bool has_no_width[UINT8_MAX + 1]; /* by code; FreeType fails on such a glyph of a FON */
};

void freetype_parse(struct parser *parser, const struct freetype_job *job);
