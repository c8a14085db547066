/*
 * A lagged Fibonacci generator, which starts anew in each 32 KiB of the disc.
 * The layout is in docs/layouts/images.md.
 */
#include "codecs/discs/disc.h"

#include "base/numbers.h"

enum {
    WORDS = 521,
    SHORT_LAG = 32,
    STATE_BYTES = 4 * WORDS,
    SEED_WORDS = RVZ_SEED_BYTES / 4,
    FIRST_STIRS = 4,
    PERIOD = 0x8000
};

static void stir(uint32_t words[static WORDS])
{
    for (size_t i = 0; i < SHORT_LAG; i++)
        words[i] ^= words[i + WORDS - SHORT_LAG];
    for (size_t i = SHORT_LAG; i < WORDS; i++)
        words[i] ^= words[i - SHORT_LAG];
}

void rvz_make_filler(const uint8_t seed[static RVZ_SEED_BYTES], uint64_t disc_offset, uint8_t *out,
                     size_t size)
{
    static const unsigned shifts[] = {24, 18, 8, 0};
    uint32_t words[WORDS];
    for (size_t i = 0; i < SEED_WORDS; i++)
        words[i] = load_u32be(seed + 4 * i);
    for (size_t i = SEED_WORDS; i < WORDS; i++)
        words[i] = words[i - 17] << 23 ^ words[i - 16] >> 9 ^ words[i - 1];
    size_t skipped = disc_offset % PERIOD;
    for (size_t i = 0; i < FIRST_STIRS + skipped / STATE_BYTES; i++)
        stir(words);
    size_t at = skipped % STATE_BYTES;
    for (size_t i = 0; i < size; i++, at++) {
        if (at == STATE_BYTES) {
            stir(words);
            at = 0;
        }
        out[i] = (uint8_t)(words[at / 4] >> shifts[at % 4]);
    }
}
