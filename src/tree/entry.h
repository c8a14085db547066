/*
 * One file or folder. A node stands for a real file or a member, and the rest says which of its
 * generated files is meant, so a glyph costs no allocation. An entry holds a reference to its node.
 */
#pragma once

#include <stdint.h>

struct node;

struct entry {
    struct node *node;
    unsigned part; /* 0 for the node itself; see views/parts.h */
    uint32_t index;
};

struct entry entry_retain(struct entry entry);
void entry_release(struct entry entry);
void entry_release_many(struct entry entry, uint64_t count);

struct listed {
    const char *name; /* valid until the listing's next use */
    struct entry entry;
};
