/* Splits SOURCE, as the user wrote it, into a real path and what goes on inside that file. */
#include "tree/tree.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/escape.h"

/* Appends the name in the folder `path` that is printed as these bytes, or else the bytes. */
static void append_real_name(struct buffer *path, const char *printed, size_t size)
{
    size_t folder_size = path->size;
    struct stat status;
    buffer_append(path, printed, size);
    if (!memchr(printed, '%', size) || lstat(buffer_string(path), &status) == 0)
        return;
    path->size = folder_size;
    DIR *folder = opendir(folder_size > 0 ? buffer_string(path) : ".");
    const struct dirent *found = NULL;
    struct buffer escaped = {0};
    while (folder && (found = readdir(folder))) {
        escaped.size = 0;
        escape_for_terminal(&escaped, found->d_name);
        if (escaped.size == size && memcmp(buffer_string(&escaped), printed, size) == 0)
            break;
    }
    buffer_append(path, found ? found->d_name : printed, found ? strlen(found->d_name) : size);
    buffer_free(&escaped);
    if (folder)
        closedir(folder);
}

static bool is_file(struct buffer *path)
{
    struct stat status;
    return stat(buffer_string(path), &status) == 0 && !S_ISDIR(status.st_mode);
}

char *source_path_find_real_start(const char *source, const char **rest, struct error *error)
{
    struct buffer path = {0};
    while (*source && !is_file(&path)) {
        size_t slashes = strspn(source, "/");
        size_t size = strcspn(source + slashes, "/");
        buffer_append(&path, source, slashes);
        append_real_name(&path, source + slashes, size);
        source += slashes + size;
    }
    *rest = source;
    char *real = buffer_ok(&path, error) ? realpath(buffer_string(&path), NULL) : NULL;
    if (!real)
        fail_errno(error, errno);
    buffer_free(&path);
    return real;
}
