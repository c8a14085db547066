/* The picture files that a BMFont's glyphs lie in: PNG, TGA and DDS. */
#pragma once

#include "base/messages.h"
#include "base/reader.h"
#include "image/texture.h"

enum page_kind {
    PAGE_MISSING,
    PAGE_PNG,
    PAGE_TGA,
    PAGE_DDS
};

/* Fields of the headers that both the reader and the writer need. */
enum {
    PNG_FIRST_CHUNK = 8,
    TGA_TYPE = 2,
    TGA_WIDTH = 12,
    TGA_RUN_LENGTH = 8, /* a bit of the type */
    DDS_FLAGS = 8,
    DDS_HEIGHT = 12,
    DDS_LEVELS = 28
};

struct page {
    const char *name;
    struct source *source;
    enum page_kind kind;
    struct texture texture; /* for a PNG, how its pixels are written */
    uint64_t texels_at;
    bool is_run_length;
    bool changes_type; /* a PNG with a palette, a colour key or 16 bits */
    uint32_t level_count;
};

/* Reads the header of a page whose first two fields are set. It decodes nothing. */
bool page_open(struct page *page, struct error *error);

/* One grey channel, which says how much of each pixel is covered. */
static inline bool page_is_coverage(const struct page *page)
{
    return page->texture.format == &texel_alpha8;
}

/* Fills the corner of a fresh picture that is at least as large. */
bool page_decode(const struct page *page, struct image *image, struct error *error);

/* Appends a file of the page's kind that shows `image`, whatever its size. */
bool page_write(const struct page *page, const struct image *image, struct buffer *out,
                struct messages *warnings, struct error *error);
