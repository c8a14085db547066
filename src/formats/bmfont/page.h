/* The picture files that a BMFont's glyphs lie in: PNG, TGA, DDS and PCX. */
#pragma once

#include "base/messages.h"
#include "base/reader.h"
#include "image/texture.h"

enum page_kind {
    PAGE_MISSING,
    PAGE_PNG,
    PAGE_TGA,
    PAGE_DDS,
    PAGE_PCX
};

/* Fields of the headers that both the reader and the writer need. */
enum {
    PNG_FIRST_CHUNK = 8,
    TGA_HEADER = 18,
    TGA_TYPE = 2,
    TGA_COLOUR = 2, /* a type */
    TGA_BITS = 16,
    TGA_FLAGS = 17,
    TGA_TOP_FIRST = 0x20,
    TGA_WIDTH = 12,
    TGA_RUN_LENGTH = 8, /* a bit of the type */
    PCX_HEADER = 128,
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
    bool changes_type; /* it has a palette, a colour key or 16 bits, and is written without */
    uint32_t level_count;

    /* The size that the descriptor's places refer to. Only in an atlas is it not the texture's. */
    uint32_t width;
    uint32_t height;
    uint32_t companion;          /* the number of its file */
    const struct region *region; /* if the page is only a part of that picture */
    const struct page *loose;    /* a copy that lies beside the descriptor as well, or NULL */
};

/* Reads the header of a page whose `name` and `source` are set. It decodes nothing. */
bool page_open(struct page *page, struct error *error);

/* One grey channel, which says how much of each pixel is covered. */
static inline bool page_is_coverage(const struct page *page)
{
    return page->texture.format == &texel_alpha8;
}

/* Decodes the page's file into the top left of `image`, which is fresh and at least as large. */
bool page_decode(const struct page *page, struct image *image, struct error *error);

void tga_open(struct reader *in, struct page *page);

/* Appends the texels of `file`, in the format of the page's texture. False if it is cut short. */
bool tga_unpack(const struct page *page, const struct buffer *file, struct buffer *texels);
bool pcx_starts(struct reader *in);
void pcx_open(struct reader *in, struct page *page);

/* As tga_unpack(). */
bool pcx_unpack(const struct page *page, const struct buffer *file, struct buffer *texels);
/* `file` holds the old header, and gets the new rows. */
void pcx_pack(struct texture texture, const struct buffer *texels, struct buffer *file);

/* Appends a file of the page's kind that shows `image`, whatever its size. */
bool page_write(const struct page *page, const struct image *image, struct buffer *out,
                struct messages *warnings, struct error *error);
