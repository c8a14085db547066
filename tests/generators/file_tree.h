/* A list of paths as folders, for the writers of file systems. */
#pragma once

#include "generators/archives.h"

struct tree_file {
    const char *name;
    const struct blob *data;
    size_t number; /* in the list */
    struct tree_file *next;
};

struct tree_folder {
    const char *name;
    int64_t number;             /* a parent's is lower; the root is 0 */
    struct tree_folder *parent; /* the root is its own */
    struct tree_folder *folders;
    struct tree_folder *sibling;
    struct tree_file *files;
    struct tree_file *last_file;
    struct tree_folder *next; /* by number */
};

/* Returns the root. Files without a name are left out. */
struct tree_folder *file_tree(const struct file *files, int64_t *folder_count);

/* UTF-16 in the blob's byte order, with no NUL. */
void put_utf16(struct blob *out, const char *text);
