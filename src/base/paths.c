#include "base/paths.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char *join(char *folder, const char *name, struct error *error)
{
    char *joined = NULL;
    if (strcmp(name, "..") == 0)
        fail_errno(error, ENOENT);
    else if (strcmp(name, ".") == 0)
        return folder;
    else if (asprintf(&joined, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder, name) < 0)
        fail_memory(error);
    free(folder);
    return error->kind == ERROR_NONE ? joined : NULL;
}

/* A stale mount point cannot be asked anything, so it is treated as a name that is not there. */
char *path_resolve(const char *path, struct error *error)
{
    char *resolved = realpath(path, NULL);
    if (resolved)
        return resolved;
    if ((errno != ENOENT && errno != ENOTCONN) || !*path || strcmp(path, ".") == 0) {
        fail_errno(error, errno);
        return NULL;
    }
    char *copy = strdup(path);
    if (!copy) {
        fail_memory(error);
        return NULL;
    }
    for (size_t size = strlen(copy); size > 1 && copy[size - 1] == '/'; size--)
        copy[size - 1] = '\0';
    char *slash = strrchr(copy, '/');
    const char *parent = slash == copy ? "/" : copy;
    if (slash)
        *slash = '\0';
    char *folder = path_resolve(slash ? parent : ".", error);
    resolved = folder ? join(folder, slash ? slash + 1 : copy, error) : NULL;
    free(copy);
    return resolved;
}

bool path_is_within(const char *path, const char *folder)
{
    size_t size = strcmp(folder, "/") == 0 ? 0 : strlen(folder);
    return strncmp(path, folder, size) == 0 && (path[size] == '\0' || path[size] == '/');
}

const char *path_last_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool path_take_name(const char **path, struct path_name *name)
{
    *path += strspn(*path, "/");
    int size = (int)strcspn(*path, "/");
    snprintf(name->text, sizeof name->text, "%.*s", size, *path);
    *path += size;
    return size > 0;
}
