#include "tree/search.h"

#include "tree/folders/folder.h"
#include "tree/nodes/part.h"

static void search_folder(struct search *search, struct entry folder, struct error *error)
{
    struct listing *listing = folder_open(folder, error);
    size_t path_size = search->path.size;
    struct listed listed;
    for (uint64_t position = 0;
         listing && !search->is_stopped && folder_next(listing, &position, &listed, error);) {
        struct entry entry = listed.entry;
        buffer_printf(&search->path, "%s%s", path_size ? "/" : "", listed.name);
        bool is_real = entry.part == PART_SELF && entry.node->kind == NODE_HOST;
        if ((entry.part == PART_SELF || entry.part == PART_SUBFOLDER) &&
            entry.node->kind != NODE_MADE &&
            !(is_real && search->take_over && search->take_over(search, entry)))
            search_entry(search, entry);
        entry_release(entry);
        search->path.size = path_size;
    }
    folder_close(listing);
}

void search_entry(struct search *search, struct entry entry)
{
    struct error error = {0};
    enum document_kind kind;
    if (entry_document_kind(entry, &kind, &error) && kind != DOCUMENT_NONE) {
        if (kind != DOCUMENT_GALLERY && kind != DOCUMENT_TRACK)
            search->visit(search, entry, kind);
        if (kind == DOCUMENT_ARCHIVE)
            search_folder(search, entry, &error);
    } else if (error.kind == ERROR_NONE && entry_is_folder(entry)) {
        search_folder(search, entry, &error);
    } else if (entry.node->unreadable) {
        fail_errno(&error, entry.node->unreadable);
    }
    if (!buffer_ok(&search->path, &error) || error.kind != ERROR_NONE)
        search->complain(search, &error);
}
