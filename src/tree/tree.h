/*
 * The tree that a mount shows, without FUSE: look up, list, stat and read, from any thread.
 * `extract`, `list`, `missing` and the tests walk the very same one.
 */
#pragma once

#include <sys/stat.h>

#include "base/cache.h"
#include "base/write_guard.h"
#include "formats/unopened.h"
#include "tree/entry.h"
#include "tree/options.h"

struct listing;
struct png_compressor;
struct tree;

/* `source` is a folder or a file, and may go on into archives. Nothing below it is opened. */
struct tree *tree_open(const char *source, const struct tree_options *options, struct error *error);

/*
 * Splits `source` where it enters an archive. Returns the part that is on disk, resolved, which the
 * caller frees, and points `rest` at the remainder. A name may be spelt as `list` prints it, with
 * %XX for the bytes that a terminal cannot show.
 */
char *source_path_find_real_start(const char *source, const char **rest, struct error *error);

/* Frees every node, whoever still holds it. */
void tree_close(struct tree *tree);

/* The real folder or file at the start of SOURCE, as an absolute path. */
const char *tree_real_path(const struct tree *tree);

/* The same, and on into archives. */
void tree_append_source_path(const struct tree *tree, struct buffer *out);

/* Appends the text of MOUNT_NOTE: the lines `source` and `edits`, with their paths escaped. */
void tree_describe_mount(const struct tree *tree, struct buffer *out);

#define INSIDE_SOURCE "it lies inside SOURCE or is SOURCE itself, which glyphfs never writes to"

/* Has the guard protect all that the tree reads. `source` is as it was given to tree_open().
 * A `destination` that holds the target of a followed symlink is protected as a whole. */
void tree_protect(struct tree *tree, const char *source, const char *destination,
                  struct write_guard *guard);

/* Appends the path of every font from the root, each with a NUL after it. */
bool tree_find_fonts(struct tree *tree, struct buffer *paths, struct error *error);

/* Gives back what an idle tree has no use for. Call it every few seconds. */
void tree_tidy(struct tree *tree);

/* The root needs no release. */
struct entry tree_root(struct tree *tree);

bool entry_lookup(struct entry folder, const char *name, struct entry *found, struct error *error);
bool entry_lookup_path(struct entry folder, const char *path, struct entry *found,
                       struct error *error);

bool entry_is_folder(struct entry entry);
uint64_t entry_inode(struct entry entry);
/* Of the folder that the entry is in. The root is in itself. */
uint64_t entry_parent_inode(struct entry entry);
bool entry_stat(struct entry entry, struct stat *status, struct error *error);

/* Replace the content of `out` with up to `size` bytes, or with a symlink's target. */
bool entry_read(struct entry entry, uint64_t offset, size_t size, struct buffer *out,
                struct error *error);
bool entry_read_link(struct entry entry, struct buffer *out, struct error *error);

/* Call it once a read has been answered. It may prepare what is likely to be read next. */
void entry_read_ahead(struct entry entry);

/* Whether glyphfs makes the file's bytes, so that entry_render() can give them. */
bool entry_is_generated(struct entry entry);

/* Gives a whole generated file. With a `compressor`, a PNG is smaller than its stat says. */
bool entry_render(struct entry entry, struct png_compressor *compressor, struct buffer *out,
                  struct error *error);

/* Whether a later look-up of the entry's name may find another entry. */
bool entry_may_be_replaced(struct entry entry);

/* Whether its content may change while it stays the same entry. */
bool entry_may_change(struct entry entry);

/* The path from the root, for messages. */
void entry_append_path(struct entry entry, struct buffer *out);

/* A number for an entry that is held, and back. It is never 0 or 1. */
uint64_t entry_handle(struct entry entry);
/* It differs between entries that have had the same number. */
uint32_t entry_generation(struct entry entry);
struct entry entry_from_handle(struct tree *tree, uint64_t handle);

/* Describes a file that is recognised but not opened, such as a 7z archive. NULL for any other. */
const struct unopened *entry_unopened(struct entry entry);

/* The document behind a folder that stands for a file, pinned until it is closed. */
struct open_document {
    const struct document *document;
    struct cache_entry *pin;
    struct cache_owner *cache;
    struct entry entry;
};

/* Finds the kind from the file's head alone: DOCUMENT_NONE if the entry is no such folder. */
bool entry_document_kind(struct entry entry, enum document_kind *kind, struct error *error);
bool entry_open_document(struct entry entry, struct open_document *opened, struct error *error);
/* The same without any edits. */
bool entry_open_original(struct entry entry, struct open_document *opened, struct error *error);
void entry_close_document(struct open_document *opened);

/* A real folder's names are read once, here. A listing is for one thread at a time. */
struct listing *listing_open(struct entry folder, struct error *error);

/* Gives the entry at `position`, at first 0, and moves that on. False at the end or on an error. */
bool listing_next(struct listing *listing, uint64_t *position, struct listed *listed,
                  struct error *error);

/* Lets go of cached tables until the next use. */
void listing_rest(struct listing *listing);
void listing_close(struct listing *listing);
