/* Splits data into literals and matches, for all LZ packers. */
#pragma once

#include "codecs/lz.h"
#include "codecs/packers/pack.h"

/* What a scheme can express, and at what price. */
struct lz_scheme {
    size_t nearest;
    size_t farthest; /* a power of two */
    size_t longest;
    int literal_bits;
    int (*match_bits)(struct lz_match match); /* 0 if it cannot be written */
};

/* Literals, and then a match. Only the last step has a match of length 0. */
struct lz_step {
    const uint8_t *literals;
    size_t literal_count;
    struct lz_match match;
};

/* Hands each step of the pack's input to `write`. */
bool lz_split(const struct pack *pack, const struct lz_scheme *scheme,
              void (*write)(void *writer, struct lz_step step), void *writer);
