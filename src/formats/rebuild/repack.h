/* Puts a file's compression back around new content: the reverse of identify(). */
#pragma once

#include "base/messages.h"
#include "formats/identify.h"

struct repack {
    const struct identity *identity; /* of the original */
    struct source *content;          /* what takes the place of `identity->content` */
    struct messages *warnings;
    struct error *error;

    struct source *file; /* the result, which the caller releases */
    bool is_plain;       /* the member's own codec is left off; see struct member_change */
};

/*
 * Packs with the same layers as the original has, and keeps the bytes before and after each. A file
 * without layers is `content` itself, and unchanged content gives the original's very bytes.
 */
bool repack_file(struct repack *repack);

/* Packs `content`, changed or not, in the way that `stream`, from stream_open(), was packed. */
struct source *repack_layer(struct source *stream, struct source *content, struct error *error);

/* Fails where repack_file() would for any change, such as for a layer that has no packer. */
bool repack_check(const struct identity *identity, struct error *error);

/* Fails unless the rebuilt file has the original's bytes before and after each stream. */
bool repack_read_back(const struct identity *original, const struct identity *rebuilt,
                      struct error *error);
