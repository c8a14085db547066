/* Runs codecs over sources: within the limits, and counted. */
#pragma once

#include "codecs/codec.h"

enum {
    STREAM_HEAD = 2048
};

/* Reads the header of `codec` at the start of `in`; false if it is not there. */
bool stream_inspect(const struct codec *codec, struct reader *in, struct packing *packing);

/* Fails if the header claims more than the limits on size and ratio allow. */
bool stream_check_limits(const struct packing *packing, uint64_t stored_size, struct error *error);

/*
 * Unpacks up to STREAM_HEAD bytes of `in` and returns their count; damage goes to `error`. If the
 * stream ends that early, its size in `packing` becomes exact.
 */
size_t stream_unpack_head(struct reader *in, struct packing *packing,
                          uint8_t head[static STREAM_HEAD], struct error *error);

/* Leaves as much as is intact in `run->out`, which the caller frees, and any damage in `error`. */
void stream_unpack_whole(struct source *source, const struct packing *packing, struct unpack *run,
                         struct error *error);

/*
 * Fills the whole output of `run`, or fails. For the blocks of a larger format; the input came from
 * `offset`.
 */
bool stream_fill(enum unpack_result (*unpack)(struct unpack *run), struct unpack *run,
                 uint64_t offset, struct error *error);

/*
 * Unpacks the first `size` bytes of the stream that takes at most `stored_size` bytes at `offset`,
 * into memory that the caller frees. For streams inside a format, whose result is cached anyway.
 */
uint8_t *stream_unpack_embedded(const struct codec *codec, struct source *source, uint64_t offset,
                                uint64_t stored_size, size_t size, struct error *error);
