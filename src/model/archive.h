/* An archive's members: named ranges of its bytes. */
#pragma once

#include "model/directory.h"

struct cache;
struct codec;

struct member {
    const char *name;
    const char *id;            /* optional */
    const char *label;         /* optional */
    const struct codec *codec; /* if the archive says that the member is packed */
    uint64_t offset;
    uint64_t size;   /* as stored, and as the table states it */
    uint64_t record; /* where the table describes it, for open_member() and for rebuilding */
    uint32_t folder;
    float share; /* of the archive's bytes; members that overlap divide theirs */
};

struct archive {
    struct member *members;
    uint32_t count;
    const char *assumed_encoding; /* of its names, if any needed one and the user gave none */
    bool has_table;
    bool is_ordered; /* a member may rely on earlier ones, as in `wwww` */
    /* Optional: the item of the member that answers to a name which the directory lacks. */
    uint32_t (*find_alias)(const struct document *document, const char *name);
    /* Optional, for members that are more than a range; see member_open(). */
    struct source *(*open_member)(const struct document *document, const struct member *member,
                                  struct cache *cache, struct error *error);
};

/*
 * These return false when no more members fit. A member that is cut short is kept, and one that
 * lies wholly outside the file only gets its row in the table; both leave an error.
 */
bool archive_add_name(struct document *document, struct member member, struct raw_name name);
bool archive_add_path(struct document *document, struct member member, struct raw_name path);

/* The same for a member that goes by its number. */
bool archive_add_numbered(struct document *document, struct member member, uint32_t number);

/* A row in the table for something that is not served as a file. */
bool archive_add_row(struct document *document, struct member member);

void archive_finish(struct document *document);

/* The item that answers to this name in a folder of the archive, or NO_ITEM. */
uint32_t archive_find(const struct document *document, uint32_t folder, const char *name);

/* Less than the member's size if the archive is cut short. */
uint64_t member_bytes_present(const struct document *document, const struct member *member);

/* The member's bytes, before any compression of its own is taken off. */
struct source *member_open(const struct document *document, const struct member *member,
                           struct cache *cache, struct error *error);

/* The range that the member takes in the archive. */
struct source *member_open_range(const struct document *document, const struct member *member,
                                 struct error *error);
