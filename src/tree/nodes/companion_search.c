#include "tree/nodes/companion_search.h"

#include <errno.h>
#include <strings.h>

#include "base/interrupt.h"
#include "tree/nodes/host.h"
#include "tree/nodes/identity.h"
#include "tree/nodes/member.h"
#include "tree/nodes/parsed.h"
#include "tree/nodes/tree_state.h"

struct hunt {
    struct node *font;
    const struct node *start; /* the file that paths count from */
    unsigned *budget;         /* of a search around the font, or NULL */
    bool is_away;
    int least_rank;                 /* a name must rank above it */
    const struct document *archive; /* the font's, or NULL if it is a real file */
    struct error *error;
};

/* A real file or folder, or an item of the font's archive. The node is held. */
struct location {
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

/* What each step takes from the budget of a search around the font. */
enum {
    SEARCH_BUDGET = 60000,
    COST_OF_FOLDER = 30,
    COST_OF_OPENING = 100,
    BYTES_FOR_ONE = 4096,
    CLOSE_STEPS = 2 /* from the font's folder, up and down */
};

static bool spend(const struct hunt *hunt, uint64_t cost)
{
    if (hunt->budget)
        *hunt->budget -= (unsigned)min_u64(*hunt->budget, cost);
    return !hunt->budget || (*hunt->budget > 0 && interrupt_check(hunt->error));
}

static bool is_accepted(const struct hunt *hunt, struct wanted_file wanted, struct node *file)
{
    return !wanted.accepts ||
           (file && spend(hunt, COST_OF_OPENING) && node_identify(file, &(struct error){0}) &&
            !file->failure && !file->identity.format &&
            spend(hunt, min_u64(file->identity.content->size, 8 * MIB) / BYTES_FOR_ONE) &&
            wanted.accepts(file->name, file->identity.content, wanted.taker));
}

static struct location best_member(const struct hunt *hunt, struct location folder,
                                   struct wanted_file wanted, bool wants_folder)
{
    const struct directory *directory = &hunt->archive->directory;
    struct location chosen = {0};
    int best = hunt->least_rank;
    for (uint32_t item = directory_first(directory, folder.item); item != NO_ITEM;
         item = directory->items[item].next) {
        int rank = directory->items[item].kind == (wants_folder ? ITEM_FOLDER : ITEM_MEMBER)
                       ? wanted.rank(directory->items[item].name, wanted.context)
                       : 0;
        if (rank <= best)
            continue;
        struct node *member =
            wants_folder ? NULL
                         : member_lookup(hunt->font->parent.node, hunt->archive, item, hunt->error);
        if (is_accepted(hunt, wanted, member)) {
            node_release(chosen.node);
            chosen = (struct location){node_retain(member), item, true};
            best = rank;
        }
        node_release(member);
    }
    return chosen;
}

/* In a shared mount, a font must not show other users what lies in a folder closed to them. */
static bool may_enter(const struct node *folder)
{
    return node_is_host_folder(folder) &&
           (!folder->tree->options.is_shared || folder->attributes.mode & S_IXOTH);
}

static struct location best_real_file(const struct hunt *hunt, struct location folder,
                                      struct wanted_file wanted, bool wants_folder)
{
    struct name_list names = {0};
    struct error failure = {0};
    struct location chosen = {0};
    struct stat status;
    int best = hunt->least_rank;
    /* Watching every folder of a wide search would slow each look-up of the font. */
    if (!hunt->is_away) {
        if (!host_stat_folder(folder.node, &status, hunt->error))
            return chosen;
        host_wait_for_clock(folder.node->tree, status.st_ctim);
        depend_on(hunt, (struct dependency){folder.node, true, status.st_ctim});
    }
    bool ok = host_read_names(folder.node, &names, &failure);
    for (size_t i = 0; ok && i < names.count; i++) {
        const char *name = names.names[i].name;
        int rank = wanted.rank(name, wanted.context);
        struct node *candidate =
            rank > best ? host_lookup(folder.node, name, &(struct error){0}) : NULL;
        if (candidate &&
            (wants_folder ? may_enter(candidate)
                          : node_has_bytes(candidate) && is_accepted(hunt, wanted, candidate))) {
            node_release(chosen.node);
            chosen = (struct location){node_retain(candidate), .exists = true};
            best = rank;
        }
        node_release(candidate);
    }
    if (failure.code != EACCES && !hunt->is_away)
        fail_with(hunt->error, &failure);
    arena_free(&names.arena);
    return chosen;
}

static struct location best_in(const struct hunt *hunt, struct location folder,
                               struct wanted_file wanted, bool wants_folder)
{
    return (hunt->archive ? best_member : best_real_file)(hunt, folder, wanted, wants_folder);
}

/* There is none above SOURCE, nor above the top of an archive. */
static struct location folder_above(const struct hunt *hunt, struct location folder)
{
    if (!hunt->archive)
        return !folder.node || folder.node->is_source || !folder.node->parent.node
                   ? (struct location){0}
                   : (struct location){node_retain(folder.node->parent.node), .exists = true};
    const struct node *archive = hunt->font->parent.node;
    bool is_top =
        folder.item == TOP_FOLDER || (archive->is_source && folder.item == archive->source_folder);
    return (struct location){.item = hunt->archive->directory.items[folder.item].folder,
                             .exists = !is_top};
}

static struct location first_folder(const struct hunt *hunt)
{
    if (hunt->archive)
        return (struct location){.item = hunt->archive->directory.items[hunt->start->item].folder,
                                 .exists = true};
    return (struct location){node_retain(hunt->start->parent.node), .exists = true};
}

/* A folder of a breadth-first search. */
struct stop {
    struct location folder;
    struct location from; /* not held */
    unsigned steps;
    bool goes_up;
};

struct stops {
    ARRAY_FIELDS(struct stop);
};

static void add_stop(struct stops *stops, struct stop last, struct location next, bool goes_up)
{
    bool is_back = last.from.exists && next.node == last.from.node && next.item == last.from.item;
    if (next.exists && !is_back)
        array_push(stops, (struct stop){next, last.folder, last.steps + 1, goes_up});
    if (is_back || stops->failed)
        node_release(next.node);
}

static void add_folders_below(const struct hunt *hunt, struct stop stop, struct stops *stops)
{
    if (hunt->archive) {
        const struct directory *directory = &hunt->archive->directory;
        for (uint32_t item = directory_first(directory, stop.folder.item);
             item != NO_ITEM && spend(hunt, 1); item = directory->items[item].next)
            if (directory->items[item].kind == ITEM_FOLDER)
                add_stop(stops, stop, (struct location){.item = item, .exists = true}, false);
        return;
    }
    struct name_list names = {0};
    bool ok = host_read_names(stop.folder.node, &names, &(struct error){0});
    for (size_t i = 0; ok && i < names.count && spend(hunt, 1); i++) {
        bool may_be_folder = names.names[i].name[0] != '.' && !S_ISREG(names.names[i].type);
        struct node *below =
            may_be_folder ? host_lookup(stop.folder.node, names.names[i].name, &(struct error){0})
                          : NULL;
        if (below && may_enter(below))
            add_stop(stops, stop, (struct location){below, .exists = true}, false);
        else
            node_release(below);
    }
    arena_free(&names.arena);
}

static struct node *search_around(struct hunt hunt, struct wanted_file wanted)
{
    struct stops stops = {0};
    struct node *found = NULL;
    hunt.is_away = true;
    add_stop(&stops, (struct stop){0}, first_folder(&hunt), true);
    for (size_t i = 0; !found && i < stops.count && spend(&hunt, COST_OF_FOLDER); i++) {
        struct stop stop = stops.items[i];
        hunt.least_rank = stop.steps > 1 + CLOSE_STEPS ? RANK_WORTH_A_WALK - 1 : 0;
        found = i > 0 ? best_in(&hunt, stop.folder, wanted, false).node : NULL;
        if (stop.goes_up)
            add_stop(&stops, stop, folder_above(&hunt, stop.folder), true);
        add_folders_below(&hunt, stop, &stops);
    }
    for (size_t i = 0; i < stops.count; i++)
        node_release(stops.items[i].folder.node);
    array_free(&stops);
    return found;
}

static struct node *search_at(const struct hunt *hunt, const char *path, struct wanted_file wanted)
{
    struct location folder = first_folder(hunt);
    for (int steps = 0; *path && folder.exists; steps++) {
        char name[LIMIT_NAME_BYTES + 1] = "";
        size_t size = strcspn(path, "/");
        memcpy(name, path, min_u64(size, LIMIT_NAME_BYTES));
        path += size + strspn(path + size, "/");
        if (strcmp(name, ".") == 0)
            continue;
        struct location next = {0};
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
    if (!found && wanted.searches_around && !hunt->font->is_source)
        found = search_around(*hunt, wanted);
    /* Fonts that held each other would never be freed. */
    if (found && node_identify(found, hunt->error) && node_document_kind(found) != DOCUMENT_FONT)
        return found;
    node_release(found);
    return NULL;
}

struct node *companion_search(struct node *font, const struct node *start, size_t number,
                              struct wanted_file wanted, struct error *error)
{
    unsigned budget = SEARCH_BUDGET;
    struct hunt hunt = {font, start, wanted.accepts ? &budget : NULL, .error = error};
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
