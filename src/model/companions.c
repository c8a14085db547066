#include "model/companions.h"

bool companions_add(struct companions *list, struct companion companion, struct error *error)
{
    size_t count = list->count;
    array_push(list, companion);
    if (list->count > count)
        source_retain(companion.source);
    return array_ok(list, error);
}

bool companions_copy(struct companions *to, const struct companions *from, struct error *error)
{
    for (size_t i = 0; i < from->count; i++)
        companions_add(to, from->items[i], error);
    return array_ok(to, error);
}

void companions_free(struct companions *list)
{
    for (size_t i = 0; i < list->count; i++)
        source_release(list->items[i].source);
    array_free(list);
}

uint64_t companions_size(const struct companions *list)
{
    uint64_t size = 0;
    for (size_t i = 0; i < list->count; i++)
        size += list->items[i].source ? list->items[i].source->size : 0;
    return size;
}
