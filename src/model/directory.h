/*
 * The names inside an archive or gallery, made safe and unique. `a\..\b` becomes the folders `a`
 * and `%2E%2E` and the item `b`; a second `b` there becomes `b~2`.
 */
#pragma once

#include "base/buffer.h"

struct document;

enum {
    TOP_FOLDER = 0,
    NO_ITEM = 0
};

enum item_kind {
    ITEM_FOLDER,
    ITEM_MEMBER,
    ITEM_PICTURE,
    ITEM_PICTURE_TEXT,
    ITEM_PALETTE,
};

struct item {
    const char *name;
    enum item_kind kind;
    uint32_t index; /* among the members, pictures or palettes */
    uint32_t folder;
    uint32_t next; /* in that folder */
    uint32_t first_child;
    uint32_t last_child;
    uint32_t depth;
    uint32_t repeats; /* the last ~N given to a namesake */
    uint32_t twin;    /* the folder that wanted this file's name */
};

struct directory {
    struct item *items;
    uint32_t count;
    uint32_t *slots; /* a hash table of item numbers */
    uint32_t slot_count;
    uint64_t seed;
};

/* Bytes from a game file. */
struct raw_name {
    const char *text;
    size_t size;
};

static inline struct raw_name raw_name_of(const struct buffer *text)
{
    return (struct raw_name){(const char *)text->bytes, text->size};
}

/* Adds an item of this kind and index to its folder, and returns its name or NULL. */
const char *directory_add(struct document *document, struct item item, struct raw_name name,
                          const char *extension);

/* A second name for a member, in the top folder. It is found, but never listed. */
bool directory_add_alias(struct document *document, uint32_t member, const char *name);

/* Moves `folder` to its sub-folder `name`, which is made if need be. */
bool directory_enter(struct document *document, uint32_t *folder, struct raw_name name);

/* Enters the folders of `path`, and cuts `path` down to the file's name. */
bool directory_enter_path(struct document *document, uint32_t *folder, struct raw_name *path);

uint32_t directory_find(const struct directory *directory, uint32_t folder, const char *name);
uint32_t directory_first(const struct directory *directory, uint32_t folder);

/* Appends the path of `folder`, with a slash after each part. */
void directory_append_path(const struct directory *directory, uint32_t folder, struct buffer *out);
