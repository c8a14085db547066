/* AngelCode BMFont: what its reader and its writer share. */
#pragma once

#include "formats/bmfont/descriptor.h"
#include "formats/bmfont/page.h"
#include "formats/format.h"

struct sheet_spot;

/* The `sheet_layout` of such a font. */
struct bmfont {
    enum bmfont_form form;
    struct page *pages;
    uint32_t page_count;
    bool is_packed; /* each channel of a page holds glyphs of its own */
    bool is_distance_field;
};

/* `paths` has each page's path as the descriptor gives it, or NULL. */
void bmfont_find_pages(struct parser *parser, struct bmfont *font, const char *const *paths);

/* The sheet of a glyph whose record has this `page` and `chnl`. */
uint32_t bmfont_sheet_of(const struct bmfont *font, uint32_t page, uint32_t channel);

bool bmfont_rebuild(struct font_rebuild *rebuild);

/* Places and draws the spots, and writes the pages that change. Leaves their size in `size`. */
bool bmfont_rebuild_pages(struct font_rebuild *rebuild, struct sheet_spot *spots,
                          struct image_shape *size);
