/* Gets at a font's pixels. Sheets are decoded through the cache, each once. */
#pragma once

#include "base/cache.h"
#include "model/document.h"

/* Neighbouring codes often alternate between a few sheets, which a small cache would evict. */
enum {
    PINNED_SHEETS = 4
};

/* The first three fields are the caller's. It keeps some sheets pinned until it is closed. */
struct glyph_reader {
    const struct document *document;
    struct cache_owner *cache;
    struct error *error;
    struct cache_entry *sheets[PINNED_SHEETS];
    uint32_t numbers[PINNED_SHEETS];
    uint32_t wanted;
};

struct image_shape glyph_shape(const struct font *font, const struct glyph *glyph);
struct image_shape sheet_shape(const struct font *font);

/* The decoded sheet, valid until the reader's next use, or NULL. */
const struct image *glyph_reader_sheet(struct glyph_reader *reader, uint32_t number);

/* Fills a fresh image of the glyph's shape. */
bool glyph_reader_fill(struct glyph_reader *reader, const struct glyph *glyph, struct image *image);

/* Creates and fills an image, which the caller destroys even after a failure. */
bool glyph_reader_load(struct glyph_reader *reader, const struct glyph *glyph, struct image *image);
void glyph_reader_close(struct glyph_reader *reader);
