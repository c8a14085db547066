#include "tree/nodes/companion_search.h"

#include <errno.h>
#include <strings.h>

#include "tree/nodes/host.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

struct hunt {
    struct node *font;
    const struct document *archive; /* the font's, or NULL if it is a real file */
    struct error *error;
};

/* A real file or folder, or an item of the font's archive. The node is held. */
struct spot {
    struct node *node;
    uint32_t item;
    bool exists;
};

static int rank_folder(const char *name, const void *wanted)
{
    return (strcasecmp(name, wanted) == 0) + (strcmp(name, wanted) == 0);
}

static void depend_on(const struct hunt *hunt, struct dependency dependency)
{
    struct node *font = hunt->font;
    pthread_mutex_lock(&font->lock);
    array_push(&font->dependencies, dependency);
    if (array_ok(&font->dependencies, hunt->error))
        node_retain(dependency.node);
    pthread_mutex_unlock(&font->lock);
}

static struct spot best_member(const struct hunt *hunt, struct spot folder,
                               struct wanted_file wanted, bool wants_folder)
{
    const struct directory *directory = &hunt->archive->directory;
    struct spot chosen = {0};
    int best = 0;
    for (uint32_t item = directory_first(directory, folder.item); item != NO_ITEM;
         item = directory->items[item].next) {
        int rank = directory->items[item].kind == (wants_folder ? ITEM_FOLDER : ITEM_MEMBER)
                       ? wanted.rank(directory->items[item].name, wanted.context)
                       : 0;
        if (rank > best) {
            best = rank;
            chosen = (struct spot){.item = item, .exists = true};
        }
    }
    if (chosen.exists && !wants_folder)
        chosen.node =
            member_lookup(hunt->font->parent.node, hunt->archive, chosen.item, hunt->error);
    return chosen;
}

/* In a shared mount, a font must not show other users what lies in a folder closed to them. */
static bool may_enter(const struct node *folder)
{
    return node_is_host_folder(folder) &&
           (!folder->tree->options.is_shared || folder->attributes.mode & S_IXOTH);
}

static struct spot best_real_file(const struct hunt *hunt, struct spot folder,
                                  struct wanted_file wanted, bool wants_folder)
{
    struct name_list names = {0};
    struct error failure = {0};
    struct spot chosen = {0};
    struct stat status;
    int best = 0;
    if (!host_stat_folder(folder.node, &status, hunt->error))
        return chosen;
    host_wait_for_clock(folder.node->tree, status.st_ctim);
    depend_on(hunt, (struct dependency){folder.node, true, status.st_ctim});
    bool ok = host_read_names(folder.node, &names, &failure);
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *name = names.names[i].name;
        int rank = wanted.rank(name, wanted.context);
        struct node *candidate =
            rank > best ? host_lookup(folder.node, name, &(struct error){0}) : NULL;
        if (candidate && (wants_folder ? may_enter(candidate) : node_has_bytes(candidate))) {
            node_release(chosen.node);
            chosen = (struct spot){node_retain(candidate), .exists = true};
            best = rank;
        }
        node_release(candidate);
    }
    if (failure.code != EACCES)
        fail_with(hunt->error, &failure);
    arena_free(&names.arena);
    return chosen;
}

static struct spot best_in(const struct hunt *hunt, struct spot folder, struct wanted_file wanted,
                           bool wants_folder)
{
    return (hunt->archive ? best_member : best_real_file)(hunt, folder, wanted, wants_folder);
}

/* There is none above SOURCE, nor above the top of an archive. */
static struct spot folder_above(const struct hunt *hunt, struct spot folder)
{
    if (!hunt->archive)
        return folder.node->is_source || !folder.node->parent.node
                   ? (struct spot){0}
                   : (struct spot){node_retain(folder.node->parent.node), .exists = true};
    const struct node *archive = hunt->font->parent.node;
    bool is_top =
        folder.item == TOP_FOLDER || (archive->is_source && folder.item == archive->source_folder);
    return (struct spot){.item = hunt->archive->directory.items[folder.item].folder,
                         .exists = !is_top};
}

static struct node *search_at(const struct hunt *hunt, const char *path, struct wanted_file wanted)
{
    const struct node *font = hunt->font;
    struct spot folder = {.exists = true};
    if (hunt->archive)
        folder.item = hunt->archive->directory.items[font->item].folder;
    else
        folder.node = node_retain(font->parent.node);
    for (int steps = 0; *path && folder.exists; steps++) {
        char name[LIMIT_NAME_BYTES + 1] = "";
        size_t size = strcspn(path, "/");
        memcpy(name, path, min_u64(size, LIMIT_NAME_BYTES));
        path += size + strspn(path + size, "/");
        if (strcmp(name, ".") == 0)
            continue;
        struct spot next = {0};
        if (steps < LIMIT_MEMBER_FOLDERS)
            next = strcmp(name, "..") == 0
                       ? folder_above(hunt, folder)
                       : best_in(hunt, folder, (struct wanted_file){rank_folder, name}, true);
        node_release(folder.node);
        folder = next;
    }
    struct node *found = folder.exists ? best_in(hunt, folder, wanted, false).node : NULL;
    node_release(folder.node);
    return found;
}

static struct node *search(const struct hunt *hunt, struct wanted_file wanted)
{
    /* All but the folder of a font that is SOURCE by itself lies outside SOURCE. */
    bool has_path = wanted.folder && *wanted.folder && !hunt->font->is_source;
    struct node *found = has_path ? search_at(hunt, wanted.folder, wanted) : NULL;
    if (!found)
        found = search_at(hunt, "", wanted);
    /* Fonts that held each other would never be freed. */
    if (found && node_identify(found, hunt->error) && node_document_kind(found) != DOCUMENT_FONT)
        return found;
    node_release(found);
    return NULL;
}

struct node *companion_search(struct node *font, size_t number, struct wanted_file wanted,
                              struct error *error)
{
    struct hunt hunt = {.font = font, .error = error};
    if (font->kind != NODE_HOST) {
        struct cache_entry *pin;
        const struct parsed *archive = node_parse(font->parent.node, &pin, error);
        hunt.archive = archive ? &archive->document : NULL;
        struct node *found = archive ? search(&hunt, wanted) : NULL;
        cache_release(pin);
        return found;
    }
    struct dependency known;
    for (size_t i = 0; node_dependency(font, i, &known); i++)
        if (!known.is_folder && number-- == 0)
            return node_retain(known.node);
    struct node *found = search(&hunt, wanted);
    if (error->kind != ERROR_SYSTEM)
        depend_on(&hunt, (struct dependency){found});
    return found;
}
