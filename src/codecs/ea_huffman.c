/*
 * EA's Huffman codec with run lengths, and its one or two delta filters.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/ea_header.h"

enum {
    PLAIN = 0x30,
    DELTA = 0x32,
    DOUBLE_DELTA = 0x34,
    LONGEST_CODE = 16,
    SYMBOLS = 256
};

struct bits {
    const uint8_t *bytes;
    size_t size;
    size_t position; /* in bits; past the end they read as zero */
};

struct code_table {
    unsigned escape;
    unsigned counts[LONGEST_CODE + 1];
    uint8_t symbols[SYMBOLS];
};

static bool inspect(struct reader *in, struct packing *packing)
{
    return ea_header_inspect(in, packing) &&
           (packing->variant == PLAIN || packing->variant == DELTA ||
            packing->variant == DOUBLE_DELTA);
}

static bool is_exhausted(const struct bits *bits)
{
    return bits->position > bits->size * 8;
}

static inline unsigned next_bit(struct bits *bits)
{
    size_t at = bits->position++;
    return at / 8 < bits->size ? (unsigned)bits->bytes[at / 8] >> (7 - at % 8) & 1U : 0;
}

static uint64_t next_bits(struct bits *bits, unsigned count)
{
    uint64_t value = 0;
    while (count-- > 0)
        value = value << 1 | next_bit(bits);
    return value;
}

static uint64_t next_number(struct bits *bits)
{
    unsigned width = 2;
    while (width < 32 && !next_bit(bits))
        width++;
    return next_bits(bits, width) + ((uint64_t)1 << width) - 4;
}

static bool read_table(struct bits *bits, struct code_table *table)
{
    table->escape = (unsigned)next_bits(bits, 8);
    unsigned total = 0;
    uint64_t free_codes = 1;
    for (unsigned length = 1; free_codes > 0; length++) {
        uint64_t count = next_number(bits);
        if (length > LONGEST_CODE || count > 2 * free_codes || total + count > SYMBOLS)
            return false;
        free_codes = 2 * free_codes - count;
        table->counts[length] = (unsigned)count;
        total += (unsigned)count;
    }
    bool is_taken[SYMBOLS] = {0};
    uint8_t cursor = 255;
    for (unsigned i = 0; i < total; i++) {
        for (uint64_t steps = next_number(bits) % (SYMBOLS - i) + 1; steps > 0;)
            steps -= !is_taken[++cursor];
        is_taken[cursor] = true;
        table->symbols[i] = cursor;
    }
    return true;
}

/* The table is a complete code, so every run of bits ends in a symbol. */
static inline uint8_t next_symbol(struct bits *bits, const struct code_table *table)
{
    unsigned code = next_bit(bits);
    unsigned shorter_codes = 0;
    for (unsigned length = 1; length < LONGEST_CODE && code >= table->counts[length]; length++) {
        shorter_codes += table->counts[length];
        code = (code - table->counts[length]) << 1 | next_bit(bits);
    }
    return table->symbols[shorter_codes + code];
}

static enum unpack_result decode(struct unpack *run, struct bits *bits,
                                 const struct code_table *table)
{
    while (!unpack_is_interrupted(run, run->produced)) {
        uint8_t byte = next_symbol(bits, table);
        uint64_t repeats = byte == table->escape ? next_number(bits) : 0;
        if (byte == table->escape && repeats == 0) {
            if (next_bit(bits))
                return UNPACK_ENDED;
            byte = (uint8_t)next_bits(bits, 8);
        }
        if (is_exhausted(bits))
            return UNPACK_STARVED;
        size_t room = run->out_size - run->produced;
        if (room == 0)
            return UNPACK_FULL;
        if (repeats == 0) {
            run->out[run->produced++] = byte;
            continue;
        }
        if (run->produced == 0)
            return unpack_bad(run, "a run comes before any byte");
        memset(run->out + run->produced, run->out[run->produced - 1], min_u64(repeats, room));
        run->produced += min_u64(repeats, room);
        if (repeats > room)
            return UNPACK_FULL;
    }
    return UNPACK_INTERRUPTED;
}

static bool undo_deltas(struct unpack *run)
{
    uint8_t sum = 0;
    for (size_t at = 0; at < run->produced; at++) {
        if (at % UNPACK_STEP == UNPACK_STEP - 1 && interrupt_is_pending())
            return false;
        sum += run->out[at];
        run->out[at] = sum;
    }
    return true;
}

static enum unpack_result unpack(struct unpack *run)
{
    struct bits bits = {.bytes = run->in, .size = run->in_size};
    struct code_table table = {0};
    if (!read_table(&bits, &table))
        return is_exhausted(&bits) ? UNPACK_STARVED
                                   : unpack_bad(run, "the code table is impossible");
    enum unpack_result result = decode(run, &bits, &table);
    run->consumed = min_u64(bits.position / 8, run->in_size);
    for (unsigned pass = PLAIN; pass < run->variant; pass += 2)
        if (!undo_deltas(run))
            return UNPACK_INTERRUPTED;
    return result;
}

const struct codec codec_ea_huffman = {
    .name = "EA Huffman",
    .trust = TRUST_IF_IT_UNPACKS,
    .has_end_marker = true,
    .inspect = inspect,
    .unpack = unpack,
};
