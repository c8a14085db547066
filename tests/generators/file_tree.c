#include "generators/file_tree.h"

#include <unistr.h>

static struct tree_folder *enter(struct tree_folder *parent, const char *name, size_t size,
                                 struct tree_folder **last)
{
    struct tree_folder **link = &parent->folders;
    for (; *link; link = &(*link)->sibling)
        if (strlen((*link)->name) == size && memcmp((*link)->name, name, size) == 0)
            return *link;
    struct tree_folder *folder = scratch(1, sizeof *folder);
    folder->name = memcpy(scratch(size + 1, 1), name, size);
    folder->number = (*last)->number + 1;
    folder->parent = parent;
    (*last)->next = folder;
    *last = *link = folder;
    return folder;
}

struct tree_folder *file_tree(const struct file *files, int64_t *folder_count)
{
    struct tree_folder *root = scratch(1, sizeof *root);
    struct tree_folder *last = root;
    *root = (struct tree_folder){.name = "", .parent = root};
    for (size_t i = 0; files[i].data; i++) {
        struct tree_folder *folder = root;
        const char *name = files[i].name;
        if (!name)
            continue;
        for (const char *slash; (slash = strchr(name, '/')); name = slash + 1)
            folder = enter(folder, name, (size_t)(slash - name), &last);
        struct tree_file *file = scratch(1, sizeof *file);
        *file = (struct tree_file){.name = name, .data = files[i].data, .number = i};
        *(folder->files ? &folder->last_file->next : &folder->files) = file;
        folder->last_file = file;
    }
    *folder_count = last->number + 1;
    return root;
}

void put_utf16(struct blob *out, const char *text)
{
    uint16_t units[1024];
    size_t count = COUNT_OF(units);
    if (*text && u8_to_u16((const uint8_t *)text, strlen(text), units, &count))
        for (size_t i = 0; i < count; i++)
            put_number(out, 2, units[i]);
}
