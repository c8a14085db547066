#include "base/source.h"

#include <stdlib.h>

#include "base/interrupt.h"
#include "base/limits.h"
#include "base/numbers.h"

#define LOAD_STEP (4 * MIB)

void source_init(struct source *source, const struct source_kind *kind, uint64_t size)
{
    source->kind = kind;
    source->size_trust = SIZE_EXACT;
    source->size = size;
    atomic_init(&source->references, 1);
}

struct source *source_retain(struct source *source)
{
    if (source)
        atomic_fetch_add(&source->references, 1);
    return source;
}

void source_release(struct source *source)
{
    if (source && atomic_fetch_sub(&source->references, 1) == 1)
        source->kind->destroy(source);
}

static bool check_range(const struct source *source, uint64_t offset, uint64_t size,
                        struct error *error)
{
    if (source->size_trust != SIZE_EXACT ||
        (offset <= source->size && size <= source->size - offset))
        return true;
    return fail_damaged(error, offset, "%ju bytes are needed here, but the file ends at %ju",
                        (uintmax_t)size, (uintmax_t)source->size);
}

bool source_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                 struct error *error)
{
    return size == 0 || (check_range(source, offset, size, error) &&
                         source->kind->read(source, offset, bytes, size, error));
}

static bool read_in_steps(struct source *source, uint64_t offset, uint8_t *bytes, size_t size,
                          struct error *error)
{
    for (size_t done = 0; done < size; done += LOAD_STEP) {
        if (done > 0 && !interrupt_check(error))
            return false;
        if (!source_read(source, offset + done, bytes + done, min_u64(LOAD_STEP, size - done),
                         error))
            return false;
    }
    return true;
}

uint8_t *source_load(struct source *source, uint64_t offset, size_t size, struct error *error)
{
    if (size > 0 && !check_range(source, offset, size, error))
        return NULL;
    uint8_t *bytes = malloc(size ? size : 1);
    if (!bytes) {
        fail_memory(error);
    } else if (!read_in_steps(source, offset, bytes, size, error)) {
        free(bytes);
        return NULL;
    }
    return bytes;
}

bool source_find_end(struct source *source, struct source_end *end, struct error *error)
{
    *end = (struct source_end){.size = source->size};
    return source->size_trust == SIZE_EXACT || source->kind->find_end(source, end, error);
}

struct range {
    struct source source;
    struct source *whole;
    uint64_t offset;
};

static bool range_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                       struct error *error)
{
    struct range *range = (struct range *)source;
    return source_read(range->whole, range->offset + offset, bytes, size, error);
}

static void range_destroy(struct source *source)
{
    source_release(((struct range *)source)->whole);
    free(source);
}

struct source *source_range(struct source *whole, uint64_t offset, uint64_t size,
                            struct error *error)
{
    static const struct source_kind kind = {.read = range_read, .destroy = range_destroy};
    struct range *range = allocate(1, sizeof *range, error);
    if (!range)
        return NULL;
    source_init(&range->source, &kind, size);
    range->whole = source_retain(whole);
    range->offset = offset;
    return &range->source;
}

struct source *source_intact_part(struct source *source, struct source_end *end,
                                  struct error *error)
{
    if (!source_find_end(source, end, error))
        return NULL;
    return source->size_trust == SIZE_EXACT ? source_retain(source)
                                            : source_range(source, 0, end->size, error);
}
