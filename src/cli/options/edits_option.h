/* What `--edits` does before any font is shown. */
#pragma once

#include "tree/tree.h"

/*
 * Finds the folder in EDITS that stands for SOURCE, and warns of paths in it that match nothing.
 * The tree shows everything, and no edits. Gives an absolute path that the caller frees, or reports
 * why not.
 */
char *edits_option_prepare(struct tree *tree, const char *source, const char *edits);
