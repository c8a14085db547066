#include "tree/nodes/node.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/stats.h"
#include "tree/edits/edition.h"
#include "tree/folders/folder.h"
#include "tree/nodes/tree_state.h"

bool node_table_init(struct node_table *nodes)
{
    *nodes = (struct node_table){.seed = hash_random_seed()};
    nodes->generation = (uint32_t)hash_number(nodes->seed, 0);
    pthread_mutex_init(&nodes->lock, NULL);
    return hash_table_init(&nodes->table);
}

static void destroy(struct node *node)
{
    cache_owner_destroy(&node->cached);
    source_release(node->identity.content);
    source_release(node->stored);
    pthread_mutex_destroy(&node->lock);
    edition_free(node->edition);
    free(node->failure);
    free(node->made_text);
    array_free(&node->dependencies);
    free(node);
    stats_subtract(COUNTER_NODES, 1);
}

void node_table_destroy(struct node_table *nodes)
{
    /* Cached values go first, because some of them hold nodes. */
    for (size_t slot = 0; slot < nodes->slots.count; slot++)
        if (nodes->slots.items[slot].node)
            cache_owner_destroy(&(nodes->slots.items[slot].node)->cached);
    for (size_t slot = 0; slot < nodes->slots.count; slot++)
        if (nodes->slots.items[slot].node)
            destroy(nodes->slots.items[slot].node);
    array_free(&nodes->slots);
    array_free(&nodes->free_slots);
    hash_table_destroy(&nodes->table);
    pthread_mutex_destroy(&nodes->lock);
}

static bool take_slot(struct node_table *nodes, struct node *node)
{
    pthread_mutex_lock(&nodes->lock);
    bool ok = true;
    node->generation = ++nodes->generation;
    if (nodes->free_slots.count > 0) {
        node->slot = nodes->free_slots.items[--nodes->free_slots.count];
    } else {
        node->slot = (uint32_t)nodes->slots.count;
        nodes->slots.failed = false;
        array_push(&nodes->slots, (struct node_slot){0});
        ok = !nodes->slots.failed;
    }
    if (ok)
        nodes->slots.items[node->slot].node = node;
    pthread_mutex_unlock(&nodes->lock);
    return ok;
}

/* It depends on the path alone, so it is the same after a remount. */
static uint64_t inode_of(struct node_key key)
{
    uint64_t parent = key.parent.node ? key.parent.node->inode : 0;
    if (key.kind == NODE_MADE)
        parent = hash_number(parent, key.parent.part);
    return hash_string(hash_number(parent, (uint64_t)key.kind << 32 | key.item), key.name);
}

struct node *node_create(struct tree *tree, struct node_key key, struct error *error)
{
    size_t name_size = strlen(key.name) + 1;
    struct node *node = calloc(1, sizeof *node + name_size);
    if (!node || !take_slot(&tree->nodes, node)) {
        free(node);
        fail_memory(error);
        return NULL;
    }
    node->tree = tree;
    node->parent = entry_retain(key.parent);
    node->kind = key.kind;
    node->item = key.item;
    node->is_replacement = key.is_replacement;
    node->inode = inode_of(key);
    if (key.parent.node)
        node->attributes = key.parent.node->attributes;
    atomic_init(&node->references, 1);
    cache_owner_init(&node->cached, tree->cache);
    pthread_mutex_init(&node->lock, NULL);
    memcpy(node->name, key.name, name_size);
    stats_add(COUNTER_NODES, 1);
    return node;
}

static uint64_t hash_key(const struct node_table *nodes, struct node_key key)
{
    uint64_t hash = hash_number(nodes->seed + key.item, (uintptr_t)key.parent.node);
    return key.kind == NODE_MEMBER ? hash : hash_string(hash, key.name);
}

static struct node *find_locked(struct node_table *nodes, struct node_key key, uint64_t hash)
{
    for (struct hash_link *link = hash_table_chain(&nodes->table, hash); link; link = link->next) {
        struct node *node = CONTAINER_OF(link, struct node, in_table);
        if (link->hash == hash && node->parent.node == key.parent.node &&
            node->parent.part == key.parent.part && node->kind == key.kind &&
            node->item == key.item && node->is_replacement == key.is_replacement &&
            strcmp(node->name, key.name) == 0)
            return node_retain(node);
    }
    return NULL;
}

struct node *node_find(struct tree *tree, struct node_key key)
{
    uint64_t hash = hash_key(&tree->nodes, key);
    pthread_mutex_lock(&tree->nodes.lock);
    struct node *node = find_locked(&tree->nodes, key, hash);
    pthread_mutex_unlock(&tree->nodes.lock);
    return node;
}

struct node *node_register(struct node *node)
{
    struct node_table *nodes = &node->tree->nodes;
    struct node_key key = {node->parent, node->kind, node->item, node->name, node->is_replacement};
    uint64_t hash = hash_key(nodes, key);
    pthread_mutex_lock(&nodes->lock);
    struct node *earlier = find_locked(nodes, key, hash);
    if (!earlier) {
        hash_table_insert(&nodes->table, &node->in_table, hash);
        node->is_registered = true;
    }
    pthread_mutex_unlock(&nodes->lock);
    if (!earlier)
        return node;
    node_release(node);
    return earlier;
}

static void retire_locked(struct node *node)
{
    if (node->is_registered)
        hash_table_remove(&node->tree->nodes.table, &node->in_table);
    node->is_registered = false;
}

void node_retire(struct node *node)
{
    pthread_mutex_lock(&node->tree->nodes.lock);
    retire_locked(node);
    pthread_mutex_unlock(&node->tree->nodes.lock);
}

struct node *node_in_slot(struct tree *tree, uint32_t slot)
{
    pthread_mutex_lock(&tree->nodes.lock);
    struct node *node = tree->nodes.slots.items[slot].node;
    pthread_mutex_unlock(&tree->nodes.lock);
    return node;
}

struct node *node_make(struct entry parent, const char *name, const struct folder_kind *kind,
                       struct error *error)
{
    /* A font without edits is its own edition, so a folder and its stand-in have one parent. */
    bool is_stand_in = kind == &edited_folder;
    struct node_key key = {.parent = parent, .kind = NODE_MADE, .item = is_stand_in, .name = name};
    struct node *node = node_find(parent.node->tree, key);
    if (node)
        return node;
    node = node_create(parent.node->tree, key, error);
    if (!node)
        return NULL;
    node->folder_kind = kind;
    return node_register(node);
}

static struct node *make_with_text(struct entry parent, const char *name, const char *text,
                                   bool is_link, struct node *held, struct error *error)
{
    struct node_key key = {.parent = parent, .kind = NODE_MADE, .name = name};
    struct node *node = node_find(parent.node->tree, key);
    if (node && node->made_text && node->is_link == is_link && strcmp(node->made_text, text) == 0)
        return node;
    if (node)
        node_retire(node);
    node_release(node);
    node = node_create(parent.node->tree, key, error);
    if (!node)
        return NULL;
    node->is_link = is_link;
    node->link_holds = node_retain(held);
    node->made_text = strdup(text);
    if (node->made_text)
        return node_register(node);
    node_release(node);
    fail_memory(error);
    return NULL;
}

struct node *node_make_link(struct entry parent, const char *name, const char *target,
                            struct node *held, struct error *error)
{
    return make_with_text(parent, name, target, true, held, error);
}

struct node *node_make_text(struct entry parent, const char *name, const char *text,
                            struct error *error)
{
    return make_with_text(parent, name, text, false, NULL, error);
}

struct node *node_retain(struct node *node)
{
    if (node)
        atomic_fetch_add(&node->references, 1);
    return node;
}

/* The last reference goes under the lock, so that no thread finds a dying node. */
static bool drop_references(struct node *node, uint64_t count)
{
    for (uint_fast64_t held = atomic_load(&node->references); held > count;)
        if (atomic_compare_exchange_weak(&node->references, &held, held - count))
            return false;
    struct node_table *nodes = &node->tree->nodes;
    pthread_mutex_lock(&nodes->lock);
    bool was_last = atomic_fetch_sub(&node->references, count) == count;
    if (was_last) {
        retire_locked(node);
        nodes->slots.items[node->slot].node = NULL;
        array_push(&nodes->free_slots, node->slot);
    }
    pthread_mutex_unlock(&nodes->lock);
    return was_last;
}

void node_release_many(struct node *node, uint64_t count)
{
    while (node && drop_references(node, count)) {
        struct node *parent = node->parent.node;
        struct node *held = node->link_holds ? node->link_holds : node->moved_to;
        for (size_t i = 0; i < node->dependencies.count; i++)
            node_release_many(node->dependencies.items[i].node, 1);
        destroy(node);
        node_release_many(held, 1);
        node = parent;
        count = 1;
    }
}

struct entry entry_retain(struct entry entry)
{
    node_retain(entry.node);
    return entry;
}

void entry_release(struct entry entry)
{
    node_release(entry.node);
}

void entry_release_many(struct entry entry, uint64_t count)
{
    node_release_many(entry.node, count);
}

bool node_dependency(struct node *node, size_t number, struct dependency *dependency)
{
    pthread_mutex_lock(&node->lock);
    bool exists = number < node->dependencies.count;
    if (exists)
        *dependency = node->dependencies.items[number];
    pthread_mutex_unlock(&node->lock);
    return exists;
}
