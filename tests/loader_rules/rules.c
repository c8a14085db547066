#include "loader_rules/rules.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_RULES = 64,
    DEEPEST = 32
};

static struct rules registered[MOST_RULES];
static size_t registered_count;

void rules_register(const struct rules *rules)
{
    if (registered_count == MOST_RULES)
        abort();
    registered[registered_count++] = *rules;
}

static const struct rules *find_rules(const struct subject *file, bool is_weak)
{
    /* A read past the end is no fault while the format is still in question. */
    struct verdict ignored = {0};
    struct subject trial = {file->bytes, file->size, .verdict = &ignored};
    for (size_t i = 0; i < registered_count; i++)
        if (registered[i].is_weak == is_weak && registered[i].claims(&trial))
            return &registered[i];
    return NULL;
}

void rules_check_inner(const struct subject *outer, const uint8_t *bytes, size_t size)
{
    struct subject file = {bytes, size, .depth = outer->depth + 1, .verdict = outer->verdict};
    const struct rules *rules = find_rules(&file, false);
    if (!rules)
        rules = find_rules(&file, true);
    if (rules && demand(&file, file.depth < DEEPEST, "archives nest without end")) {
        file.verdict->files++;
        rules->check(&file);
    }
}

struct verdict rules_check(const uint8_t *bytes, size_t size)
{
    struct verdict verdict = {0};
    rules_check_inner(&(struct subject){.verdict = &verdict}, bytes, size);
    return verdict;
}

struct verdict rules_compare(const char *name, const uint8_t *original, size_t original_size,
                             const uint8_t *bytes, size_t size)
{
    struct verdict verdict = {0};
    struct subject old = {original, original_size, .name = name,
                          .verdict = &(struct verdict){.fonts = 0}};
    struct subject file = {bytes, size, .name = name, .verdict = &verdict};
    const struct rules *rules = find_rules(&old, false);
    if (rules && rules->compare)
        rules->compare(&old, &file);
    verdict.fonts = 0;
    return verdict;
}

bool demand(const struct subject *file, bool holds, const char *rule, ...)
{
    if (!holds && !file->verdict->fault[0]) {
        va_list arguments;
        va_start(arguments, rule);
        vsnprintf(file->verdict->fault, sizeof file->verdict->fault, rule, arguments);
        va_end(arguments);
    }
    return holds;
}

bool holds_range(const struct subject *file, uint64_t offset, uint64_t size)
{
    return offset <= file->size && size <= file->size - offset;
}

bool holds_tag(const struct subject *file, uint64_t offset, const char *tag)
{
    return holds_range(file, offset, strlen(tag)) &&
           memcmp(file->bytes + offset, tag, strlen(tag)) == 0;
}

uint64_t field_at(const struct subject *file, uint64_t offset, unsigned size)
{
    if (!demand(file, holds_range(file, offset, size), "a field at %ju lies outside the file",
                (uintmax_t)offset))
        return 0;
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | file->bytes[offset + (file->big_endian ? i : size - 1 - i)];
    return value;
}
