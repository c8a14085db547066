/*
 * What one recognised file is parsed into. Formats fill it, views read it, and it never changes
 * once it is finished. It holds tables only: pixels stay in the source until they are wanted.
 */
#pragma once

#include "base/arena.h"
#include "base/fields.h"
#include "base/numbers.h"
#include "model/archive.h"
#include "model/companions.h"
#include "model/directory.h"
#include "model/font.h"
#include "model/gallery.h"
#include "model/track.h"

enum document_kind {
    DOCUMENT_BROKEN, /* nothing is known but the error */
    DOCUMENT_FONT,
    DOCUMENT_ARCHIVE,
    DOCUMENT_GALLERY,
    DOCUMENT_TRACK,
    DOCUMENT_NONE, /* the answer for a real folder, or a file of no known format */
};

struct document {
    enum document_kind kind;
    const char *format;
    struct source *source;
    struct companions companions;
    struct source *unpacked_glyphs; /* set if a library read the glyphs; offsets point into it */
    struct error error;             /* the first fault; the rest is what could still be read */
    struct arena arena;
    struct buffer details; /* the format's own header fields, as `key: value` lines */
    uint64_t fair_share;   /* of members; see tree/nodes/allowance.h */

    struct directory directory;
    struct archive archive;
    struct gallery gallery;
    struct font font;
    struct track track;
};

/* The source that a glyph's `offset` points into, for glyphs that are not in a sheet. */
static inline struct source *document_glyph_bytes(const struct document *document)
{
    return document->unpacked_glyphs ? document->unpacked_glyphs : document->source;
}

/* The memory it takes. */
size_t document_cost(const struct document *document);
void document_destroy(struct document *document);

/* These allocate in the document's arena, and leave a failure in its error. */
void *document_array(struct document *document, size_t count, size_t item_size);
void *document_grow(struct document *document, void *array, size_t count, size_t item_size);
const char *document_printf(struct document *document, const char *format, ...) PRINTF_LIKE(2);
const char *document_keep(struct document *document, const struct buffer *text);

/* Text from the game file, cut at its first NUL and escaped. */
const char *document_quote(struct document *document, const void *text, size_t size);

/* Whether one more of `things` fits beside the `count` so far. Fails at `limit` or `share`. */
bool document_has_room(struct document *document, const char *things, uint64_t count,
                       uint64_t limit, uint64_t share);
