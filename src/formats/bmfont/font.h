/* AngelCode BMFont: what its reader and its writer share. */
#pragma once

#include "formats/bmfont/atlas.h"
#include "formats/bmfont/descriptor.h"
#include "formats/bmfont/page.h"
#include "formats/format.h"

struct sheet_spot;

/* The `sheet_layout` of such a font. */
struct bmfont {
    enum bmfont_form form;
    struct page *pages;
    uint32_t page_count;
    bool is_packed;   /* each channel of a page holds glyphs of its own */
    int stated_width; /* of a page: `scaleW` */
    int stated_height;
};

/* `paths` has each page's path as the descriptor gives it, or NULL. */
void bmfont_find_pages(struct parser *parser, struct bmfont *font, const char *const *paths);

/* What a page's file may be called. */
struct page_names {
    const char *named; /* the last part of the stated path */
    const char *descriptor;
    uint32_t number;
    bool is_only_page;
};

bool is_picture_name(const char *name);

/*
 * Looks for the page's file, and sets the page's name, source and companion, and `names->named`.
 * `path` is overwritten. It is relative to the descriptor if `beside` is 0, and otherwise to
 * companion number `beside - 1`.
 */
void page_file_find(struct parser *parser, char *path, struct page_names *names, uint32_t beside,
                    struct page *page);

/*
 * Looks for the page in an atlas, and if it is there makes `page` that region. On entry, `page` is
 * the page's own picture file, if one was found.
 */
bool bmfont_find_region(struct parser *parser, struct page_names names, struct page *page);

/* The sheet of a glyph whose record has this `page` and `chnl`. */
uint32_t bmfont_sheet_of(const struct bmfont *font, uint32_t page, uint32_t channel);

bool bmfont_rebuild(struct font_rebuild *rebuild);

/* Writes the atlas and its picture, with `image` for the page. */
bool bmfont_rebuild_region(struct font_rebuild *rebuild, const struct page *page,
                           const struct sheet_spot *spots, const struct image *image);

/* A texture's new width or height, at least `needed`. A power of two stays one, for some games. */
uint32_t grow_side(uint32_t old, int needed);

/* Places and draws the spots, and writes the pages that change. Leaves their size in `size`. */
bool bmfont_rebuild_pages(struct font_rebuild *rebuild, struct sheet_spot *spots,
                          struct image_shape *size);
