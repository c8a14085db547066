/* Zips, and the forms in which a plain disc is kept. */
#pragma once

#include "generators/archives.h"

enum zip_style {
    ZIP_STORED = 0,
    ZIP_DEFLATED = 1,
    ZIP_64 = 2,
};

/* Names are stored as they are, without the UTF-8 flag. */
struct blob *write_zip(unsigned style, const struct file *files);

/* A stride of 2336 has no sync bytes and must be mode 2; 2352 and 2448 take either mode. */
struct blob *write_raw_sectors(const struct blob *iso, size_t stride, int mode);

struct blob *write_ciso(const struct blob *disc);
struct blob *write_gcz(const struct blob *disc, size_t block_size);

/* `disc_size` may exceed the blob's; the rest is empty. Every other chunk is stored as runs. */
struct blob *write_rvz(const struct blob *disc, uint64_t disc_size, bool uses_zstd);
