#include "base/reader.h"

#include "base/limits.h"

void reader_init(struct reader *in, struct source *source, struct error *error)
{
    in->source = source;
    in->error = error;
    in->size_is_guess = source->size_trust == SIZE_UNKNOWN;
    in->size = in->size_is_guess ? LIMIT_UNPACKED_BYTES : source->size;
    in->has_head_only = false;
    in->window_start = 0;
    in->window_size = 0;
    reader_restart(in);
}

void reader_restart(struct reader *in)
{
    in->position = 0;
    in->big_endian = false;
    in->overrun = false;
    in->overrun_at = 0;
}

static void note_overrun(struct reader *in)
{
    if (!in->overrun)
        in->overrun_at = in->position;
    in->overrun = true;
}

bool reader_check(struct reader *in, const char *what)
{
    if (!in->overrun)
        return true;
    in->overrun = false;
    return fail_damaged(in->error, in->overrun_at, "%s runs past the end of the file (%ju bytes)",
                        what, (uintmax_t)in->size);
}

void reader_settle_size(struct reader *in)
{
    if (!in->size_is_guess)
        return;
    struct source_end end;
    bool is_found = source_find_end(in->source, &end, in->error);
    fail_with(in->error, &end.damage);
    /* The head stays readable even when the rest is over a limit. */
    in->size = max_u64(is_found ? end.size : 0, in->window_start + in->window_size);
    in->size_is_guess = false;
    in->has_head_only = false;
}

bool reader_ends_at(struct reader *in, uint64_t end)
{
    if (end >= in->window_size && end <= LIMIT_UNPACKED_BYTES)
        reader_settle_size(in);
    return !in->size_is_guess && in->size == end;
}

void reader_skip(struct reader *in, uint64_t size)
{
    if (reader_has(in, in->position, size))
        in->position += size;
    else
        note_overrun(in);
}

const uint8_t *reader_refill(struct reader *in, size_t size)
{
    static const uint8_t zeros[READER_WINDOW];
    if (!in->overrun && reader_has(in, in->position, size))
        reader_settle_size(in);
    if (!in->overrun && size <= READER_WINDOW && reader_has(in, in->position, size)) {
        size_t wanted = min_u64(READER_WINDOW, in->size - in->position);
        in->window_size = 0;
        if (source_read(in->source, in->position, in->window, wanted, in->error)) {
            in->window_start = in->position;
            in->window_size = wanted;
            in->position += size;
            return in->window;
        }
    }
    note_overrun(in);
    return zeros;
}

uint64_t read_uint(struct reader *in, unsigned size)
{
    const uint8_t *bytes = read_span(in, size);
    uint64_t value = 0;
    for (unsigned i = 0; i < size; i++)
        value = value << 8 | bytes[in->big_endian ? i : size - 1 - i];
    return value;
}

float read_f32(struct reader *in)
{
    uint32_t bits = read_u32(in);
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

bool read_string(struct reader *in, struct buffer *text, size_t longest)
{
    text->size = 0;
    for (size_t length = 0; length <= longest; length++) {
        uint8_t byte = read_u8(in);
        if (byte == 0)
            return buffer_ok(text, in->error);
        buffer_append(text, &byte, 1);
    }
    return false;
}

bool reader_matches(struct reader *in, uint64_t offset, const void *bytes, size_t size)
{
    if (!reader_has(in, offset, size))
        return false;
    reader_seek(in, offset);
    return memcmp(read_span(in, size), bytes, size) == 0;
}

bool reader_take_byte_order(struct reader *in, uint64_t offset)
{
    in->big_endian = reader_has_tag(in, offset, "\xFE\xFF");
    return in->big_endian || reader_has_tag(in, offset, "\xFF\xFE");
}

bool reader_is_padding(struct reader *in, uint64_t start, uint64_t end)
{
    reader_seek(in, start);
    uint8_t first = read_u8(in);
    while (in->position < end && reader_ok(in))
        if (read_u8(in) != first)
            return false;
    return first == 0 || first == 0xFF;
}
