/* The descriptors of an ISO 9660 disc, which lead to one tree of folders or to two. */
#pragma once

#include "formats/iso/record.h"

enum {
    ISO_DESCRIPTORS = 16 * ISO_SECTOR
};

enum iso_names {
    ISO_NAMES_PLAIN,
    ISO_NAMES_JOLIET,
    ISO_NAMES_ROCK_RIDGE
};

/* The tree that has the best names. */
struct iso_volume {
    uint64_t block_size;
    uint64_t size; /* of the first session, in bytes */
    uint64_t root_at;
    uint64_t root_size;
    enum iso_names names;
    size_t rock_ridge_skip;
    char label[33];
    bool is_empty;
};

bool iso_read_volume(struct reader *in, struct iso_volume *volume);
