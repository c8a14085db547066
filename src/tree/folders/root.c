#include "tree/folders/root.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

#include "tree/nodes/access.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/tree_state.h"
#include "tree/tree.h"

/* The folders that the root adds. A real one of the same name gets `~2` after it. */
static const struct added_folder {
    const char *name;
    const struct folder_kind *kind;
    unsigned show; /* the `show` flag that it needs, if any */
} added_folders[] = {
    {"_fonts", &fonts_folder},
    {"_specimens", &specimens_folder, SHOW_PREVIEW},
};

struct root {
    struct node *node;
    pthread_mutex_t lock;
    struct entry last_source; /* held, so that its cached data stays */
    struct stat last_status;
};

/* What the root shows at the moment. */
struct shown {
    struct entry source;
    struct entry folder;   /* SOURCE, or the folder around it if it is a plain file */
    const char *only_name; /* that file's */
    bool adds_folders;
};

static void release_shown(struct shown *shown)
{
    entry_release(shown->source);
    entry_release(shown->folder);
}

static void remember(struct root *root, struct entry source)
{
    pthread_mutex_lock(&root->lock);
    struct entry previous = root->last_source;
    root->last_source = entry_retain(source);
    pthread_mutex_unlock(&root->lock);
    entry_release(previous);
}

/* Release the result whatever the outcome. */
static bool resolve(struct tree *tree, struct shown *shown, struct error *error)
{
    *shown = (struct shown){.source.node = node_retain(tree->anchor)};
    const char *name = NULL;
    for (size_t at = 0; at < tree->route.size; at += strlen(name) + 1) {
        name = (const char *)tree->route.bytes + at;
        entry_release(shown->folder);
        shown->folder = shown->source;
        if (!folder_lookup(shown->folder, name, &shown->source, error))
            return false;
        shown->source.node->leads_to_source = true;
        if (!node_identify(shown->source.node, error))
            return false;
    }
    shown->source.node->source_folder = shown->source.index;
    shown->source.node->is_source = true;
    remember(tree->root, shown->source);
    /* On the desktop, `_fonts` is where a SOURCE without fonts is explained. */
    shown->adds_folders = tree->options.show & SHOW_DESKTOP &&
                          node_document_kind(shown->source.node) != DOCUMENT_FONT;
    if (!folder_kind_of(shown->source)) {
        shown->only_name = name;
        return true;
    }
    entry_release(shown->folder);
    shown->folder = entry_retain(shown->source);
    shown->adds_folders |= node_is_host_folder(shown->source.node) ||
                           node_document_kind(shown->source.node) == DOCUMENT_ARCHIVE;
    return true;
}

static bool is_added(const struct shown *shown, const struct added_folder *added)
{
    return shown->adds_folders && (added->show & ~shown->folder.node->tree->options.show) == 0;
}

/* The added folder whose name is the first `size` bytes of `name`, or NULL. */
static const struct added_folder *find_added(const struct shown *shown, const char *name,
                                             size_t size)
{
    for (size_t i = 0; i < COUNT_OF(added_folders); i++) {
        const struct added_folder *added = &added_folders[i];
        if (strlen(added->name) == size && memcmp(added->name, name, size) == 0)
            return is_added(shown, added) ? added : NULL;
    }
    return NULL;
}

static bool open_added(struct entry root, const struct added_folder *added, struct entry *found,
                       struct error *error)
{
    *found = (struct entry){.node = node_make(root, added->name, added->kind, error)};
    return found->node;
}

/* The first free one of `_fonts~2`, `_fonts~3`, ... */
static void write_displaced_name(const struct shown *shown, const struct added_folder *added,
                                 struct buffer *out)
{
    for (unsigned repeat = 2;; repeat++) {
        struct error error = {0};
        struct entry other;
        out->size = 0;
        buffer_printf(out, "%s~%u", added->name, repeat);
        if (out->failed || !folder_lookup(shown->folder, buffer_string(out), &other, &error))
            return;
        entry_release(other);
    }
}

void root_append_name(struct tree *tree, const char *name, struct buffer *out)
{
    struct shown shown = {0};
    const struct added_folder *added = *name == '_' && resolve(tree, &shown, &(struct error){0})
                                           ? find_added(&shown, name, strlen(name))
                                           : NULL;
    if (added)
        write_displaced_name(&shown, added, out);
    else
        buffer_append_string(out, name);
    release_shown(&shown);
}

static const char *name_in_source(const struct shown *shown, const char *name)
{
    const struct added_folder *added = find_added(shown, name, strcspn(name, "~"));
    if (!added)
        return name;
    struct buffer displaced = {0};
    write_displaced_name(shown, added, &displaced);
    bool is_displaced = strcmp(buffer_string(&displaced), name) == 0;
    buffer_free(&displaced);
    return is_displaced ? added->name : name;
}

static bool find(struct entry root, const struct shown *shown, const char *name,
                 struct entry *found, struct error *error)
{
    const struct added_folder *added = find_added(shown, name, strlen(name));
    if (added)
        return open_added(root, added, found, error);
    if (shown->only_name && strcmp(name, shown->only_name) != 0)
        return fail_errno(error, ENOENT);
    return folder_lookup(shown->folder, name_in_source(shown, name), found, error);
}

static bool open_mount_note(struct entry root, struct entry *found, struct error *error)
{
    struct buffer text = {0};
    tree_describe_mount(root.node->tree, &text);
    if (buffer_ok(&text, error))
        found->node = node_make_text(root, MOUNT_NOTE, buffer_string(&text), error);
    buffer_free(&text);
    return found->node;
}

static bool lookup(struct entry root, const char *name, struct entry *found, struct error *error)
{
    if (root.node->tree->options.show & SHOW_DESKTOP && strcmp(name, MOUNT_NOTE) == 0)
        return open_mount_note(root, found, error);
    struct shown shown;
    bool ok = resolve(root.node->tree, &shown, error) && find(root, &shown, name, found, error);
    release_shown(&shown);
    return ok;
}

static bool open_listing(struct listing *listing, struct error *error)
{
    struct shown *shown = listing->state = calloc(1, sizeof *shown);
    if (!shown)
        return fail_memory(error);
    if (!resolve(listing->folder.node->tree, shown, error))
        return false;
    if (!shown->only_name)
        listing->inner = folder_open(shown->folder, error);
    return shown->only_name || listing->inner;
}

/* The added folders take the first positions, and SOURCE's own follow. */
static bool next(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error)
{
    const struct shown *shown = listing->state;
    while (*position < COUNT_OF(added_folders)) {
        const struct added_folder *added = &added_folders[(*position)++];
        if (is_added(shown, added)) {
            buffer_append_string(&listing->name, added->name);
            return open_added(listing->folder, added, found, error);
        }
    }
    if (shown->only_name) {
        if ((*position)++ > COUNT_OF(added_folders))
            return false;
        buffer_append_string(&listing->name, shown->only_name);
        *found = entry_retain(shown->source);
        return true;
    }
    struct listed listed;
    uint64_t inner_position = *position - COUNT_OF(added_folders);
    if (!folder_next(listing->inner, &inner_position, &listed, error))
        return false;
    *position = inner_position + COUNT_OF(added_folders);
    *found = listed.entry;
    const struct added_folder *namesake = find_added(shown, listed.name, strlen(listed.name));
    if (namesake)
        write_displaced_name(shown, namesake, &listing->name);
    else
        buffer_append_string(&listing->name, listed.name);
    return true;
}

static void close_listing(struct listing *listing)
{
    if (listing->state)
        release_shown(listing->state);
    free(listing->state);
}

static bool stat_source(struct tree *tree, struct stat *status, struct error *error)
{
    struct shown shown;
    bool ok = resolve(tree, &shown, error) && folder_stat(shown.folder, status, error);
    release_shown(&shown);
    if (ok && tree->options.is_shared && !access_is_reachable(tree->real_path)) {
        status->st_mode &= ~(mode_t)(S_IRWXG | S_IRWXO);
        status->st_uid = geteuid();
    }
    return ok;
}

/* While SOURCE is gone the root keeps its last state, so the mount point stays usable. */
bool root_stat(struct entry folder, struct stat *status, struct error *error)
{
    struct root *root = folder.node->tree->root;
    struct error absence = {0};
    bool is_present = stat_source(folder.node->tree, status, &absence);
    if (absence.code == EINTR)
        return fail_with(error, &absence);
    pthread_mutex_lock(&root->lock);
    if (is_present)
        root->last_status = *status;
    *status = root->last_status;
    pthread_mutex_unlock(&root->lock);
    return true;
}

bool root_create(struct tree *tree, struct error *error)
{
    struct root *root = tree->root = calloc(1, sizeof *root);
    if (!root)
        return fail_memory(error);
    pthread_mutex_init(&root->lock, NULL);
    root->node = node_create(tree, (struct node_key){.kind = NODE_MADE, .name = ""}, error);
    if (!root->node || !stat_source(tree, &root->last_status, error))
        return false;
    const struct stat *status = &root->last_status;
    root->node->folder_kind = &root_folder;
    root->node->attributes =
        (struct attributes){status->st_mode, status->st_uid, status->st_gid, status->st_mtim};
    return true;
}

void root_destroy(struct root *root)
{
    if (root)
        pthread_mutex_destroy(&root->lock);
    free(root);
}

struct entry root_entry(const struct tree *tree)
{
    return (struct entry){.node = tree->root->node};
}

bool root_stands_for(struct entry entry)
{
    struct root *root = entry.node->tree->root;
    pthread_mutex_lock(&root->lock);
    struct entry source = root->last_source;
    pthread_mutex_unlock(&root->lock);
    return source.node == entry.node && source.part == entry.part && source.index == entry.index;
}

bool root_see_through(struct entry entry, struct entry *found, struct error *error)
{
    struct shown shown = {0};
    bool is_root = entry.node->folder_kind == &root_folder;
    bool ok = is_root ? resolve(entry.node->tree, &shown, error) : node_identify(entry.node, error);
    *found = ok ? entry_retain(is_root ? shown.source : entry) : (struct entry){0};
    release_shown(&shown);
    return ok;
}

const struct folder_kind root_folder = {
    .lookup = lookup,
    .next = next,
    .open = open_listing,
    .close = close_listing,
    .stat = root_stat,
    .may_change = true,
};
