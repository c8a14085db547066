/* A node's document, which is parsed on demand and kept in the cache. */
#pragma once

#include "formats/parse.h"
#include "tree/nodes/node.h"
#include "views/parts.h"

struct parsed {
    struct document document;
    struct timespec modified;        /* of the generated files */
    ARRAY(struct entry) companions;  /* held; those of the document, without a node if not found */
    atomic_uint_fast64_t last_drawn; /* a part and index; see generated_read_ahead() */
    atomic_uint_fast64_t sizes[MOST_PARTS]; /* size + 1 of each named part; 0 until measured */
};

/* Pinned until the caller gives `*pin` to cache_release(). NULL only for a system error. */
struct parsed *node_parse(struct node *node, struct cache_entry **pin, struct error *error);

/*
 * Describes the node for document_parse(), all but `neighbours`. If `path` is given, a font's paths
 * are stored in it, so it must outlive the result.
 */
struct known_file node_known_file(struct node *node, struct buffer *path);

/* The path of a real file or a member, from SOURCE's own name on. */
void node_append_path(struct node *node, struct buffer *out);

/* The same, from the root of the disk. */
void node_append_real_path(struct node *node, struct buffer *out);
