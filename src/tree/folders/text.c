/* A font's text/, which lists nothing, and has a picture for any name that ends in .png. */
#include <errno.h>

#include "tree/files/generated.h"
#include "tree/files/parts.h"
#include "tree/folders/folder.h"

static bool lookup(struct entry folder, const char *name, struct entry *found, struct error *error)
{
    const char *dot = strrchr(name, '.');
    if (!dot || dot == name || strcmp(dot, ".png") != 0)
        return fail_errno(error, ENOENT);
    *found = (struct entry){node_make(folder, name, NULL, error), PART_TEXT_PICTURE, 0};
    return found->node;
}

const struct folder_kind text_folder = {.lookup = lookup, .stat = generated_stat};
