/*
 * A growing array of any type. It starts zeroed. Running out of memory is sticky, so push freely
 * and check array_ok() once:
 *
 *     ARRAY(uint32_t) codes = {0};
 *     array_push(&codes, 0x41);
 *     array_sort(&codes, compare_codes);
 *     array_free(&codes);
 */
#pragma once

#include <stdlib.h>

#include "base/error.h"

#define ARRAY_FIELDS(type)                                                                         \
    type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    size_t count;                                                                                  \
    size_t capacity;                                                                               \
    bool failed

#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        ARRAY_FIELDS(type);                                                                        \
    }

#define array_push(array, ...)                                                                     \
    do {                                                                                           \
        if ((array)->count == (array)->capacity)                                                   \
            (array)->items =                                                                       \
                array_grow((array)->items, &(array)->capacity, sizeof *(array)->items);            \
        if ((array)->count < (array)->capacity)                                                    \
            (array)->items[(array)->count++] = (__VA_ARGS__);                                      \
        else                                                                                       \
            (array)->failed = true;                                                                \
    } while (0)

#define array_ok(array, error) check_memory(!(array)->failed, error)

#define array_sort(array, compare)                                                                 \
    ((array)->count > 1 ? qsort((array)->items, (array)->count, sizeof *(array)->items, compare)   \
                        : (void)0)

#define array_free(array)                                                                          \
    (free((array)->items), (array)->items = NULL, (array)->count = (array)->capacity = 0,          \
     (void)((array)->failed = false))

/* For array_push(). Without memory it changes nothing, and returns `items`. */
static inline void *array_grow(void *items, size_t *capacity, size_t item_size)
{
    size_t wanted = *capacity ? 2 * *capacity : 8;
    void *grown = reallocarray(items, wanted, item_size);
    if (grown)
        *capacity = wanted;
    return grown ? grown : items;
}
