/* A disc layer turns an image file into a plain disc, of which only what is read is unpacked. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/cache.h"
#include "base/limits.h"
#include "base/reader.h"
#include "base/source.h"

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

/* Whether `disc` was opened from raw sectors of mode 2. */
bool raw_sectors_have_subheaders(const struct source *disc);

/* Sectors of such a disc with 2336 bytes each, from the subheader on; as many as are present. */
struct source *raw_sectors_open_whole(struct source *disc, uint64_t first, uint64_t count,
                                      struct error *error);

/* The noise that fills a GameCube disc between its files, which RVZ stores as a seed. */
enum {
    RVZ_SEED_BYTES = 17 * 4
};

void rvz_make_filler(const uint8_t seed[static RVZ_SEED_BYTES], uint64_t disc_offset, uint8_t *out,
                     size_t size);
