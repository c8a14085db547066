/*
 * The bounds-checked reader that every parser uses. It pages a source through a small window, so
 * no file is loaded whole. Reading past the end gives zeros and a sticky flag; check it once for
 * each structure:
 *
 *     header.count = read_u16(in);
 *     header.table = read_u32(in);
 *     if (!reader_check(in, "the header"))
 *         return;
 */
#pragma once

#include "base/buffer.h"
#include "base/numbers.h"
#include "base/source.h"

enum {
    READER_WINDOW = 4096
};

struct reader {
    struct source *source;
    struct error *error;
    uint64_t size;
    bool size_is_guess; /* only while a stream is probed; see reader_ends_at() */
    bool has_head_only; /* of a stream: a read beyond the window unpacks all of it */
    uint64_t position;
    bool big_endian; /* the order that read_u16() and its like use */
    bool overrun;
    uint64_t overrun_at;
    uint64_t window_start;
    size_t window_size;
    uint8_t window[READER_WINDOW];
};

void reader_init(struct reader *in, struct source *source, struct error *error);

/* Back to offset 0, little-endian, with no overrun. */
void reader_restart(struct reader *in);

static inline void reader_seek(struct reader *in, uint64_t position)
{
    in->position = position;
}

static inline bool reader_has(const struct reader *in, uint64_t offset, uint64_t size)
{
    return offset <= in->size && size <= in->size - offset;
}

/* How many of `size` bytes at `offset` exist. */
static inline uint64_t reader_available(const struct reader *in, uint64_t offset, uint64_t size)
{
    return bytes_before(in->size, offset, size);
}

/* Replaces a guessed size with the true one, which unpacks the stream. */
void reader_settle_size(struct reader *in);

/*
 * Whether the file has exactly this size. A probe asks this instead of comparing `size`, and only
 * when the head has passed every other check, since the answer may cost a whole unpacking.
 */
bool reader_ends_at(struct reader *in, uint64_t end);

static inline bool reader_ok(const struct reader *in)
{
    return !in->overrun;
}

/* After an overrun: records that the file ends inside `what`, clears the flag and fails. */
bool reader_check(struct reader *in, const char *what);

void reader_skip(struct reader *in, uint64_t size);

const uint8_t *reader_refill(struct reader *in, size_t size);

/* The next `size` bytes, at most READER_WINDOW. They are valid until the next read. */
static inline const uint8_t *read_span(struct reader *in, size_t size)
{
    uint64_t at = in->position - in->window_start;
    if (at > in->window_size || size > in->window_size - at)
        return reader_refill(in, size);
    in->position += size;
    return in->window + at;
}

static inline uint8_t read_u8(struct reader *in)
{
    return *read_span(in, 1);
}

static inline uint16_t read_u16(struct reader *in)
{
    const uint8_t *bytes = read_span(in, 2);
    return in->big_endian ? load_u16be(bytes) : load_u16le(bytes);
}

static inline uint32_t read_u32(struct reader *in)
{
    const uint8_t *bytes = read_span(in, 4);
    return in->big_endian ? load_u32be(bytes) : load_u32le(bytes);
}

static inline int read_s8(struct reader *in)
{
    return sign_extend(read_u8(in), 8);
}

static inline int read_s16(struct reader *in)
{
    return sign_extend(read_u16(in), 16);
}

static inline int read_s32(struct reader *in)
{
    return sign_extend(read_u32(in), 32);
}

/* An unsigned number of 1 to 8 bytes. */
uint64_t read_uint(struct reader *in, unsigned size);
float read_f32(struct reader *in);

/* Replaces the content of `text` with the bytes before the next NUL. False if over `longest`. */
bool read_string(struct reader *in, struct buffer *text, size_t longest);

/* Whether these bytes stand at `offset`. If so the reader is left after them. Never overruns. */
bool reader_matches(struct reader *in, uint64_t offset, const void *bytes, size_t size);

static inline bool reader_has_tag(struct reader *in, uint64_t offset, const char *tag)
{
    return reader_matches(in, offset, tag, strlen(tag));
}

/* Takes the byte order from a mark at `offset`; false if there is none. */
bool reader_take_byte_order(struct reader *in, uint64_t offset);

/* Whether the bytes from `start` to `end` are all 00 or all FF. */
bool reader_is_padding(struct reader *in, uint64_t start, uint64_t end);
