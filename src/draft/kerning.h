/* Gives each draft the kerning of its base letter. */
#pragma once

#include "draft/batch.h"

/* Sets the batch's `pairs` and `has_new_pairs`. The old pairs of a redrawn code are left out. */
bool kerning_inherit(struct batch *batch);
