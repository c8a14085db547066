/* Compares sources of any size, a piece at a time. Their sizes must be exact. */
#pragma once

#include "base/source.h"

/* These fail if a source cannot be read. */
bool source_compare(struct source *a, struct source *b, bool *is_same, struct error *error);

/* The same for `size` bytes, which both have at their offsets. */
bool source_compare_ranges(struct source *a, uint64_t a_offset, struct source *b, uint64_t b_offset,
                           uint64_t size, bool *is_same, struct error *error);

/* A member of an archive may end in padding, and is the same without it. */
bool source_compare_unpadded(struct source *a, struct source *b, bool *is_same,
                             struct error *error);
