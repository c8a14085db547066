#include "cli/extract/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    COPY_CHUNK = 1 << 20
};

static struct output_folder *wrap_folder(int descriptor, const char *parent, const char *name,
                                         struct error *error)
{
    size_t size = strlen(parent) + strlen(name) + 2;
    struct output_folder *folder = calloc(1, sizeof *folder + size);
    if (!folder) {
        close(descriptor);
        fail_memory(error);
        return NULL;
    }
    folder->descriptor = descriptor;
    atomic_init(&folder->references, 1);
    snprintf(folder->path, size, "%s%s%s", parent, *parent ? "/" : "", name);
    return folder;
}

struct output_folder *output_open_destination(char *path, struct error *error)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
    int descriptor = mkdir(path, 0777) == 0 || errno == EEXIST
                         ? open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC)
                         : -1;
    if (descriptor >= 0)
        return wrap_folder(descriptor, "", "", error);
    fail_errno(error, errno);
    return NULL;
}

static bool check_not_source(const struct output *output, int folder, const char *name,
                             struct error *error)
{
    struct stat status;
    bool is_source = fstatat(folder, name, &status, AT_SYMLINK_NOFOLLOW) == 0 &&
                     status.st_dev == output->source.st_dev &&
                     status.st_ino == output->source.st_ino;
    return !is_source || fail_system(error, EINVAL, "that is SOURCE itself; choose another DEST");
}

static int make_folder(const struct output *output, int parent, const char *name, mode_t mode,
                       struct error *error)
{
    const int flags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
    if (mkdirat(parent, name, mode) != 0 &&
        !(errno == EEXIST ? check_not_source(output, parent, name, error)
                          : fail_errno(error, errno)))
        return -1;
    int descriptor = openat(parent, name, flags);
    bool is_in_the_way = descriptor < 0 && (errno == ENOTDIR || errno == ELOOP);
    if (is_in_the_way && !output->overwrites)
        fail_system(error, EEXIST,
                    "something that is not a folder exists there; overwrite it with --force");
    else if (is_in_the_way && unlinkat(parent, name, 0) == 0 && mkdirat(parent, name, mode) == 0)
        descriptor = openat(parent, name, flags);
    if (descriptor < 0)
        fail_errno(error, errno);
    return descriptor;
}

struct output_folder *output_enter(struct output *output, const struct output_folder *parent,
                                   const char *name, const struct stat *status)
{
    struct error error = {0};
    int descriptor =
        make_folder(output, parent->descriptor, name, (status->st_mode & 0777) | S_IRWXU, &error);
    struct output_folder *folder =
        descriptor >= 0 ? wrap_folder(descriptor, parent->path, name, &error) : NULL;
    if (!folder) {
        progress_fail(&output->progress, "make folder", parent->path, name, &error);
        return NULL;
    }
    folder->modified = status->st_mtim;
    folder->keeps_time = true;
    return folder;
}

void output_release(struct output_folder *folder)
{
    if (!folder || atomic_fetch_sub(&folder->references, 1) != 1)
        return;
    if (folder->keeps_time)
        futimens(folder->descriptor, (struct timespec[]){folder->modified, folder->modified});
    close(folder->descriptor);
    free(folder);
}

/* One file on its way. */
struct draft {
    struct writer *writer;
    int folder;
    struct entry entry;
    struct stat status;
    bool exists;
    uint64_t size;
    struct error read_error;
    struct error write_error;
};

static bool write_bytes(struct draft *draft, int descriptor)
{
    const struct buffer *bytes = &draft->writer->bytes;
    for (size_t done = 0; done < bytes->size;) {
        ssize_t count = write(descriptor, bytes->bytes + done, bytes->size - done);
        if (count < 0 && errno != EINTR)
            return fail_errno(&draft->write_error, errno);
        done += count > 0 ? (size_t)count : 0;
    }
    draft->size += bytes->size;
    return true;
}

static bool write_content(struct draft *draft, int descriptor)
{
    struct writer *writer = draft->writer;
    if (entry_is_generated(draft->entry))
        return entry_render(draft->entry, writer->compressor, &writer->bytes, &draft->read_error) &&
               write_bytes(draft, descriptor);
    do {
        if (writer->output->progress.is_stopped ||
            !entry_read(draft->entry, draft->size, COPY_CHUNK, &writer->bytes,
                        &draft->read_error) ||
            !write_bytes(draft, descriptor))
            return false;
    } while (writer->bytes.size == COPY_CHUNK);
    return true;
}

static bool draft_file(struct draft *draft)
{
    int descriptor = openat(draft->folder, draft->writer->draft_name,
                            O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, draft->status.st_mode & 0777);
    if (descriptor < 0)
        return fail_errno(&draft->write_error, errno);
    draft->exists = true;
    bool ok = write_content(draft, descriptor);
    futimens(descriptor, (struct timespec[]){draft->status.st_mtim, draft->status.st_mtim});
    return (close(descriptor) == 0 || fail_errno(&draft->write_error, errno)) && ok;
}

static bool draft_link(struct draft *draft)
{
    struct writer *writer = draft->writer;
    if (!entry_read_link(draft->entry, &writer->bytes, &draft->read_error))
        return false;
    draft->exists =
        symlinkat(buffer_string(&writer->bytes), draft->folder, writer->draft_name) == 0;
    if (!draft->exists)
        return fail_errno(&draft->write_error, errno);
    utimensat(draft->folder, writer->draft_name,
              (struct timespec[]){draft->status.st_mtim, draft->status.st_mtim},
              AT_SYMLINK_NOFOLLOW);
    return true;
}

static bool publish(struct draft *draft, const char *name)
{
    const struct output *output = draft->writer->output;
    const char *from = draft->writer->draft_name;
    if (renameat2(draft->folder, from, draft->folder, name, RENAME_NOREPLACE) == 0)
        return true;
    /* Some filesystems do not know that flag. */
    struct stat ignored;
    bool is_taken =
        errno == EEXIST || fstatat(draft->folder, name, &ignored, AT_SYMLINK_NOFOLLOW) == 0;
    if (is_taken && !output->overwrites)
        return fail_errno(&draft->write_error, EEXIST);
    return check_not_source(output, draft->folder, name, &draft->write_error) &&
           (renameat(draft->folder, from, draft->folder, name) == 0 ||
            fail_errno(&draft->write_error, errno));
}

void output_write(struct writer *writer, const struct output_folder *folder, const char *name,
                  struct entry entry)
{
    struct progress *progress = &writer->output->progress;
    struct draft draft = {writer, folder->descriptor, entry};
    bool ok = entry_stat(entry, &draft.status, &draft.read_error);
    if (ok && !S_ISREG(draft.status.st_mode) && !S_ISLNK(draft.status.st_mode)) {
        progress_note(progress, folder->path, name, "is a special file, and is left out");
    } else if (ok && (S_ISLNK(draft.status.st_mode) ? draft_link(&draft) : draft_file(&draft)) &&
               publish(&draft, name)) {
        progress->written++;
        progress->bytes += draft.size;
    } else if (draft.exists) {
        unlinkat(draft.folder, writer->draft_name, 0);
    }
    if (draft.read_error.kind != ERROR_NONE)
        progress_fail(progress, "read", folder->path, name, &draft.read_error);
    else if (draft.write_error.code == EEXIST)
        progress->existing++;
    else if (draft.write_error.kind != ERROR_NONE)
        progress_fail(progress, "write", folder->path, name, &draft.write_error);
    progress->handled++;
    progress_draw(progress);
}
