/* Compares sources of any size, a piece at a time. */
#pragma once

#include "base/source.h"

/* Their sizes must be exact. False if either cannot be read. */
bool source_compare(struct source *a, struct source *b, bool *is_same, struct error *error);
