/*
 * A font's text/, which lists nothing, and has a picture for any name that ends in .png. Its folder
 * `large` has the same, enlarged.
 */
#include <errno.h>

#include "tree/files/files.h"
#include "tree/folders/folder.h"
#include "views/parts.h"

static bool lookup_picture(struct entry folder, const char *name, struct entry *found,
                           struct error *error)
{
    const char *dot = strrchr(name, '.');
    if (!dot || dot == name || strcmp(dot, ".png") != 0)
        return fail_errno(error, ENOENT);
    unsigned part = folder.part == PART_TEXT ? PART_TEXT_PICTURE : PART_LARGE_TEXT_PICTURE;
    *found = (struct entry){node_make(folder, name, NULL, error), part, 0};
    return found->node;
}

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    static const struct folder_kind large = {.lookup = lookup_picture, .stat = generated_stat};
    if (strcmp(name, "large") != 0)
        return lookup_picture(folder, name, found, error);
    *found = (struct entry){node_make(folder, name, &large, error), PART_SELF, 0};
    return found->node;
}

const struct folder_kind text_folder = {.lookup = lookup, .stat = generated_stat};
