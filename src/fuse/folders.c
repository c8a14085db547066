/* The requests that list a folder. */
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>

#include "base/list.h"
#include "fuse/server.h"

enum {
    DOT_ENTRIES = 2
};

struct open_folder {
    struct list in_all;
    pthread_mutex_t lock; /* the kernel takes turns already, but a race detector cannot see that */
    struct listing *listing;
    bool was_read;
};

static pthread_mutex_t all_lock = PTHREAD_MUTEX_INITIALIZER;
static struct list all_folders = {&all_folders, &all_folders};

static struct open_folder *folder_of(const struct fuse_file_info *file)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): libfuse's handle is a number */
    return (struct open_folder *)(uintptr_t)file->fh;
}

static void close_folder(struct open_folder *folder)
{
    pthread_mutex_lock(&all_lock);
    list_remove(&folder->in_all);
    pthread_mutex_unlock(&all_lock);
    pthread_mutex_lock(&folder->lock);
    listing_close(folder->listing);
    pthread_mutex_unlock(&folder->lock);
    pthread_mutex_destroy(&folder->lock);
    free(folder);
}

void server_close_folders(void)
{
    for (struct list *link = all_folders.next, *next; link != &all_folders; link = next) {
        next = link->next;
        close_folder(CONTAINER_OF(link, struct open_folder, in_all));
    }
}

void server_opendir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
    struct entry entry = server_begin(request, id);
    struct error error = {0};
    struct open_folder *folder = calloc(1, sizeof *folder);
    if (!folder || !(folder->listing = listing_open(entry, &error))) {
        free(folder);
        if (error.kind == ERROR_NONE)
            fail_memory(&error);
        server_fail(request, entry, NULL, &error);
        return;
    }
    pthread_mutex_init(&folder->lock, NULL);
    pthread_mutex_lock(&all_lock);
    list_append(&all_folders, &folder->in_all);
    pthread_mutex_unlock(&all_lock);
    file->fh = (uintptr_t)folder;
    file->cache_readdir = file->keep_cache = !entry_may_change(entry);
    if (fuse_reply_open(request, file) != 0)
        close_folder(folder);
}

void server_releasedir(fuse_req_t request, fuse_ino_t id, struct fuse_file_info *file)
{
    (void)id;
    server_begin(request, FUSE_ROOT_ID);
    close_folder(folder_of(file));
    fuse_reply_err(request, 0);
}

/* One reply in the making. */
struct reply_page {
    fuse_req_t request;
    struct entry folder;
    bool is_plus;
    char *bytes;
    size_t capacity;
    size_t size;
    struct entry *given; /* whose references pass to the kernel with the reply */
    size_t given_count;
};

static bool add_to_page(struct reply_page *page, const char *name,
                        const struct fuse_entry_param *description, uint64_t next)
{
    char *at = page->bytes + page->size;
    size_t room = page->capacity - page->size;
    size_t size =
        page->is_plus
            ? fuse_add_direntry_plus(page->request, at, room, name, description, (off_t)next)
            : fuse_add_direntry(page->request, at, room, name, &description->attr, (off_t)next);
    page->size += size <= room ? size : 0;
    return size <= room;
}

static void add_entries(struct reply_page *page, struct listing *listing, uint64_t position,
                        struct error *error)
{
    struct listed listed;
    for (bool has_room = true; has_room && listing_next(listing, &position, &listed, error);) {
        struct fuse_entry_param description;
        struct error failure = {0};
        bool is_described =
            server_describe(page->request, listed.entry, page->folder, &description, &failure);
        if (is_described)
            has_room = add_to_page(page, listed.name, &description, position + DOT_ENTRIES);
        else if (failure.code == EINTR ||
                 (failure.kind == ERROR_SYSTEM && !entry_may_be_replaced(listed.entry)))
            has_room = fail_with(error, &failure);
        if (is_described && has_room && page->is_plus)
            page->given[page->given_count++] = listed.entry;
        else
            entry_release(listed.entry);
    }
    listing_rest(listing);
}

static void fill_page(struct reply_page *page, struct entry entry, struct open_folder *folder,
                      uint64_t offset, struct error *error)
{
    /* After rewinddir(), a real folder is read anew. */
    if (offset == 0 && folder->was_read && entry_may_change(entry)) {
        struct listing *fresh = listing_open(entry, error);
        if (!fresh)
            return;
        listing_close(folder->listing);
        folder->listing = fresh;
    }
    folder->was_read = true;
    for (; offset < DOT_ENTRIES; offset++) {
        uint64_t inode = offset == 0 ? entry_inode(entry) : entry_parent_inode(entry);
        struct fuse_entry_param dot = {.attr = {.st_ino = inode, .st_mode = S_IFDIR}};
        if (!add_to_page(page, offset == 0 ? "." : "..", &dot, offset + 1))
            return;
    }
    add_entries(page, folder->listing, offset - DOT_ENTRIES, error);
}

static void read_folder(struct reply_page page, off_t offset, struct open_folder *folder)
{
    struct entry entry = page.folder;
    struct error error = {0};
    size_t smallest_entry = fuse_add_direntry_plus(page.request, NULL, 0, "", NULL, 0);
    page.bytes = malloc(page.capacity);
    page.given = malloc((page.capacity / smallest_entry + 1) * sizeof *page.given);
    pthread_mutex_lock(&folder->lock);
    if (page.bytes && page.given)
        fill_page(&page, entry, folder, (uint64_t)offset, &error);
    else
        fail_memory(&error);
    pthread_mutex_unlock(&folder->lock);

    /* An error after some entries comes up again at the start of the next page. */
    if (page.size == 0 && error.kind != ERROR_NONE)
        server_fail(page.request, entry, NULL, &error);
    else if (fuse_reply_buf(page.request, page.bytes, page.size) != 0)
        for (size_t i = 0; i < page.given_count; i++)
            entry_release(page.given[i]);
    free(page.given);
    free(page.bytes);
}

void server_readdir(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                    struct fuse_file_info *file)
{
    read_folder((struct reply_page){request, server_begin(request, id), false, .capacity = size},
                offset, folder_of(file));
}

void server_readdirplus(fuse_req_t request, fuse_ino_t id, size_t size, off_t offset,
                        struct fuse_file_info *file)
{
    read_folder((struct reply_page){request, server_begin(request, id), true, .capacity = size},
                offset, folder_of(file));
}
