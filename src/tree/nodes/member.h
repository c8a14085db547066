/* Members of archives as nodes. */
#pragma once

#include "tree/nodes/node.h"

/* The node for an item of kind ITEM_MEMBER in the archive's document. */
struct node *member_lookup(struct node *archive, const struct document *document, uint32_t item,
                           struct error *error);

/* The folder of an archive that has this number in its directory. It is not retained. */
struct entry member_folder(struct node *archive, uint32_t folder);

/* The member of an archive that answers to a name, whatever EDITS says. NULL if there is none. */
struct node *member_find(struct entry folder, const char *name, struct error *error);
