#include "base/new_file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "base/hash.h"

static void choose_name(struct new_file *file)
{
    static _Thread_local uint64_t last;
    last = last ? hash_number(last, 0) : hash_number(hash_random_seed(), (uint64_t)gettid());
    snprintf(file->hidden_name, sizeof file->hidden_name, ".glyphfs-%jx.part",
             (uintmax_t)last >> 16);
}

/* Takes the outcome of the call that was to make the chosen name. */
static bool confirm_name(struct new_file *file, bool exists, struct error *error)
{
    if (exists)
        return true;
    file->hidden_name[0] = '\0';
    return fail_errno(error, errno);
}

bool new_file_create(struct new_file *file, int folder, mode_t mode, struct error *error)
{
    *file = (struct new_file){.folder = folder};
    choose_name(file);
    file->descriptor =
        openat(folder, file->hidden_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    return confirm_name(file, file->descriptor >= 0, error);
}

bool new_file_create_link(struct new_file *file, int folder, const char *target,
                          struct error *error)
{
    *file = (struct new_file){.folder = folder, .descriptor = -1};
    choose_name(file);
    return confirm_name(file, symlinkat(target, folder, file->hidden_name) == 0, error);
}

bool new_file_create_unnamed(struct new_file *file, int folder, mode_t mode, struct error *error)
{
    *file = (struct new_file){.folder = folder, .descriptor = -1};
    /* Only through /proc can an ordinary user give it a name later. */
    if (access("/proc/self/fd", X_OK) == 0)
        file->descriptor = openat(folder, ".", O_WRONLY | O_TMPFILE | O_CLOEXEC, mode);
    return file->descriptor >= 0 || new_file_create(file, folder, mode, error);
}

bool new_file_write(struct new_file *file, const void *bytes, size_t size, struct error *error)
{
    for (size_t done = 0; done < size;) {
        ssize_t count = write(file->descriptor, (const uint8_t *)bytes + done, size - done);
        if (count < 0 && errno != EINTR)
            return fail_errno(error, errno);
        done += count > 0 ? (size_t)count : 0;
    }
    return true;
}

static bool link_unnamed(struct new_file *file, struct error *error)
{
    char path[32];
    snprintf(path, sizeof path, "/proc/self/fd/%d", file->descriptor);
    choose_name(file);
    int result = linkat(AT_FDCWD, path, file->folder, file->hidden_name, AT_SYMLINK_FOLLOW);
    return confirm_name(file, result == 0, error);
}

bool new_file_close(struct new_file *file, struct error *error)
{
    if (file->descriptor < 0)
        return true;
    bool has_name = file->hidden_name[0] || link_unnamed(file, error);
    bool is_closed = close(file->descriptor) == 0 || fail_errno(error, errno);
    file->descriptor = -1;
    return has_name && is_closed;
}

static int rename_unless_taken(const struct new_file *file, int folder, const char *name)
{
    if (renameat2(file->folder, file->hidden_name, folder, name, RENAME_NOREPLACE) == 0)
        return 0;
    /* Some filesystems do not know that flag. */
    struct stat ignored;
    if (errno != EEXIST && fstatat(folder, name, &ignored, AT_SYMLINK_NOFOLLOW) != 0)
        return renameat(file->folder, file->hidden_name, folder, name);
    errno = EEXIST;
    return -1;
}

bool new_file_publish(struct new_file *file, int folder, const char *name, bool replaces,
                      struct error *error)
{
    if (!new_file_close(file, error))
        return false;
    int result = replaces ? renameat(file->folder, file->hidden_name, folder, name)
                          : rename_unless_taken(file, folder, name);
    if (result != 0)
        return fail_errno(error, errno);
    file->hidden_name[0] = '\0';
    return true;
}

void new_file_discard(struct new_file *file)
{
    if (file->descriptor >= 0)
        close(file->descriptor);
    if (file->hidden_name[0])
        unlinkat(file->folder, file->hidden_name, 0);
    *file = (struct new_file){.descriptor = -1};
}

bool new_file_save(int folder, const char *name, const struct buffer *bytes, bool replaces,
                   struct error *error)
{
    struct new_file file;
    bool ok = new_file_create(&file, folder, 0666, error) &&
              new_file_write(&file, bytes->bytes, bytes->size, error) &&
              new_file_publish(&file, folder, name, replaces, error);
    new_file_discard(&file);
    return ok;
}

bool new_file_set_aside(struct new_file *file, int folder, const char *name, struct error *error)
{
    *file = (struct new_file){.folder = folder, .descriptor = -1};
    choose_name(file);
    /* With a second link the name is never empty. FAT has no links. */
    bool is_kept = linkat(folder, name, folder, file->hidden_name, 0) == 0 ||
                   renameat(folder, name, folder, file->hidden_name) == 0;
    return confirm_name(file, is_kept, error);
}
