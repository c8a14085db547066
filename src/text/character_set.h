/*
 * The characters that some texts will show, and where each is first used. It starts zeroed.
 * Control characters are left out, and a letter is joined with the accents after it.
 *
 *     for (const struct character_use *use = NULL; (use = character_set_next(&set, use));)
 */
#pragma once

#include "base/unicode.h"

struct character_use {
    uint32_t character;
    uint64_t count;
    uint64_t untranslated_count; /* of those, in originals that stand in for a translation */
    const char *file;
    size_t line;
};

struct character_set {
    struct character_use **blocks; /* of 256 characters, each made when it is first needed */
    size_t count;                  /* of distinct characters */
    bool failed;                   /* memory ran out */
};

/* Adds valid UTF-8 that starts on `line`. `file` must outlive the set. */
void character_set_add(struct character_set *set, const uint8_t *text, size_t size,
                       const char *file, size_t line, bool is_untranslated);

/* Takes out those in the ranges; see text/ranges.h. */
void character_set_remove(struct character_set *set, const char *ranges);

bool character_set_has(const struct character_set *set, uint32_t character);

/* In Unicode order: the first for NULL, and NULL after the last. */
const struct character_use *character_set_next(const struct character_set *set,
                                               const struct character_use *previous);
void character_set_free(struct character_set *set);
