/*
 * Checks a file against what the games' loaders demand, which is more than glyphfs's readers do.
 * Nothing in this folder uses the product's code or the test writers'. Each file registers its
 * rules: RULES(name, claims, check).
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct verdict {
    char fault[300]; /* the first broken rule, or empty */
    unsigned fonts;  /* how many were checked, at any depth */
    unsigned files;  /* how many files some rules claimed, fonts included */
};

struct subject {
    const uint8_t *bytes;
    size_t size;
    bool big_endian;
    unsigned depth;
    const char *name; /* known only to `compare` */
    struct verdict *verdict;
};

struct rules {
    const char *name;
    bool (*claims)(const struct subject *file);
    void (*check)(struct subject *file);
    /* Optional: the rules for a rebuilt file that depend on its original or on its name. */
    void (*compare)(struct subject *original, struct subject *file);
    bool is_weak; /* it has no signature, so it is asked last */
};

void rules_register(const struct rules *rules);

#define RULES(id, ...)                                                                             \
    __attribute__((constructor)) static void register_##id(void)                                   \
    {                                                                                              \
        static const struct rules rules = {#id, __VA_ARGS__};                                      \
        rules_register(&rules);                                                                    \
    }

struct verdict rules_check(const uint8_t *bytes, size_t size);

/* Checks what a rebuild of the outermost file must keep. The verdict counts nothing. */
struct verdict rules_compare(const char *name, const uint8_t *original, size_t original_size,
                             const uint8_t *bytes, size_t size);

/* Checks a member of `outer`, or its unpacked content. */
void rules_check_inner(const struct subject *outer, const uint8_t *bytes, size_t size);

/* Records the rule as broken unless it holds, and returns whether it does. */
bool demand(const struct subject *file, bool holds, const char *rule, ...)
    __attribute__((format(printf, 3, 4)));

bool holds_range(const struct subject *file, uint64_t offset, uint64_t size);
bool holds_tag(const struct subject *file, uint64_t offset, const char *tag);

/* An unsigned field in the file's byte order. Past the end it is 0, and breaks a rule. */
uint64_t field_at(const struct subject *file, uint64_t offset, unsigned size);
