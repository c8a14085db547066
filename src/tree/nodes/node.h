/*
 * A node is one version of a real file or folder, a member of an archive, or something that glyphfs
 * makes up, such as a link in _fonts. It lives while something holds it, and takes its cached data
 * with it when it goes.
 */
#pragma once

#include <pthread.h>

#include "base/array.h"
#include "base/hash_table.h"
#include "base/host_file.h"
#include "formats/identify.h"
#include "tree/entry.h"
#include "tree/nodes/allowance.h"

struct edition;
struct folder_kind;
struct tree;

enum node_kind {
    NODE_HOST,
    NODE_MEMBER,
    NODE_MADE
};

/* Members and generated files take these from the real file that they come from. */
struct attributes {
    mode_t mode;
    uid_t owner;
    gid_t group;
    struct timespec modified;
};

/* A companion that a font took, or a folder that was searched for one, as it was at that time. */
struct dependency {
    struct node *node;       /* held; NULL for a companion that was not found */
    bool is_folder;          /* it was searched, and any change may have brought a better match */
    struct timespec changed; /* of a folder */
};

/* The last look at a font's folder in EDITS. */
struct edits_seen {
    int64_t at;     /* in milliseconds; 0 before the first look */
    uint64_t stamp; /* 0 if there is no such folder */
    time_t changed; /* later for each new stamp */
    uint64_t save_count;
};

struct node {
    struct tree *tree;
    struct entry parent; /* the folder that it is in */
    enum node_kind kind;
    uint32_t item;       /* of a member, in its archive's directory */
    bool is_replacement; /* its bytes are those of a file in EDITS */
    bool has_conflict;   /* and another path in EDITS changes it too */
    uint32_t slot;
    uint32_t generation; /* tells it from earlier nodes in its slot */
    bool is_registered;
    struct hash_link in_table;
    atomic_uint_fast64_t references;

    uint64_t inode;
    unsigned depth;              /* real folders above a real file; archives around a member */
    unsigned links_followed;     /* on the way to a real file, itself included */
    atomic_bool leads_to_source; /* it is SOURCE, or SOURCE lies inside it */
    atomic_bool is_source;       /* it is SOURCE, or the archive in which `source_folder` is */
    _Atomic uint32_t source_folder;
    struct attributes attributes;
    struct allowance allowance;
    struct source *stored; /* a struct host_file for NODE_HOST */
    const struct codec *codec;
    const struct folder_kind *folder_kind; /* of a made folder */
    char *made_text;                       /* a made link's target, or a made file's content */
    bool is_link;
    struct node *link_holds; /* what it leads to, so that following it unpacks nothing anew */
    struct edition *edition; /* if it is a font as edited; see tree/edits/edition.h */
    struct cache_owner cached;

    pthread_mutex_t lock; /* for the rest; it is never held during a read */
    atomic_bool is_identified;
    atomic_bool is_known_writable; /* of an archive; see origin_check_writable() */
    atomic_int unreadable;         /* the errno that kept a real file from being identified */
    struct identity identity;
    struct error *failure; /* what is known to be wrong before it is parsed */
    ARRAY(struct dependency) dependencies;
    struct edits_seen edits_seen;

    /* For a file that can be written; see tree/saving/writable.h. */
    bool is_writable;
    atomic_bool is_removed;
    struct node *moved_to; /* held: the node of the name that it was renamed to */
    int64_t unsaved_size;  /* plus 1, while a program has written what is not saved yet */
    int64_t exists_until;  /* in milliseconds, for a new name that nothing is saved under yet */

    char name[];
};

struct node_key {
    struct entry parent;
    enum node_kind kind;
    uint32_t item;
    const char *name;
    bool is_replacement;
};

struct node_slot {
    struct node *node;
};

struct node_table {
    pthread_mutex_t lock;
    struct hash_table table;
    uint64_t seed;
    uint32_t generation;
    ARRAY(struct node_slot) slots;
    ARRAY(uint32_t) free_slots;
};

bool node_table_init(struct node_table *nodes);
void node_table_destroy(struct node_table *nodes);

/* A node that nobody else can find yet, with its parent's attributes. */
struct node *node_create(struct tree *tree, struct node_key key, struct error *error);

/* Takes over `node`, and returns it or the one that another thread registered first. */
struct node *node_register(struct node *node);

/* Makes way for a newer version. Those who hold the node keep it. */
void node_retire(struct node *node);

/* The registered node, retained, or NULL. */
struct node *node_find(struct tree *tree, struct node_key key);
struct node *node_in_slot(struct tree *tree, uint32_t slot);

/* Finds or creates a NODE_MADE called `name` in `parent`. With a `kind`, it is a folder. */
struct node *node_make(struct entry parent, const char *name, const struct folder_kind *kind,
                       struct error *error);

/* The same for a symlink. It replaces one with another target. `held` is optional. */
struct node *node_make_link(struct entry parent, const char *name, const char *target,
                            struct node *held, struct error *error);

/* The same for a file that holds `text`. */
struct node *node_make_text(struct entry parent, const char *name, const char *text,
                            struct error *error);

struct node *node_retain(struct node *node);
void node_release_many(struct node *node, uint64_t count);

static inline void node_release(struct node *node)
{
    node_release_many(node, 1);
}

static inline struct host_file *node_host_file(const struct node *node)
{
    return (struct host_file *)node->stored;
}

static inline bool node_is_host_folder(const struct node *node)
{
    return node->kind == NODE_HOST && S_ISDIR(node->attributes.mode);
}

static inline bool node_is_followed_link(const struct node *node)
{
    return node->kind == NODE_HOST && node->parent.node &&
           node->links_followed > node->parent.node->links_followed;
}

/* The real file or member that a made node shows a part of, or any other node itself. */
static inline struct node *node_behind(struct node *node)
{
    while (node->kind == NODE_MADE && node->parent.node)
        node = node->parent.node;
    return node;
}

/* Whether it has bytes that may be of some format. */
static inline bool node_has_bytes(const struct node *node)
{
    return node->kind == NODE_MEMBER || (node->kind == NODE_HOST && S_ISREG(node->attributes.mode));
}

/* Copies one of the node's dependencies, which are only ever added to. False past the last. */
bool node_dependency(struct node *node, size_t number, struct dependency *dependency);
