/* Puts a file's compression back around new content: the reverse of identify(). */
#pragma once

#include "formats/identify.h"

struct repack {
    const struct identity *identity; /* of the original */
    struct source *content;          /* what takes the place of `identity->content` */
    struct buffer *warnings;         /* see rebuild_warn() */
    struct error *error;

    struct source *file; /* the result, which the caller releases */
    bool is_plain;       /* the member's own codec is left off; see struct member_change */
};

/*
 * Packs with the same layers and prefixes as the original has, and refuses by name a layer that has
 * no packer. A file without layers is `content` itself, and unchanged content gives the original's
 * very bytes.
 */
bool repack_file(struct repack *repack);

/* Packs `content` in the manner of one stream from stream_open(), even if it is the same. */
struct source *repack_layer(struct source *stream, struct source *content, struct error *error);
