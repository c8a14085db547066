/* A MIX stores only a hash of each name, so names are found by hashing likely ones. */
#pragma once

#include "base/arena.h"

enum mix_hash {
    MIX_HASH_CLASSIC = 1, /* Tiberian Dawn, Red Alert */
    MIX_HASH_CRC = 2,     /* Tiberian Sun, Red Alert 2 */
    MIX_HASH_BOTH = 3,
};

#define MIX_DATABASE_NAME "local mix database.dat"

/* It starts zeroed. Add names, sort once, then find. */
struct mix_names {
    struct arena arena;
    struct mix_name *entries;
    size_t count;
};

uint32_t mix_hash(enum mix_hash hash, const char *name, size_t size);

bool mix_names_add(struct mix_names *names, const char *name, size_t size, enum mix_hash hashes,
                   struct error *error);
void mix_names_sort(struct mix_names *names);

/* The first name that was added with this id, or NULL. `names` may be NULL. */
const char *mix_names_find(const struct mix_names *names, uint32_t id);
void mix_names_free(struct mix_names *names);

/* The games' own fonts and archives. */
const struct mix_names *mix_known_names(void);
