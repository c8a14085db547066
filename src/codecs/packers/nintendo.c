/*
 * Packs Yaz0, LZ10 and LZ11, which all put a flag byte before each eight items; and IMD5.
 * The layout is in docs/layouts/compression.md.
 */
#include <nettle/md5.h>

#include "base/store.h"
#include "codecs/packers/matcher.h"

enum {
    WINDOW = 4096,
    GROUP = 8,
    LITERAL_BITS = 9,
    YAZ0_SIZE_AT = 4,
    YAZ0_HEADER = 16,
    YAZ0_LONG = 18,
    LZ10 = 0x10,
    LZ11_PREFIX = 0x13,
    LZ11_PREFIX_SIZE_AT = 1,
    LZ11_LONG = 17,
    LZ11_LONGER = 273,
    IMD5_SIZE_AT = 4,
    /* Decoders that write 16 bits at a time get a distance of 1 wrong. */
    LZ_NEAREST = 2
};

/* A match as the big-endian number that stands for it. */
struct code {
    uint32_t value;
    unsigned size;
};

struct group_writer {
    struct buffer *out;
    struct code (*encode)(struct lz_match match);
    bool flags_literals; /* and not matches */
    size_t flags_at;
    size_t item_count;
};

static void begin_item(struct group_writer *writer, bool is_literal)
{
    unsigned place = writer->item_count++ % GROUP;
    if (place == 0) {
        writer->flags_at = writer->out->size;
        buffer_append_char(writer->out, 0);
    }
    if (is_literal == writer->flags_literals && !writer->out->failed)
        writer->out->bytes[writer->flags_at] |= (uint8_t)(0x80 >> place);
}

static void write_step(void *context, struct lz_step step)
{
    struct group_writer *writer = context;
    for (size_t i = 0; i < step.literal_count; i++) {
        begin_item(writer, true);
        buffer_append(writer->out, step.literals + i, 1);
    }
    if (step.match.length == 0)
        return;
    begin_item(writer, false);
    struct code code = writer->encode(step.match);
    buffer_append_uint(writer->out, code.size, code.value, true);
}

static struct code with_distance(size_t length_field, struct lz_match match, unsigned size)
{
    return (struct code){(uint32_t)(length_field << 12 | (match.distance - 1)), size};
}

static struct code encode_yaz0(struct lz_match match)
{
    if (match.length < YAZ0_LONG)
        return with_distance(match.length - 2, match, 2);
    return (struct code){(uint32_t)((match.distance - 1) << 8 | (match.length - YAZ0_LONG)), 3};
}

static struct code encode_lz10(struct lz_match match)
{
    return with_distance(match.length - 3, match, 2);
}

static struct code encode_lz11(struct lz_match match)
{
    if (match.length < LZ11_LONG)
        return with_distance(match.length - 1, match, 2);
    if (match.length < LZ11_LONGER)
        return with_distance(match.length - LZ11_LONG, match, 3);
    return with_distance(0x10000 | (match.length - LZ11_LONGER), match, 4);
}

static int yaz0_bits(struct lz_match match)
{
    return 1 + 8 * (int)encode_yaz0(match).size;
}

static int lz10_bits(struct lz_match match)
{
    return 1 + 8 * (int)encode_lz10(match).size;
}

static int lz11_bits(struct lz_match match)
{
    return 1 + 8 * (int)encode_lz11(match).size;
}

static const struct lz_scheme yaz0 = {.nearest = 1,
                                      .farthest = WINDOW,
                                      .longest = YAZ0_LONG + 255,
                                      .literal_bits = LITERAL_BITS,
                                      .match_bits = yaz0_bits};
static const struct lz_scheme lz10 = {.nearest = LZ_NEAREST,
                                      .farthest = WINDOW,
                                      .longest = 18,
                                      .literal_bits = LITERAL_BITS,
                                      .match_bits = lz10_bits};
static const struct lz_scheme lz11 = {.nearest = LZ_NEAREST,
                                      .farthest = WINDOW,
                                      .longest = LZ11_LONGER + 0xFFFF,
                                      .literal_bits = LITERAL_BITS,
                                      .match_bits = lz11_bits};

/* The header's second field is kept: the game aligns the unpacked data by it. */
bool yaz0_pack(struct pack *pack)
{
    buffer_append(&pack->out, pack->original.head, YAZ0_HEADER);
    buffer_patch_uint(&pack->out, YAZ0_SIZE_AT, 4, pack->in_size, true);
    struct group_writer writer = {.out = &pack->out, .encode = encode_yaz0, .flags_literals = true};
    return lz_split(pack, &yaz0, write_step, &writer);
}

/* It mostly states the room to unpack in, which may be more than the content's size. */
static void update_lz11_prefix(struct pack *pack)
{
    uint64_t size = load_u32le(pack->original.head) >> 8;
    if (size >= pack->original.size)
        size += pack->in_size - pack->original.size;
    else
        pack_follow_size(pack, &size);
    buffer_patch_uint(&pack->out, LZ11_PREFIX_SIZE_AT, 3, min_u64(size, 0xFFFFFF), false);
}

bool nintendo_lz_pack(struct pack *pack)
{
    const uint8_t *head = pack->original.head;
    const struct packing *packing = pack->original.packing;
    size_t prefix_size = head[0] == packing->variant ? 0 : 4;
    bool has_long_size = packing->data_offset > prefix_size + 4;
    if (!has_long_size && !pack_check_short_size(pack))
        return false;
    unsigned field_size = has_long_size ? 4 : 3;
    buffer_append(&pack->out, head, packing->data_offset - field_size);
    buffer_append_uint(&pack->out, field_size, pack->in_size, false);
    bool is_lz10 = packing->variant == LZ10;
    struct group_writer writer = {.out = &pack->out, .encode = is_lz10 ? encode_lz10 : encode_lz11};
    if (!lz_split(pack, is_lz10 ? &lz10 : &lz11, write_step, &writer))
        return false;
    if (head[0] == LZ11_PREFIX)
        update_lz11_prefix(pack);
    return true;
}

/* The tag, a size, eight spare bytes, and the MD5 of as much as the size says. */
bool imd5_pack(struct pack *pack)
{
    uint64_t uncounted = bytes_before(
        pack->original.size, load_u32be(pack->original.head + IMD5_SIZE_AT), pack->in_size);
    uint8_t digest[MD5_DIGEST_SIZE];
    struct md5_ctx md5;
    md5_init(&md5);
    md5_update(&md5, pack->in_size - uncounted, pack->in);
    md5_digest(&md5, sizeof digest, digest);
    buffer_append(&pack->out, pack->original.head,
                  pack->original.packing->data_offset - sizeof digest);
    buffer_patch_uint(&pack->out, IMD5_SIZE_AT, 4, pack->in_size - uncounted, true);
    buffer_append(&pack->out, digest, sizeof digest);
    buffer_append(&pack->out, pack->in, pack->in_size);
    return true;
}
