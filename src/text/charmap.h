/*
 * Which character each code stands for, and back: a code page that iconv knows, or a ROM hacker's
 * table file. A code is one byte, or lead byte * 256 + trail byte.
 *
 * A map never changes and is never freed, so any thread may keep it. Asking twice for the same
 * page, or for the same table unchanged, gives the same map.
 */
#pragma once

#include "base/array.h"
#include "base/unicode.h"

#define NO_CODE UINT32_MAX

struct mapping {
    uint32_t code;
    uint32_t character;
};

struct mappings {
    ARRAY_FIELDS(struct mapping);
};

struct charmap;

/* Takes any name that iconv knows, "Unicode" and "Pokemon-4". Fails with EINVAL for another. */
const struct charmap *charmap_named(const char *name, struct error *error);

/* Each code is its character. */
const struct charmap *charmap_unicode(void);

/* Where two codes have one character, the earlier is the one that text is written with. */
const struct charmap *charmap_from_table(const char *name, const struct mapping *mappings,
                                         size_t count, bool has_only_pairs, struct error *error);

/* Whether it is a table with lines such as 0041=A, so that every code takes two bytes in a text. */
bool charmap_has_only_pairs(const struct charmap *map);

/* The page's name or the table's path, as it was given. */
const char *charmap_name(const struct charmap *map);
bool charmap_is_table(const struct charmap *map);
bool charmap_is_single_byte(const struct charmap *map);

/* Equal for maps that say the same, whatever their names. */
uint64_t charmap_hash(const struct charmap *map);

/* These give NO_CHARACTER and NO_CODE for what the map lacks. */
uint32_t charmap_character(const struct charmap *map, uint32_t code);
uint32_t charmap_code(const struct charmap *map, uint32_t character);

/* The single-byte pages that games use, the commoner first. NULL ends the list. */
extern const char *const usual_codepages[];

/* Whether Shift-JIS text can ask for the code. It cannot ask for a lead byte alone. */
bool is_shift_jis_code(uint32_t code);
