/* Puts files into a font's folder in EDITS so that they survive a crash, and never into SOURCE. */
#pragma once

#include "edits/files.h"
#include "tree/nodes/node.h"

/* A font's folder in EDITS, which need not exist yet. */
struct store {
    struct tree *tree;
    struct buffer path;
};

/* Finds the folder that holds the font's edits. Free the store whatever the outcome. */
bool store_find(struct store *store, struct node *font, struct error *error);
void store_free(struct store *store);

/* Opens the font's folder, or `folder` in it. It gives -1 with no error if that is not there. */
int store_open(struct store *store, const char *folder, struct error *error);

/*
 * Writes and removes the overlay's files, in its order. All are on the disk before the first gets
 * its name, so a full disk changes nothing.
 */
bool store_commit(struct store *store, const struct overlay *overlay, struct error *error);

/* Adds a copy of `bytes`, or a removal if that is NULL, in place of any file of that name. */
void overlay_put(struct overlay *overlay, const char *folder, const char *name,
                 const struct buffer *bytes);

/* Adds a copy under a hidden name that tells `why` it is kept, and returns that name. */
const char *overlay_keep(struct overlay *overlay, const char *why, const char *folder,
                         const char *name, const struct buffer *bytes);
void overlay_free(struct overlay *overlay);

#define KEPT_REFUSED ".refused-"
#define KEPT_REPLACED ".replaced-"
