#include "views/flat_deflate.h"

#include <endian.h>
#include <pthread.h>
#include <string.h>

#include "base/numbers.h"

enum {
    LITERAL_BITS = 9,
    END_OF_BLOCK = 256,
    FIRST_LENGTH = 257,
    LONGEST_LENGTH = 285,
    SYMBOLS = 286,
    DISTANCE_SYMBOLS = 30,
    LONGEST_MATCH = 258,

    /* The code in which the header gives the other two. */
    HEADER_SYMBOLS = 19,
    REPEAT = 16,
    SHORTEST_REPEAT = 3,
    LONGEST_REPEAT = 6,
    LARGEST_HEADER = 128,
};

static const uint8_t header_lengths[HEADER_SYMBOLS] = {
    [0] = 3, [1] = 3, [2] = 3, [3] = 3, [6] = 3, [7] = 3, [LITERAL_BITS] = 3, [REPEAT] = 3};

struct flat_codes {
    struct flat_code symbols[SYMBOLS];
    struct flat_code match_lengths[LONGEST_MATCH + 1];
    uint8_t header[LARGEST_HEADER]; /* up to the distances' lengths, which vary */
    struct flat_deflate after_header;
};

/* These are made once. */
static struct flat_codes alphabets[FLAT_EXTREMES + 1];
static struct flat_code header_symbols[HEADER_SYMBOLS];

static struct flat_code join(struct flat_code first, struct flat_code second)
{
    return (struct flat_code){first.bits | second.bits << first.length,
                              first.length + second.length};
}

/* The canonical code. Deflate packs a code from its high bit, but all else from the low. */
static void assign_codes(const uint8_t *lengths, size_t count, struct flat_code *codes)
{
    uint32_t next = 0;
    for (unsigned length = 1; length <= LITERAL_BITS; length++, next *= 2) {
        for (size_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length)
                continue;
            for (unsigned bit = length; bit-- > 0;)
                codes[symbol] = join(codes[symbol], (struct flat_code){next >> bit & 1, 1});
            next++;
        }
    }
}

/*
 * Lengths and distances are both a symbol for a range, and extra bits for the place in it. There
 * are 2 to the power of `precision` ranges between one power of two and the next.
 */
static unsigned range_of(unsigned value, unsigned precision, struct flat_code *extra)
{
    unsigned shift = 0;
    while (value >> shift >= 2U << precision)
        shift++;
    *extra = (struct flat_code){value & ((1U << shift) - 1), shift};
    return (shift << precision) + (value >> shift);
}

/* It stores eight bytes each time, which is quicker than finding how many are due. */
static inline void put(struct flat_deflate *block, struct flat_code code)
{
    if (block->out) {
        unsigned waiting = block->bit_count % 8;
        uint64_t bits = block->pending | (uint64_t)code.bits << waiting;
        uint64_t bytes = htole64(bits);
        memcpy(block->out + block->bit_count / 8, &bytes, sizeof bytes);
        block->pending = bits >> (waiting + code.length) / 8 * 8;
    }
    block->bit_count += code.length;
}

static void put_lengths(struct flat_deflate *block, const uint8_t *lengths, size_t count)
{
    for (size_t i = 0; i < count;) {
        unsigned repeats = 0;
        while (i > 0 && repeats < LONGEST_REPEAT && i + repeats < count &&
               lengths[i + repeats] == lengths[i - 1])
            repeats++;
        if (repeats >= SHORTEST_REPEAT) {
            put(block,
                join(header_symbols[REPEAT], (struct flat_code){repeats - SHORTEST_REPEAT, 2}));
            i += repeats;
        } else {
            put(block, header_symbols[lengths[i++]]);
        }
    }
}

static void put_header(struct flat_deflate *block, const uint8_t lengths[SYMBOLS])
{
    static const uint8_t order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                  11, 4,  12, 3, 13, 2, 14, 1, 15};
    put(block, (struct flat_code){1, 1}); /* the last block */
    put(block, (struct flat_code){2, 2}); /* with a code of its own */
    put(block, (struct flat_code){SYMBOLS - FIRST_LENGTH, 5});
    put(block, (struct flat_code){DISTANCE_SYMBOLS - 1, 5});
    put(block, (struct flat_code){HEADER_SYMBOLS - 4, 4});
    for (size_t i = 0; i < HEADER_SYMBOLS; i++)
        put(block, (struct flat_code){header_lengths[order[i]], 3});
    put_lengths(block, lengths, SYMBOLS);
}

/* The literals take half of the code. In the other half, the longest match is by far the commonest.
 */
static void make_codes(struct flat_codes *codes, uint8_t lengths[SYMBOLS])
{
    const size_t six_bit_lengths = 19;
    memset(lengths + END_OF_BLOCK, 7, SYMBOLS - END_OF_BLOCK);
    memset(lengths + FIRST_LENGTH, 6, six_bit_lengths);
    lengths[LONGEST_LENGTH] = 3;
    assign_codes(lengths, SYMBOLS, codes->symbols);
    for (unsigned length = FLAT_SHORTEST_MATCH; length < LONGEST_MATCH; length++) {
        struct flat_code extra;
        unsigned range = range_of(length - FLAT_SHORTEST_MATCH, 2, &extra);
        codes->match_lengths[length] = join(codes->symbols[FIRST_LENGTH + range], extra);
    }
    codes->match_lengths[LONGEST_MATCH] = codes->symbols[LONGEST_LENGTH];
    codes->after_header = (struct flat_deflate){.codes = codes, .out = codes->header};
    put_header(&codes->after_header, lengths);
}

static void prepare(void)
{
    assign_codes(header_lengths, HEADER_SYMBOLS, header_symbols);
    uint8_t lengths[SYMBOLS] = {[0] = 2, [UINT8_MAX] = 2};
    make_codes(&alphabets[FLAT_EXTREMES], lengths);
    memset(lengths, LITERAL_BITS, END_OF_BLOCK);
    make_codes(&alphabets[FLAT_ALL_BYTES], lengths);
}

uint64_t flat_deflate_bound(uint64_t size)
{
    return 2 * (uint64_t)LARGEST_HEADER + divide_up(size * LITERAL_BITS, 8);
}

void flat_deflate_begin(struct flat_deflate *block, uint8_t *out, enum flat_alphabet alphabet,
                        unsigned near, unsigned far)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, prepare);
    *block = alphabets[alphabet].after_header;
    block->out = out;
    if (out)
        memcpy(out, block->codes->header, LARGEST_HEADER);
    const unsigned distances[] = {[FLAT_NEAR] = near, [FLAT_FAR] = far};
    uint8_t lengths[DISTANCE_SYMBOLS] = {0};
    for (unsigned reach = 0; reach < COUNT_OF(distances); reach++) {
        struct flat_code extra;
        lengths[range_of(distances[reach] - 1, 1, &extra)] = 1;
        block->distances[reach] = join((struct flat_code){reach, 1}, extra);
    }
    put_lengths(block, lengths, DISTANCE_SYMBOLS);
}

void flat_deflate_literals(struct flat_deflate *block, const uint8_t *bytes, size_t size)
{
    const struct flat_code *symbols = block->codes->symbols;
    if (!block->out) {
        block->bit_count += size * symbols[0].length;
        return;
    }
    for (; size >= 3; size -= 3, bytes += 3)
        put(block, join(symbols[bytes[0]], join(symbols[bytes[1]], symbols[bytes[2]])));
    for (; size > 0; size--)
        put(block, symbols[*bytes++]);
}

void flat_deflate_match(struct flat_deflate *block, enum flat_reach reach, uint64_t size)
{
    while (size > LONGEST_MATCH) {
        uint64_t length = min_u64(LONGEST_MATCH, size - FLAT_SHORTEST_MATCH);
        put(block, join(block->codes->match_lengths[length], block->distances[reach]));
        size -= length;
    }
    put(block, join(block->codes->match_lengths[size], block->distances[reach]));
}

uint64_t flat_deflate_end(struct flat_deflate *block)
{
    put(block, block->codes->symbols[END_OF_BLOCK]);
    return divide_up(block->bit_count, 8);
}
