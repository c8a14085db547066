/* The other files that hold a font's pixels: a Retro font's texture, or the pages of a BMFont. */
#pragma once

#include "base/array.h"
#include "base/limits.h"
#include "base/source.h"

struct companion {
    struct source *source; /* held; NULL if the file was not found */
    char name[LIMIT_NAME_BYTES + 1];
};

/* In the order in which the format has asked for them. */
struct companions {
    ARRAY_FIELDS(struct companion);
};

/* Takes a reference of its own to the source. */
bool companions_add(struct companions *list, struct companion companion, struct error *error);
bool companions_copy(struct companions *to, const struct companions *from, struct error *error);
void companions_free(struct companions *list);

/* The bytes of them all. */
uint64_t companions_size(const struct companions *list);
