#include "base/perishable.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

struct perishable {
    struct source source;
    pthread_mutex_t lock;
    struct source *inner; /* NULL once it has ended */
};

static bool read_inner(struct source *source, uint64_t offset, void *bytes, size_t size,
                       struct error *error)
{
    struct perishable *self = (struct perishable *)source;
    pthread_mutex_lock(&self->lock);
    struct source *inner = source_retain(self->inner);
    pthread_mutex_unlock(&self->lock);
    bool ok = inner ? source_read(inner, offset, bytes, size, error) : fail_errno(error, ESTALE);
    source_release(inner);
    return ok;
}

static void destroy(struct source *source)
{
    perishable_end(source);
    pthread_mutex_destroy(&((struct perishable *)source)->lock);
    free(source);
}

struct source *perishable_create(struct source *inner, struct error *error)
{
    static const struct source_kind kind = {.read = read_inner, .destroy = destroy};
    struct perishable *self = allocate(1, sizeof *self, error);
    if (!self) {
        source_release(inner);
        return NULL;
    }
    source_init(&self->source, &kind, inner->size);
    pthread_mutex_init(&self->lock, NULL);
    self->inner = inner;
    return &self->source;
}

void perishable_end(struct source *perishable)
{
    struct perishable *self = (struct perishable *)perishable;
    pthread_mutex_lock(&self->lock);
    struct source *inner = self->inner;
    self->inner = NULL;
    pthread_mutex_unlock(&self->lock);
    source_release(inner);
}
