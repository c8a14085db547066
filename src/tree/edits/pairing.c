#include "tree/edits/pairing.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/hash.h"
#include "base/host_folder.h"
#include "edits/files.h"
#include "tree/edits/copies.h"
#include "tree/edits/edition.h"
#include "tree/folders/root.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

bool pairing_look_up(struct entry folder, const char *name, struct entry *found,
                     struct error *error)
{
    if (!entry_lookup(folder, name, found, error))
        return false;
    struct node *node = found->node;
    if (found->part != PART_SELF || node->kind != NODE_MEMBER || strcmp(node->name, name) == 0)
        return true;
    struct node *named = member_find(node->parent, name, &(struct error){0});
    if (named) {
        found->node = named;
        node_release(node);
    }
    return true;
}

bool pairing_is_hidden(struct entry entry)
{
    const struct node *node = entry.node;
    for (; node && node->kind == NODE_HOST && !node->leads_to_source; node = node->parent.node)
        if (node->name[0] == '.')
            return true;
    return false;
}

bool pairing_passes_over(const struct origin *origin)
{
    return pairing_is_hidden(origin->entry) && !entry_is_folder(origin->entry);
}

static void add_path(struct edit_paths *paths, const char *folder, const char *name,
                     struct edit_path path)
{
    struct buffer text = {0};
    buffer_printf(&text, "%s%s%s", folder, *name ? "/" : "", name);
    buffer_append_char(&text, '\0');
    size_t count = paths->count;
    path.text = (char *)text.bytes;
    if (!text.failed)
        array_push(paths, path);
    if (paths->count == count) {
        paths->failed = true;
        buffer_free(&text);
    }
}

static void drop_path(struct edit_paths *paths, size_t at)
{
    free(paths->items[at].text);
    memmove(paths->items + at, paths->items + at + 1, (--paths->count - at) * sizeof *paths->items);
}

void edit_paths_free(struct edit_paths *paths)
{
    for (size_t i = 0; i < paths->count; i++)
        free(paths->items[i].text);
    array_free(paths);
}

/* Adds a name in a folder of EDITS, whether or not anything has it. */
static void add_child(struct edit_paths *paths, const struct edit_path *folder, const char *name,
                      struct error *error)
{
    add_path(paths, folder->text, name, (struct edit_path){.is_copy = folder->is_copy});
    if (S_ISLNK(folder->status.st_mode))
        fail_system(error, ELOOP, "%s is a symlink, which is not followed", folder->text);
    if (!S_ISDIR(folder->status.st_mode) || paths->failed)
        return;
    struct edit_path *added = &paths->items[paths->count - 1];
    if (lstat(added->text, &added->status) != 0 && errno != ENOENT && errno != ENOTDIR)
        fail_errno(error, errno);
}

int edit_path_open(const char *edits, const char *path, struct error *error)
{
    struct error failure = {0};
    int top = open(edits, O_PATH | O_DIRECTORY | O_CLOEXEC);
    int folder = top >= 0 ? host_folder_open_below(top, path + strlen(edits), &failure) : -1;
    if (top >= 0)
        close(top);
    else
        fail_errno(&failure, errno);
    if (failure.code != ENOENT)
        fail_with(error, &failure);
    return folder;
}

/* A search of EDITS that every look-up in an archive would repeat, so it is cached. */
struct scan {
    const char *edits;
    struct entry folder;
    const char *path; /* of that folder in EDITS */
    void (*visit)(struct scan *scan, const char *name);
    struct edit_paths *found;
};

static void run_scan(struct scan *scan)
{
    struct error ignored = {0};
    struct edit_folder listing = {.descriptor = -1};
    int folder = edit_path_open(scan->edits, scan->path, &ignored);
    if (folder >= 0 && edit_folder_open(&listing, folder, ".", "", &ignored))
        for (size_t i = 0; i < listing.list.count; i++)
            scan->visit(scan, listing.list.names[i].name);
    edit_folder_close(&listing);
    if (folder >= 0)
        close(folder);
}

static void scan_destroy(void *found)
{
    edit_paths_free(found);
    free(found);
}

static void *scan_build(void *context, size_t *cost, struct error *error)
{
    struct scan *scan = context;
    scan->found = allocate(1, sizeof *scan->found, error);
    if (!scan->found)
        return NULL;
    run_scan(scan);
    *cost = sizeof *scan->found + scan->found->capacity * 2 * sizeof *scan->found->items;
    return scan->found;
}

static struct cache_entry *scan_acquire(struct scan scan, struct error *error)
{
    static const struct cache_kind kind = {scan_build, scan_destroy};
    static _Atomic uint64_t serial;
    const struct tree_options *options = &scan.folder.node->tree->options;
    /* A mount follows changes to EDITS, and `draft`, whose tree shows none, makes them. */
    uint64_t age =
        options->waits_for_writers ? (uint64_t)milliseconds_now() / EDITS_FRESH_MILLISECONDS : 0;
    return cache_acquire(&scan.folder.node->cached, &kind,
                         hash_string(options->edits ? age : ++serial, scan.path), &scan, error);
}

/* Keeps the name if it is another than the member's own.  */
static void note_alias(struct scan *scan, const char *name)
{
    struct node *member = member_find(scan->folder, name, &(struct error){0});
    if (member && (strcmp(member->name, name) != 0 || member->parent.part == PART_SUBFOLDER))
        add_path(scan->found, name, "", (struct edit_path){.item = member->item});
    node_release(member);
}

static void find_own_paths(const char *edits, struct entry entry, struct edit_paths *paths,
                           struct error *error);

static void add_aliases(const char *edits, struct node *archive, uint32_t item,
                        struct edit_paths *paths, struct error *error)
{
    struct edit_paths folders = {0};
    find_own_paths(edits, (struct entry){.node = archive}, &folders, error);
    for (size_t n = 0; n < folders.count; n++) {
        const struct edit_path *folder = &folders.items[n];
        struct cache_entry *pin =
            S_ISDIR(folder->status.st_mode)
                ? scan_acquire((struct scan){edits, {archive}, folder->text, note_alias}, error)
                : NULL;
        const struct edit_paths *aliases = pin ? cache_value(pin) : &(struct edit_paths){0};
        for (size_t i = 0; i < aliases->count; i++)
            if (aliases->items[i].item == item)
                add_child(paths, folder, aliases->items[i].text, error);
        cache_release(pin);
    }
    edit_paths_free(&folders);
}

static void add_named(const char *edits, struct entry folder, const char *name,
                      struct edit_paths *paths, struct error *error)
{
    struct edit_paths folders = {0};
    struct buffer shown = {0};
    find_own_paths(edits, folder, &folders, error);
    if (root_stands_for(folder))
        root_append_name(folder.node->tree, name, &shown);
    for (size_t i = 0; i < folders.count; i++)
        add_child(paths, &folders.items[i], shown.size ? buffer_string(&shown) : name, error);
    edit_paths_free(&folders);
    buffer_free(&shown);
}

static void add_item(const char *edits, struct node *archive, uint32_t number,
                     struct edit_paths *paths, struct error *error)
{
    struct cache_entry *pin;
    const struct parsed *parsed = node_parse(archive, &pin, error);
    if (!parsed)
        return;
    const struct document *document = &parsed->document;
    const struct item *item = &document->directory.items[number];
    const struct member *member =
        item->kind == ITEM_MEMBER ? &document->archive.members[item->index] : NULL;
    if (member)
        item = &document->directory.items[number = directory_find(&document->directory,
                                                                  member->folder, member->name)];
    add_named(edits, member_folder(archive, item->folder), item->name, paths, error);
    if (member && document->archive.find_alias)
        add_aliases(edits, archive, number, paths, error);
    cache_release(pin);
}

static void drop_absent(struct edit_paths *paths)
{
    for (size_t i = paths->count; i-- > 0 && paths->count > 1;)
        if (paths->items[i].status.st_mode == 0)
            drop_path(paths, i);
}

/* It gives none for a file that lies outside SOURCE. */
static void find_own_paths(const char *edits, struct entry entry, struct edit_paths *paths,
                           struct error *error)
{
    struct node *node = entry.node;
    if (node->is_source && entry.index == node->source_folder)
        add_path(paths, edits, "", (struct edit_path){.status.st_mode = S_IFDIR});
    else if (entry.part == PART_SUBFOLDER)
        add_item(edits, node, entry.index, paths, error);
    else if (node->kind == NODE_MEMBER)
        add_item(edits, node->parent.node, node->item, paths, error);
    else if (node->parent.node)
        add_named(edits, node->parent, node->name, paths, error);
    drop_absent(paths);
    array_ok(paths, error);
}

/* Keeps the folders that stand for archives whose members have copies. */
static void note_archive(struct scan *scan, const char *name)
{
    struct error ignored = {0};
    struct scan below = *scan;
    enum document_kind kind;
    if (!entry_lookup(scan->folder, name, &below.folder, &ignored))
        return;
    struct buffer path = {0};
    buffer_printf(&path, "%s/%s", scan->path, name);
    below.path = buffer_string(&path);
    if (below.folder.node->kind != NODE_MADE &&
        entry_document_kind(below.folder, &kind, &ignored)) {
        if (kind == DOCUMENT_ARCHIVE && below.folder.node->identity.format->repeats_across_files)
            add_path(scan->found, below.path, "",
                     (struct edit_path){.status.st_mode = S_IFDIR, .is_copy = true});
        else if (kind == DOCUMENT_ARCHIVE ||
                 (kind == DOCUMENT_NONE && entry_is_folder(below.folder)))
            run_scan(&below);
    }
    entry_release(below.folder);
    buffer_free(&path);
}

static bool holds_same_textures(struct entry archive, const struct origin *file,
                                struct error *error)
{
    struct cache_entry *pin;
    if (node_document_kind(file->entry.node) != DOCUMENT_FONT)
        return true;
    const struct parsed *font = node_parse(file->entry.node, &pin, error);
    bool is_same = font;
    for (size_t i = 0; is_same && i < font->companions.count; i++) {
        const struct node *used = font->companions.items[i].node;
        struct entry own = {.node = used ? member_find(used->parent, used->name, error) : NULL};
        struct entry copy;
        is_same = find_copy(archive, own, &copy, error) == COPY_SAME;
        entry_release(copy);
        entry_release(own);
    }
    cache_release(pin);
    return is_same;
}

/* Whether `build` would give the file what EDITS has for its namesake in the archive at `path`. */
static bool is_copy_in(const char *path, const struct origin *file, struct error *error)
{
    struct entry entry;
    struct entry copy = {0};
    struct origin archive;
    if (!entry_lookup_path(tree_root(file->entry.node->tree), path, &entry, &(struct error){0}))
        return false;
    bool is_copy = origin_of(entry, &archive, error) && may_hold_copy(&archive, file) &&
                   find_copy(entry, file->entry, &copy, error) == COPY_SAME &&
                   holds_same_textures(entry, file, error) &&
                   origin_check_writable(file, false, &(struct error){0});
    entry_release(copy);
    entry_release(entry);
    return is_copy;
}

static void add_copies(const char *edits, const struct origin *file, struct edit_paths *paths,
                       struct error *error)
{
    struct entry root = tree_root(file->entry.node->tree);
    if (root_stands_for(file->archive) || file->entry.node->is_source)
        return;
    struct cache_entry *pin = scan_acquire((struct scan){edits, root, edits, note_archive}, error);
    const struct edit_paths *archives = pin ? cache_value(pin) : &(struct edit_paths){0};
    for (size_t i = 0; i < archives->count; i++) {
        add_child(paths, &archives->items[i], file->entry.node->name, error);
        if (!array_ok(paths, error))
            break;
        if (paths->items[paths->count - 1].status.st_mode == 0 ||
            !is_copy_in(archives->items[i].text + strlen(edits), file, error))
            drop_path(paths, paths->count - 1);
    }
    cache_release(pin);
    drop_absent(paths);
}

bool pairing_find_paths(const char *edits, struct node *file, struct edit_paths *paths,
                        struct error *error)
{
    struct origin origin;
    find_own_paths(edits, (struct entry){.node = file}, paths, error);
    if (paths->count > 0 && file->kind == NODE_MEMBER &&
        file->parent.node->identity.format->repeats_across_files &&
        origin_of((struct entry){.node = file}, &origin, error))
        add_copies(edits, &origin, paths, error);
    return error->kind == ERROR_NONE;
}
