/*
 * Retro's games keep a font and its texture in every PAK that needs them, and take whichever copy
 * is nearest to hand. So a change to one is a change to all.
 */
#pragma once

#include "tree/origin.h"

bool may_have_copies(const struct origin *file);

/* Whether `archive` is another one of the same game, and of the same kind as the member's. */
bool may_hold_copy(const struct origin *archive, const struct origin *member);

enum copy_state {
    COPY_ABSENT,
    COPY_SAME,
    COPY_DIFFERENT
};

/*
 * Looks in `archive` for a member with the name of `original`, and compares their content. An
 * `original` without a node gives COPY_ABSENT. The caller releases `copy`.
 */
enum copy_state find_copy(struct entry archive, struct entry original, struct entry *copy,
                          struct error *error);
