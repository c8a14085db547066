/* A packed stream as a source. It is unpacked whole, and kept in the cache. */
#pragma once

#include "base/cache.h"
#include "codecs/codec.h"

/* Nothing is unpacked before the first read. */
struct source *stream_open(struct source *stored, const struct packing *packing,
                           struct cache *cache, struct error *error);

/* What stream_open() was given, for as long as `source` lives; NULL if it is no stream. */
const struct packing *stream_origin(const struct source *source, struct source **stored);

/* The stored bytes that a stream takes. What follows them is its tail, which is no part of it. */
struct stream_extent {
    uint64_t end;
    bool has_skipped; /* see struct unpack */
};

/* For a source from stream_open(). Fails if the stream is damaged. */
bool stream_find_extent(struct source *stream, struct stream_extent *extent, struct error *error);
