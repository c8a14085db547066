#include "base/host_file.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/stats.h"

enum {
    POOL_SIZE = 32
};

/* Descriptors are the process's, so the pool is too. It holds open files that nobody pins. */
static pthread_mutex_t pool_lock = PTHREAD_MUTEX_INITIALIZER;
static struct list pool = {&pool, &pool};
static unsigned pool_count;

bool host_file_matches(const struct host_file *file, const struct stat *status)
{
    const struct host_stamp *stamp = &file->stamp;
    if (stamp->device != status->st_dev ||
        (file->storage == STORAGE_LOCAL && stamp->inode != status->st_ino))
        return false;
    if (S_ISDIR(stamp->mode))
        return S_ISDIR(status->st_mode);
    return stamp->mode == status->st_mode && stamp->size == status->st_size &&
           compare_times(stamp->modified, status->st_mtim) == 0 &&
           compare_times(stamp->changed, status->st_ctim) == 0;
}

static bool fail_changed(struct error *error)
{
    return fail_system(error, ESTALE, "the source file has changed");
}

static bool check_unchanged(const struct host_file *file, int descriptor, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_errno(error, errno);
    return host_file_matches(file, &status) || fail_changed(error);
}

static int open_in_parent(const struct host_file *file, struct error *error)
{
    int parent = host_file_pin(file->parent, error);
    if (parent < 0)
        return -1;
    /* O_NONBLOCK, in case a FIFO has taken the file's place. */
    int flags = S_ISDIR(file->stamp.mode) ? O_PATH | O_DIRECTORY : O_RDONLY | O_NONBLOCK | O_NOCTTY;
    int descriptor = openat(parent, file->name, flags | O_NOFOLLOW | O_CLOEXEC);
    int code = errno;
    host_file_unpin(file->parent);
    if (descriptor < 0) {
        if (code == ENOENT || code == ELOOP || code == ENOTDIR)
            fail_changed(error);
        else
            fail_errno(error, code);
    } else if (S_ISDIR(file->stamp.mode) && !check_unchanged(file, descriptor, error)) {
        close(descriptor);
        return -1;
    }
    return descriptor;
}

static void leave_pool(struct host_file *file)
{
    if (!list_is_empty(&file->in_pool)) {
        list_remove(&file->in_pool);
        pool_count--;
    }
}

int host_file_pin(struct host_file *file, struct error *error)
{
    int spare = -1;
    pthread_mutex_lock(&pool_lock);
    if (file->descriptor < 0) {
        pthread_mutex_unlock(&pool_lock);
        int opened = open_in_parent(file, error);
        if (opened < 0)
            return -1;
        pthread_mutex_lock(&pool_lock);
        if (file->descriptor < 0)
            file->descriptor = opened;
        else
            spare = opened;
    }
    leave_pool(file);
    file->pins++;
    int descriptor = file->descriptor;
    pthread_mutex_unlock(&pool_lock);
    if (spare >= 0)
        close(spare);
    return descriptor;
}

/* Called with the lock held; returns without it. False if there was nothing to close. */
static bool unlock_and_close_oldest(unsigned keep)
{
    int descriptor = -1;
    if (pool_count > keep) {
        struct host_file *oldest = CONTAINER_OF(pool.next, struct host_file, in_pool);
        leave_pool(oldest);
        descriptor = oldest->descriptor;
        oldest->descriptor = -1;
    }
    pthread_mutex_unlock(&pool_lock);
    if (descriptor >= 0)
        close(descriptor);
    return descriptor >= 0;
}

void host_file_unpin(struct host_file *file)
{
    pthread_mutex_lock(&pool_lock);
    if (--file->pins == 0) {
        list_append(&pool, &file->in_pool);
        pool_count++;
    }
    unlock_and_close_oldest(POOL_SIZE);
}

void host_file_reopen_later(struct host_file *file)
{
    int descriptor = -1;
    pthread_mutex_lock(&pool_lock);
    if (file->pins == 0) {
        leave_pool(file);
        descriptor = file->descriptor;
        file->descriptor = -1;
    }
    pthread_mutex_unlock(&pool_lock);
    if (descriptor >= 0)
        close(descriptor);
}

void host_file_close_idle(void)
{
    do
        pthread_mutex_lock(&pool_lock);
    while (unlock_and_close_oldest(0));
}

static bool read_fully(int descriptor, uint64_t offset, uint8_t *bytes, size_t size,
                       struct error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = pread(descriptor, bytes + done, size - done, (off_t)(offset + done));
        if (count > 0)
            done += (size_t)count;
        else if (count == 0)
            return fail_changed(error);
        else if (errno != EINTR)
            return fail_errno(error, errno);
    }
    stats_add(COUNTER_BYTES_READ, size);
    return true;
}

static bool host_file_read(struct source *source, uint64_t offset, void *bytes, size_t size,
                           struct error *error)
{
    struct host_file *file = (struct host_file *)source;
    int descriptor = host_file_pin(file, error);
    if (descriptor < 0)
        return false;
    /* A writer sets the times before the bytes, so checking afterwards catches every overlap. */
    bool ok = read_fully(descriptor, offset, bytes, size, error) &&
              check_unchanged(file, descriptor, error);
    host_file_unpin(file);
    return ok;
}

static void host_file_destroy(struct source *source)
{
    struct host_file *file = (struct host_file *)source;
    pthread_mutex_lock(&pool_lock);
    leave_pool(file);
    int descriptor = file->descriptor;
    pthread_mutex_unlock(&pool_lock);
    if (descriptor >= 0)
        close(descriptor);
    host_file_release(file->parent);
    free(file);
}

struct host_file *host_file_create(struct host_file *parent, const char *name,
                                   const struct stat *status, enum storage storage,
                                   struct error *error)
{
    static const struct source_kind kind = {.read = host_file_read, .destroy = host_file_destroy};
    size_t name_size = strlen(name) + 1;
    struct host_file *file = malloc(sizeof *file + name_size);
    if (!file) {
        fail_memory(error);
        return NULL;
    }
    source_init(&file->source, &kind, S_ISREG(status->st_mode) ? (uint64_t)status->st_size : 0);
    if (parent)
        source_retain(&parent->source);
    file->parent = parent;
    file->stamp = (struct host_stamp){
        .device = status->st_dev,
        .inode = storage == STORAGE_LOCAL ? status->st_ino : 0,
        .size = status->st_size,
        .modified = status->st_mtim,
        .changed = status->st_ctim,
        .mode = status->st_mode,
    };
    file->storage = storage;
    list_init(&file->in_pool);
    file->descriptor = -1;
    file->pins = 0;
    memcpy(file->name, name, name_size);
    return file;
}

struct host_file *host_file_open_anchor(const char *path, struct error *error)
{
    struct host_file *file = NULL;
    struct stat status;
    int descriptor = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        fail_errno(error, errno);
    else
        file = host_file_create(NULL, path, &status, storage_of(status.st_dev), error);
    if (file) {
        file->descriptor = descriptor;
        file->pins = 1;
    } else if (descriptor >= 0) {
        close(descriptor);
    }
    return file;
}

void host_file_release(struct host_file *file)
{
    if (file)
        source_release(&file->source);
}

struct host_file *host_file_open_child(struct host_file *folder, const char *name,
                                       struct error *error)
{
    struct stat status;
    int descriptor = host_file_pin(folder, error);
    if (descriptor < 0)
        return NULL;
    bool exists = storage_stat(descriptor, name, folder->storage, &status, error);
    host_file_unpin(folder);
    if (!exists)
        return NULL;
    bool is_mount = status.st_dev != folder->stamp.device;
    return host_file_create(folder, name, &status,
                            is_mount ? storage_of(status.st_dev) : folder->storage, error);
}
