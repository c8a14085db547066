/* The root of the tree: whatever SOURCE is now, with `_fonts` added. */
#pragma once

#include "tree/node.h"

#define FONT_LINKS_NAME "_fonts"

struct root {
    struct entry folder;
    const char *only_name; /* if SOURCE is a plain file: all that is shown of its folder */
    bool has_font_links;
};

/* The caller releases the folder. */
bool root_resolve(struct tree *tree, struct root *root, struct error *error);

bool root_lookup(struct tree *tree, const char *name, struct entry *found, struct error *error);
void root_stat(struct tree *tree, struct stat *status);

/* What a real `_fonts` is called instead: the first free of `_fonts~2`, `_fonts~3`, ... */
void root_append_displaced_name(const struct root *root, struct buffer *out);
