/* The noise that fills a GameCube disc between its files, which RVZ stores as a seed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum {
    RVZ_SEED_BYTES = 17 * 4
};

void rvz_make_filler(const uint8_t seed[static RVZ_SEED_BYTES], uint64_t disc_offset, uint8_t *out,
                     size_t size);
