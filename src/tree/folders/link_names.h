/*
 * The names of the links to fonts: the path with a spaced dash for each slash. A name that is too
 * long keeps its end, and one that occurs again gets ~2, ~3 and so on.
 */
#pragma once

#include "tree/nodes/node.h"

struct link_name {
    struct hash_link in_table;
    const char *name;
    const char *path; /* of the font */
    unsigned repeats;
};

/* It starts zeroed. */
struct link_names {
    struct arena arena;
    struct hash_table table;
    uint64_t seed;
    size_t longest;
    struct link_name *links;
    size_t count;
};

/* Searches all of SOURCE. Names take at most `longest` bytes. Free them whatever the outcome. */
bool link_names_search(struct link_names *names, struct tree *tree, size_t longest,
                       struct error *error);
void link_names_free(struct link_names *names);

/* A font that a name stands for. It starts zeroed; free the path and release the node. */
struct linked_font {
    struct buffer path;
    struct node *node; /* set only if resolving the name came across it */
};

/* Fails with ENOENT if no font has this name. It searches only if it must. */
bool link_name_resolve(struct tree *tree, const char *name, size_t longest,
                       struct linked_font *font, struct error *error);
