/* What the rules of all archives share. */
#pragma once

#include "loader_rules/rules.h"

static inline bool holds_nintendo_font(const struct subject *file, uint64_t offset, uint64_t size)
{
    return size >= 4 && (holds_tag(file, offset, "FFNT") || holds_tag(file, offset, "CFNT"));
}

/* The member must lie between `from` and `to`, and obey its own format's rules. */
static inline void check_member(const struct subject *file, uint64_t offset, uint64_t size,
                                uint64_t from, uint64_t to)
{
    if (size > 0 &&
        demand(file, offset >= from && offset + size <= to && holds_range(file, offset, size),
               "the member at %ju lies outside the archive's data", (uintmax_t)offset))
        rules_check_inner(file, file->bytes + offset, size);
}

static inline void demand_alignment(const struct subject *file, uint64_t offset, uint64_t size,
                                    unsigned unit)
{
    demand(file, size == 0 || offset % unit == 0, "the member at %ju is not aligned to %u bytes",
           (uintmax_t)offset, unit);
}

static inline bool all_is_well(const struct subject *file)
{
    return file->verdict->fault[0] == '\0';
}
