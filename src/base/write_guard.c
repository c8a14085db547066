#include "base/write_guard.h"

#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <unicase.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/paths.h"
#include "base/storage.h"

enum {
    MOST_HOPS = 40 /* from symlink to symlink, as in the kernel */
};

struct path {
    char text[PATH_MAX];
};

static struct path folder_of(const char *path)
{
    struct path folder;
    int size = (int)(path_last_name(path) - path);
    snprintf(folder.text, sizeof folder.text, "%.*s", size > 1 ? size - 1 : size, path);
    return folder;
}

static bool is_loose(const struct stat *status)
{
    return storage_of(status->st_dev) != STORAGE_LOCAL;
}

/* A mirror such as bindfs has its own device, but passes inode numbers and times on. */
static bool have_one_inode(const struct stat *a, const struct stat *b)
{
    if (a->st_ino != b->st_ino)
        return false;
    return a->st_dev == b->st_dev ||
           (compare_times(a->st_ctim, b->st_ctim) == 0 && (is_loose(a) || is_loose(b)));
}

static bool are_equal_but_for_case(const char *a, const char *b)
{
    int order = 1;
    u8_casecmp((const uint8_t *)a, strlen(a), (const uint8_t *)b, strlen(b), NULL, UNINORM_NFD,
               &order);
    return order == 0;
}

static bool lists_both(const char *folder, const char *a, const char *b)
{
    DIR *stream = opendir(folder);
    int count = 0;
    for (const struct dirent *listed; stream && (listed = readdir(stream));)
        count += strcmp(listed->d_name, a) == 0 || strcmp(listed->d_name, b) == 0;
    if (stream)
        closedir(stream);
    return count == 2;
}

/*
 * On exFAT and other FUSE filesystems one file has a new inode number for each spelling. There,
 * two names that exist in one folder are two files only if the folder lists both.
 */
static bool have_one_name(const char *a, const char *b)
{
    const char *a_name = path_last_name(a);
    const char *b_name = path_last_name(b);
    if (strcmp(a, b) == 0)
        return true;
    return are_equal_but_for_case(a_name, b_name) &&
           paths_are_one_file(folder_of(a).text, folder_of(b).text) &&
           (strcmp(a_name, b_name) == 0 || !lists_both(folder_of(a).text, a_name, b_name));
}

bool paths_are_one_file(const char *a, const char *b)
{
    struct stat a_status;
    struct stat b_status;
    return lstat(a, &a_status) == 0 && lstat(b, &b_status) == 0 &&
           (have_one_inode(&a_status, &b_status) || have_one_name(a, b));
}

/* It asks the filesystem nothing that could wait for a server. */
static void add(struct write_guard *guard, const char *path, const char *complaint)
{
    struct protected_path added = {.complaint = complaint};
    if (!storage_stat(AT_FDCWD, path, STORAGE_LOCAL, &added.status, &(struct error){0}))
        return;
    array_push(guard, added);
    if (!guard->failed && !(guard->items[guard->count - 1].path = strdup(path)))
        guard->failed = true;
}

/* What is mounted inside the path, and each mount of a part of it, has another way in. */
static void add_mounts(struct write_guard *guard, const char *path, const char *complaint)
{
    struct mount_table table = {0};
    mount_table_read(&table);
    const struct mounted_folder *own = NULL;
    for (size_t i = 0; i < table.count; i++)
        if (path_is_within(path, table.items[i].point) &&
            (!own || strlen(table.items[i].point) >= strlen(own->point)))
            own = &table.items[i];
    struct buffer inner = {0}; /* the path from the top of its filesystem */
    if (own)
        buffer_printf(&inner, "%s%s", strcmp(own->root, "/") == 0 ? "" : own->root,
                      path + (strcmp(own->point, "/") == 0 ? 0 : strlen(own->point)));
    for (size_t i = 0; own && i < table.count; i++) {
        const struct mounted_folder *mount = &table.items[i];
        if (path_is_within(mount->point, path) ||
            (mount->device == own->device && path_is_within(mount->root, buffer_string(&inner))))
            add(guard, mount->point, complaint);
    }
    guard->failed |= inner.failed || table.failed;
    buffer_free(&inner);
    mount_table_free(&table);
}

/* Replacing a symlink on the way would take the file from its user just as well. */
static void add_links(struct write_guard *guard, const char *path, const char *complaint, int *hops)
{
    struct path folder = folder_of(path);
    if (*folder.text && strcmp(folder.text, path) != 0)
        add_links(guard, folder.text, complaint, hops);
    struct path target = {0};
    if (readlink(path, target.text, sizeof target.text - 1) <= 0 || ++*hops > MOST_HOPS)
        return;
    char *real_folder = realpath(*folder.text ? folder.text : ".", NULL);
    if (!real_folder)
        return;
    const char *start = strcmp(real_folder, "/") == 0 ? "" : real_folder;
    struct buffer next = {0};
    buffer_printf(&next, "%s/%s", start, path_last_name(path));
    add(guard, buffer_string(&next), complaint);
    next.size = 0;
    if (*target.text != '/')
        buffer_printf(&next, "%s/", start);
    buffer_append_string(&next, target.text);
    add_links(guard, buffer_string(&next), complaint, hops);
    guard->failed |= next.failed;
    buffer_free(&next);
    free(real_folder);
}

void write_guard_protect(struct write_guard *guard, const char *path, const char *complaint)
{
    add_links(guard, path, complaint, &(int){0});
    char *real_path = realpath(path, NULL);
    if (!real_path)
        return;
    add(guard, real_path, complaint);
    add_mounts(guard, real_path, complaint);
    free(real_path);
}

bool write_guard_check_name(const struct write_guard *guard, const char *path, struct error *error)
{
    struct stat status;
    if (!array_ok(guard, error))
        return false;
    if (lstat(path, &status) != 0)
        return true;
    for (size_t i = 0; i < guard->count; i++) {
        const struct protected_path *protected = &guard->items[i];
        if (have_one_inode(&status, &protected->status) || have_one_name(path, protected->path))
            return fail_input(error, "%s; choose another place", protected->complaint);
    }
    return true;
}

bool write_guard_check(const struct write_guard *guard, const char *path, struct error *error)
{
    return (strcmp(path, "/") == 0 || write_guard_check(guard, folder_of(path).text, error)) &&
           write_guard_check_name(guard, path, error);
}

void write_guard_free(struct write_guard *guard)
{
    for (size_t i = 0; i < guard->count; i++)
        free(guard->items[i].path);
    array_free(guard);
}
