/* A disc layer turns an image file into a plain disc, of which only what is read is unpacked. */
#pragma once

#include "base/cache.h"
#include "base/limits.h"
#include "base/reader.h"

#define LIMIT_DISC_BYTES (16384 * MIB)
#define LIMIT_DISC_BLOCK_BYTES (32 * MIB)

struct disc_layer {
    const char *name;
    bool (*probe)(struct reader *in);
    /* The disc, with an exact size. NULL if it cannot be opened, with the cause in `in->error`. */
    struct source *(*open)(struct reader *in, struct cache *cache);
};

extern const struct disc_layer disc_ciso;
extern const struct disc_layer disc_gcz;
extern const struct disc_layer disc_raw_sectors;
extern const struct disc_layer disc_rvz;

/* Fails if a header states a disc or blocks beyond the limits, or blocks of no size. */
bool disc_check_sizes(uint64_t disc_size, uint64_t block_size, struct error *error);
