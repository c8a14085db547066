/*
 * Every kind of folder is one file here, behind the same table of operations. A kind reaches
 * other folders only through the functions below, which find what `show` hides too.
 */
#pragma once

#include "tree/nodes/node.h"

/* A folder that is being listed. */
struct listing {
    struct entry folder;
    const struct folder_kind *kind;
    struct buffer name;      /* of the entry that was given last */
    struct cache_entry *pin; /* of the folder's document, while it is in use */
    struct listing *inner;   /* of another folder whose entries this one shows */
    /* Optional: told of each glyphfs mount that a real folder leaves out. */
    void (*on_mount)(void *listener, const char *name);
    void *listener;
    const char *skipped_extension; /* optional: an archive does not even open such members */
    void *state;                   /* the kind's own */
};

struct folder_kind {
    bool (*lookup)(struct entry folder, const char *name, struct entry *found, struct error *error);
    /* As folder_next(), with the name appended to the listing's. NULL if nothing is listed. */
    bool (*next)(struct listing *listing, uint64_t *position, struct entry *found,
                 struct error *error);

    /* Optional. `close` is called even if `open` failed. */
    bool (*open)(struct listing *listing, struct error *error);
    void (*close)(struct listing *listing);
    /* Optional. It corrects a status that is derived from the node's attributes. */
    bool (*stat)(struct entry folder, struct stat *status, struct error *error);

    bool may_change; /* its names and its status, while it stays the same entry */
};

extern const struct folder_kind archive_folder, document_folder, edited_folder, fonts_folder,
    specimens_folder, real_folder, root_folder, text_folder;

/* NULL for a file. The node must have been identified. */
const struct folder_kind *folder_kind_of(struct entry entry);

/* What it finds is not identified yet. */
bool folder_lookup(struct entry folder, const char *name, struct entry *found, struct error *error);

/* The status of any entry. */
bool folder_stat(struct entry entry, struct stat *status, struct error *error);

struct listing *folder_open(struct entry folder, struct error *error);
struct listing *folder_open_as(struct entry folder, const struct folder_kind *kind,
                               struct error *error);

/* Gives the entry at `position`, at first 0, and moves that on. False at the end or on an error. */
bool folder_next(struct listing *listing, uint64_t *position, struct listed *listed,
                 struct error *error);

/* The listed folder's document, pinned until folder_rest(). NULL for a system error. */
const struct document *folder_document(struct listing *listing, struct error *error);
void folder_rest(struct listing *listing);
void folder_close(struct listing *listing);
