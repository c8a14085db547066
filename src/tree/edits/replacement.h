/* With --edits, a plain file in EDITS takes the place of a member or a real file. */
#pragma once

#include "tree/nodes/node.h"

/* Takes over `node`, and returns it, or the node of the plain file that replaces it, or NULL. */
struct node *edits_replace(struct node *node, struct error *error);
