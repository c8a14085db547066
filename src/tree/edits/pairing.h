/*
 * The one rule by which `build`, `draft` and `--edits` pair EDITS with SOURCE: a name in EDITS
 * stands for whatever a look-up of that name finds in the tree. So a file may have several paths,
 * as a MIX member has many names; and those of its copies count too.
 */
#pragma once

#include "tree/origin.h"

/* What a name in EDITS stands for. A member is one node, whichever of its names is used. */
bool pairing_look_up(struct entry folder, const char *name, struct entry *found,
                     struct error *error);

/*
 * Whether a real file or folder is, or lies in, a hidden one such as .git. There, only the files
 * that glyphfs opens have edits.
 */
bool pairing_is_hidden(struct entry entry);
bool pairing_passes_over(const struct origin *origin);

struct edit_path {
    char *text;         /* EDITS as it was given, and on from there */
    struct stat status; /* its mode is 0 if nothing is there */
    bool is_copy;       /* it is the path of a copy in another archive */
    uint32_t item;      /* for pairing.c: the member that it names */
};

struct edit_paths {
    ARRAY_FIELDS(struct edit_path);
};

/*
 * Lists the paths in EDITS that stand for `file`. If none exists, it lists the one path where its
 * edits would go. No symlink is followed. Free the paths whatever the outcome.
 */
bool pairing_find_paths(const char *edits, struct node *file, struct edit_paths *paths,
                        struct error *error);
void edit_paths_free(struct edit_paths *paths);

/* Opens the folder at such a path, or gives -1: with no error if nothing is there. */
int edit_path_open(const char *edits, const char *path, struct error *error);

static inline bool fail_conflict(struct error *error, const char *path, const char *other)
{
    return fail_input(error,
                      "%s changes what %s changes in another way; keep the edits in one place",
                      path, other);
}

/*
 * A font may have several folders in EDITS. Appends the path of the one that holds its edits, and
 * fails if two change it in different ways. The job's folder need not be set.
 */
bool choose_font_folder(const char *edits, struct node *font, struct font_job job,
                        struct buffer *path, struct error *error);
