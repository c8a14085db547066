#include "base/host_folder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/limits.h"

enum {
    FOLDER_FLAGS = O_RDONLY | O_DIRECTORY | O_CLOEXEC
};

int host_folder_make(const char *path, struct error *error)
{
    char *copy = strdup(path);
    if (!copy) {
        fail_memory(error);
        return -1;
    }
    for (char *slash = copy; *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(copy, 0777);
        *slash = '/';
    }
    free(copy);
    int folder = mkdir(path, 0777) == 0 || errno == EEXIST ? open(path, FOLDER_FLAGS) : -1;
    if (folder < 0)
        fail_errno(error, errno);
    return folder;
}

static int enter(int parent, const char *name, bool makes, struct error *error)
{
    int folder = openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW);
    if (folder < 0 && errno == ENOENT && makes &&
        (mkdirat(parent, name, 0777) == 0 || errno == EEXIST))
        folder = openat(parent, name, FOLDER_FLAGS | O_NOFOLLOW);
    if (folder < 0 && (errno == ENOTDIR || errno == ELOOP))
        fail_system(error, ENOTDIR, "%s is a file or a symlink, where a folder is needed", name);
    else if (folder < 0)
        fail_errno(error, errno);
    return folder;
}

static int descend(int top, const char *path, bool makes, struct error *error)
{
    int folder = enter(top, ".", false, error);
    while (folder >= 0 && *(path += strspn(path, "/"))) {
        char name[LIMIT_NAME_BYTES + 2];
        int size = (int)strcspn(path, "/");
        snprintf(name, sizeof name, "%.*s", size, path);
        path += size;
        int parent = folder;
        folder = enter(parent, name, makes, error);
        close(parent);
    }
    return folder;
}

int host_folder_open_below(int top, const char *path, struct error *error)
{
    return descend(top, path, false, error);
}

int host_folder_make_below(int top, const char *path, struct error *error)
{
    return descend(top, path, true, error);
}
