/*
 * Packs RefPack. A match takes two, three or four bytes, and carries up to three literals.
 * The layout is in docs/layouts/compression.md.
 */
#include "base/store.h"
#include "codecs/packers/matcher.h"

enum {
    HAS_EXTRA_SIZE = 0x01,
    HAS_LONG_SIZES = 0x80,
    EXTRA_SIZE_AT = 2,
    LITERAL_RUN = 0xE0,
    LONGEST_RUN = 112,
    STOP = 0xFC
};

static unsigned command_size(struct lz_match match)
{
    if (match.length <= 10 && match.distance <= 1024)
        return 2;
    if (match.length >= 4 && match.length <= 67 && match.distance <= 16384)
        return 3;
    return match.length >= 5 ? 4 : 0;
}

static int match_bits(struct lz_match match)
{
    return 8 * (int)command_size(match);
}

static void write_command(struct buffer *out, struct lz_match match, size_t literals)
{
    size_t back = match.distance - 1;
    size_t length = match.length;
    unsigned size = command_size(match);
    size_t first;
    size_t rest;
    if (size == 2) {
        first = back >> 8 << 5 | (length - 3) << 2 | literals;
        rest = back;
    } else if (size == 3) {
        first = 0x80 | (length - 4);
        rest = literals << 14 | back;
    } else {
        first = 0xC0 | back >> 16 << 4 | (length - 5) >> 8 << 2 | literals;
        rest = back << 8 | ((length - 5) & 0xFF);
    }
    buffer_append_uint(out, 1, first, true);
    buffer_append_uint(out, size - 1, rest, true);
}

static void write_step(void *context, struct lz_step step)
{
    struct buffer *out = context;
    while (step.literal_count >= 4) {
        size_t run = min_u64(step.literal_count / 4 * 4, LONGEST_RUN);
        buffer_append_uint(out, 1, LITERAL_RUN + run / 4 - 1, true);
        buffer_append(out, step.literals, run);
        step.literals += run;
        step.literal_count -= run;
    }
    if (step.match.length > 0)
        write_command(out, step.match, step.literal_count);
    else
        buffer_append_uint(out, 1, STOP | step.literal_count, true);
    buffer_append(out, step.literals, step.literal_count);
}

static void update_extra_size(struct pack *pack, unsigned field_size)
{
    uint64_t size = load_u32be(pack->original.head + EXTRA_SIZE_AT) >> 8 * (4 - field_size);
    if (pack_follow_size(pack, &size))
        buffer_patch_uint(&pack->out, EXTRA_SIZE_AT, field_size, size, true);
}

bool refpack_pack(struct pack *pack)
{
    static const struct lz_scheme scheme = {.nearest = 1,
                                            .farthest = 131072,
                                            .longest = 1028,
                                            .literal_bits = 8,
                                            .match_bits = match_bits};
    uint8_t flags = pack->original.head[0];
    unsigned field_size = flags & HAS_LONG_SIZES ? 4 : 3;
    if (field_size == 3 && !pack_check_short_size(pack))
        return false;
    buffer_append(&pack->out, pack->original.head,
                  pack->original.packing->data_offset - field_size);
    buffer_append_uint(&pack->out, field_size, pack->in_size, true);
    if (!lz_split(pack, &scheme, write_step, &pack->out))
        return false;
    if (flags & HAS_EXTRA_SIZE)
        update_extra_size(pack, field_size);
    return true;
}
