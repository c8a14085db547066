/* Takes the compression off a file and finds its format, from its head alone. */
#pragma once

#include "base/cache.h"
#include "base/limits.h"
#include "codecs/codec.h"
#include "formats/format.h"
#include "formats/unopened.h"

struct identity {
    const struct format *format;          /* NULL for a file that is passed through */
    struct source *content;               /* after decompression; the caller releases it */
    const char *wrappers[LIMIT_WRAPPERS]; /* outermost first */
    unsigned wrapper_count;
    const struct unopened *unopened; /* of a file that is passed through, if it is recognised */
    bool is_disc; /* the content is a disc, which may be far larger than its file */
};

struct unknown_file {
    struct source *stored;
    const char *name;
    const struct codec *codec; /* if its archive says that it is packed */
    struct cache *cache;
    uint64_t most_unpacked; /* see tree/nodes/allowance.h */
    bool is_source;         /* it is SOURCE itself, so a zip is opened whatever its name */
    bool is_surely_packed;  /* so a weak signature is believed, whatever lies under it */
};

/* Always sets the content. Fails if the file is surely packed but cannot be unpacked, or read. */
bool identify(const struct unknown_file *file, struct identity *identity, struct error *error);
