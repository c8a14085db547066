/* Raw deflate data of any size, read at any offset without being held whole. */
#pragma once

#include "base/cache.h"
#include "formats/zip/checked.h"

#define LIMIT_CHECKPOINTS 256

/*
 * `stored` inflates to `size` bytes with this CRC-32. Reading the last of them fails if it does
 * not. Up to LIMIT_CHECKED_BYTES the size counts as claimed, so that all is checked before it is
 * parsed.
 */
struct source *inflated_open(struct source *stored, uint64_t size, uint32_t crc,
                             struct cache *cache, struct error *error);
