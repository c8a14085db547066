/* What the files of this folder need to know about entries, beyond tree.h. */
#pragma once

#include "tree/node.h"

/* As entry_lookup(), but it finds what `show` hides, and does not identify it. */
bool entry_lookup_unfiltered(struct entry folder, const char *name, struct entry *found,
                             struct error *error);

/* Like entry_is_folder(), it needs the node to be identified. */
bool entry_is_shown(struct entry entry);

/* As listing_next(), but it gives what `show` hides, and does not identify it. */
bool listing_next_unfiltered(struct listing *listing, uint64_t *position, struct listed *listed,
                             struct error *error);
