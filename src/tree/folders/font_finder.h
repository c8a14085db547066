/*
 * The search behind `_fonts`. It remembers what each version of each real file held, so searching
 * again costs one stat per file.
 */
#pragma once

#include "tree/nodes/node.h"

struct font_finder {
    struct hash_table memos;
    struct list all_memos;
};

bool font_finder_init(struct font_finder *finder);
void font_finder_destroy(struct font_finder *finder);

/* Appends the path of every font, each with a NUL after it. For one thread at a time. */
bool font_finder_run(struct font_finder *finder, struct tree *tree, struct buffer *paths,
                     struct error *error);
