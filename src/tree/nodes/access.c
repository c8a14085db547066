#include "tree/nodes/access.h"

#include <limits.h>
#include <stdio.h>
#include <sys/xattr.h>

static bool has_access_list(const char *path)
{
    return lgetxattr(path, "system.posix_acl_access", NULL, 0) > 0;
}

mode_t access_safe_mode(int folder, const char *name, mode_t mode)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "/proc/self/fd/%d/%s", folder, name);
    bool has_list = !S_ISLNK(mode) && has_access_list(*name == '/' ? name : path);
    return has_list ? mode & ~(mode_t)(S_IRWXG | S_IRWXO) : mode;
}

bool access_is_reachable(const char *path)
{
    for (const char *slash = path; slash; slash = strchr(slash + 1, '/')) {
        char folder[PATH_MAX];
        struct stat status;
        snprintf(folder, sizeof folder, "%.*s/", (int)(slash - path), path);
        if (stat(folder, &status) != 0 || (status.st_mode & 0111) != 0111 ||
            has_access_list(folder))
            return false;
    }
    return true;
}

bool access_implies(const struct attributes *reader, const struct attributes *other)
{
    bool has_same_people = reader->owner == other->owner && reader->group == other->group;
    return access_is_public(other->mode) ||
           (has_same_people && (reader->mode & 0444 & ~other->mode) == 0);
}
