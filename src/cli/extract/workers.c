/* Threads that write files, a batch at a time, while the caller walks the tree. */
#include "cli/extract/output.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/limits.h"
#include "image/png_write.h"

/* Each waiting batch keeps a folder open, so the queue is short. */
enum {
    BATCH_SIZE = 32,
    QUEUE_SIZE = 16,
    MOST_THREADS = 64
};

struct file_batch {
    struct output_folder *folder;
    size_t count;
    struct entry entries[BATCH_SIZE];
    char names[BATCH_SIZE][LIMIT_NAME_BYTES + 1];
};

struct worker {
    struct workers *team;
    pthread_t thread;
    struct output_writer writer;
};

struct workers {
    pthread_mutex_t lock;
    pthread_cond_t has_room;
    pthread_cond_t has_work;
    struct file_batch queue[QUEUE_SIZE];
    size_t taken;
    size_t added;
    bool is_closed;
    struct file_batch filling;
    size_t count;
    struct worker members[MOST_THREADS];
};

static bool take_batch(struct workers *team, struct file_batch *batch)
{
    pthread_mutex_lock(&team->lock);
    while (team->taken == team->added && !team->is_closed)
        pthread_cond_wait(&team->has_work, &team->lock);
    bool has_one = team->taken < team->added;
    if (has_one)
        *batch = team->queue[team->taken++ % QUEUE_SIZE];
    if (team->added - team->taken <= QUEUE_SIZE / 2)
        pthread_cond_signal(&team->has_room);
    pthread_mutex_unlock(&team->lock);
    return has_one;
}

static void *work(void *context)
{
    struct worker *worker = context;
    for (struct file_batch batch; take_batch(worker->team, &batch);) {
        for (size_t i = 0; i < batch.count; i++) {
            if (!worker->writer.output->progress.is_stopped)
                output_write(&worker->writer, batch.folder, batch.names[i], batch.entries[i]);
            entry_release(batch.entries[i]);
        }
        output_release(batch.folder);
        if (worker->writer.bytes.capacity > 4 * MIB)
            buffer_free(&worker->writer.bytes);
    }
    return NULL;
}

static size_t core_count(void)
{
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0
               ? (size_t)clamp_int(CPU_COUNT(&cores), 1, MOST_THREADS)
               : 1;
}

struct workers *workers_start(struct output *output, struct error *error)
{
    struct workers *team = allocate(1, sizeof *team, error);
    if (!team)
        return NULL;
    pthread_mutex_init(&team->lock, NULL);
    pthread_cond_init(&team->has_room, NULL);
    pthread_cond_init(&team->has_work, NULL);
    for (size_t wanted = core_count(); team->count < wanted; team->count++) {
        struct worker *worker = &team->members[team->count];
        *worker = (struct worker){team, .writer = {output, png_compressor_create(true)}};
        if (!worker->writer.compressor ||
            pthread_create(&worker->thread, NULL, work, worker) != 0) {
            png_compressor_destroy(worker->writer.compressor);
            break;
        }
    }
    if (team->count > 0)
        return team;
    workers_finish(team);
    fail_memory(error);
    return NULL;
}

static void submit(struct workers *team)
{
    if (team->filling.count == 0)
        return;
    pthread_mutex_lock(&team->lock);
    while (team->added - team->taken == QUEUE_SIZE)
        pthread_cond_wait(&team->has_room, &team->lock);
    team->queue[team->added++ % QUEUE_SIZE] = team->filling;
    pthread_cond_signal(&team->has_work);
    pthread_mutex_unlock(&team->lock);
    team->filling.count = 0;
}

void workers_add(struct workers *workers, struct output_folder *folder, const char *name,
                 struct entry entry)
{
    struct file_batch *batch = &workers->filling;
    if (batch->count == BATCH_SIZE || batch->folder != folder)
        submit(workers);
    if (batch->count == 0) {
        batch->folder = folder;
        folder->references++;
    }
    snprintf(batch->names[batch->count], sizeof batch->names[0], "%s", name);
    batch->entries[batch->count++] = entry;
}

void workers_finish(struct workers *workers)
{
    submit(workers);
    pthread_mutex_lock(&workers->lock);
    workers->is_closed = true;
    pthread_cond_broadcast(&workers->has_work);
    pthread_mutex_unlock(&workers->lock);
    for (struct worker *worker = workers->members; worker < workers->members + workers->count;
         worker++) {
        pthread_join(worker->thread, NULL);
        png_compressor_destroy(worker->writer.compressor);
        buffer_free(&worker->writer.bytes);
    }
    pthread_cond_destroy(&workers->has_work);
    pthread_cond_destroy(&workers->has_room);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}
