/*
 * PNG files, written through libpng. The pixel stream is framed here: zlib promises no size even
 * at level 0, and a mount must know each size before it has the pixels.
 */
#pragma once

#include "base/buffer.h"
#include "image/fixed_size_deflate.h"

/* For one thread at a time. */
struct png_compressor *png_compressor_create(bool is_thorough);
void png_compressor_destroy(struct png_compressor *compressor);

uint64_t png_stored_size(const struct image_shape *shape);

/*
 * Without a compressor, it appends exactly png_stored_size() bytes. An indexed picture without
 * colours is written as grey.
 */
bool png_append(struct buffer *out, const struct image *image, struct png_compressor *compressor,
                struct error *error);

/* For a picture that was painted in these areas. It is small, and never larger than if stored. */
bool png_tiled_size(const struct image_shape *shape, struct tiled_areas tiled_areas, uint64_t *size,
                    struct error *error);
bool png_append_tiled(struct buffer *out, const struct image *image, struct tiled_areas tiled_areas,
                      struct error *error);

/* Makes a tEXt chunk, and puts such chunks into the one PNG that `file` holds. */
void png_append_text_chunk(struct buffer *chunks, const char *key, const char *value);
void png_insert_chunks(struct buffer *file, const struct buffer *chunks);

/* The pixel layout of a valid PNG file, as png_append() would need it to write the same type. */
enum pixel_layout png_layout_of(const struct buffer *file);
