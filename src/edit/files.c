#include "edit/files.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/numbers.h"
#include "text/text_file.h"

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct edit_name *)a)->name, ((const struct edit_name *)b)->name);
}

static bool add_name(struct edit_folder *folder, const struct dirent *entry, struct error *error)
{
    struct stat status = {.st_mode = (mode_t)DTTOIF(entry->d_type)};
    if (entry->d_type == DT_UNKNOWN &&
        fstatat(folder->descriptor, entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return errno == ENOENT || fail_errno(error, errno);
    if (folder->count == LIMIT_EDITS_NAMES)
        return fail_system(error, EFBIG, "it holds more than the limit of %d names",
                           LIMIT_EDITS_NAMES);
    struct edit_name *names =
        arena_grow(&folder->arena, folder->names, folder->count, sizeof *names, error);
    if (!names)
        return false;
    folder->names = names;
    const char *name = arena_text(&folder->arena, entry->d_name, strlen(entry->d_name), error);
    if (name)
        names[folder->count++] = (struct edit_name){name, status.st_mode & S_IFMT};
    return name;
}

static bool read_names(struct edit_folder *folder, DIR *stream, struct error *error)
{
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(stream);
        if (!entry)
            return errno == 0 || fail_errno(error, errno);
        bool is_dots = strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0;
        if (!is_dots && !add_name(folder, entry, error))
            return false;
    }
}

bool edit_folder_open(struct edit_folder *folder, int parent, const char *name, const char *path,
                      struct error *error)
{
    *folder = (struct edit_folder){.path = path};
    folder->descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    int copy = folder->descriptor >= 0 ? fcntl(folder->descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy < 0)
        return fail_errno(error, errno);
    DIR *stream = fdopendir(copy);
    if (!stream) {
        close(copy);
        return fail_memory(error);
    }
    bool ok = read_names(folder, stream, error);
    closedir(stream);
    if (folder->count > 1)
        qsort(folder->names, folder->count, sizeof *folder->names, compare_names);
    return ok;
}

void edit_folder_close(struct edit_folder *folder)
{
    if (folder->descriptor >= 0)
        close(folder->descriptor);
    arena_free(&folder->arena);
    *folder = (struct edit_folder){.descriptor = -1};
}

const struct edit_name *edit_folder_find(const struct edit_folder *folder, const char *name)
{
    struct edit_name wanted = {.name = name};
    if (folder->count == 0)
        return NULL;
    return bsearch(&wanted, folder->names, folder->count, sizeof wanted, compare_names);
}

bool check_file_type(mode_t type, mode_t wanted, struct error *error)
{
    if (type == wanted)
        return true;
    if (type == S_IFLNK)
        return fail_system(error, ELOOP,
                           "it is a symlink, and none is followed in EDITS; put a copy there");
    if (type == S_IFDIR)
        return fail_system(error, EISDIR, "it is a folder, but a file belongs at this path");
    if (type == S_IFREG)
        return fail_system(error, ENOTDIR, "it is a file, but a folder belongs at this path");
    return fail_system(error, EINVAL, "it is a pipe, a socket or a device; remove it");
}

static bool read_whole(int descriptor, struct buffer *bytes, struct error *error)
{
    struct stat status;
    if (fstat(descriptor, &status) != 0)
        return fail_errno(error, errno);
    if (!check_file_type(status.st_mode & S_IFMT, S_IFREG, error))
        return false;
    size_t size = (size_t)status.st_size;
    if (size > LIMIT_EDITS_FILE_BYTES)
        return fail_system(error, EFBIG, "it is larger than the limit of %d MiB",
                           (int)(LIMIT_EDITS_FILE_BYTES / MIB));
    if (!buffer_reserve(bytes, size))
        return fail_memory(error);
    while (bytes->size < size) {
        ssize_t count = read(descriptor, bytes->bytes + bytes->size, size - bytes->size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return fail_errno(error, errno);
        bytes->size += count > 0 ? (size_t)count : 0;
    }
    return true;
}

bool edit_folder_load(const struct edit_folder *folder, const char *name, struct buffer *bytes,
                      struct error *error)
{
    const struct edit_name *listed = edit_folder_find(folder, name);
    bytes->size = 0;
    if (!listed)
        return fail_errno(error, ENOENT);
    if (!check_file_type(listed->type, S_IFREG, error))
        return false;
    /* O_NONBLOCK, in case a FIFO has taken the file's place. */
    int descriptor =
        openat(folder->descriptor, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
    if (descriptor < 0)
        return fail_errno(error, errno);
    bool ok = read_whole(descriptor, bytes, error);
    close(descriptor);
    return ok;
}

bool edit_folder_load_text(const struct edit_folder *folder, const char *name, struct buffer *text,
                           struct error *error)
{
    if (!edit_folder_load(folder, name, text, error) || !text_file_decode(text, NULL, error))
        return false;
    while (text->size > 0 && text->bytes[text->size - 1] == '\0')
        text->size--;
    if (strlen(buffer_string(text)) < text->size)
        return fail_system(error, EILSEQ, "it is not plain text; save it as text, in UTF-8");
    return true;
}

bool is_clutter(const char *name)
{
    static const char *const patterns[] = {
        "*~",         "#*#",         "~$*",      "*.bak",
        "*.bak[0-9]", "*.orig",      "*.old",    "*.swp",
        "*.tmp",      "*.part",      "*.save",   "*-autosave.*",
        "Thumbs.db",  "desktop.ini", "__MACOSX", "*:Zone.Identifier",
    };
    bool matches = *name == '.';
    for (size_t i = 0; i < COUNT_OF(patterns) && !matches; i++)
        matches = fnmatch(patterns[i], name, FNM_CASEFOLD) == 0;
    return matches;
}
