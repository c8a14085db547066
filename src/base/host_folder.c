#include "base/host_folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/paths.h"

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
    for (struct path_name name; folder >= 0 && path_take_name(&path, &name);) {
        int parent = folder;
        folder = enter(parent, name.text, makes, error);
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

bool host_folder_set_mode(int folder, const char *name, mode_t mode, struct error *error)
{
    return fchmodat(folder, name, mode & 0777, 0) == 0 || errno == EPERM || errno == ENOTSUP ||
           errno == ENOSYS || fail_errno(error, errno);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(((const struct listed_name *)a)->name, ((const struct listed_name *)b)->name);
}

static bool add_name(struct name_list *list, const struct dirent *entry, struct error *error)
{
    if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0)
        return true;
    struct listed_name *names =
        arena_grow(&list->arena, list->names, list->count, sizeof *names, error);
    if (!names)
        return false;
    list->names = names;
    const char *name = arena_text(&list->arena, entry->d_name, strlen(entry->d_name), error);
    if (name)
        names[list->count++] = (struct listed_name){name, (mode_t)DTTOIF(entry->d_type)};
    return name;
}

bool host_folder_list(int folder, struct name_list *list, struct error *error)
{
    int descriptor = openat(folder, ".", FOLDER_FLAGS);
    DIR *stream = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (!stream) {
        fail_errno(error, errno);
        if (descriptor >= 0)
            close(descriptor);
        return false;
    }
    const struct dirent *entry;
    while ((errno = 0, entry = readdir(stream)) && add_name(list, entry, error))
        continue;
    bool ok = !entry && (errno == 0 || fail_errno(error, errno));
    closedir(stream);
    name_list_sort(list);
    return ok;
}

void name_list_sort(struct name_list *list)
{
    if (list->count > 1)
        qsort(list->names, list->count, sizeof *list->names, compare_names);
}

const struct listed_name *name_list_find(const struct name_list *list, const char *name)
{
    struct listed_name wanted = {.name = name};
    return list->count ? bsearch(&wanted, list->names, list->count, sizeof wanted, compare_names)
                       : NULL;
}
