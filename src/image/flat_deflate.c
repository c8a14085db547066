#include "image/flat_deflate.h"

#include <pthread.h>

enum {
    LITERAL_BITS = 9,
    END_OF_BLOCK = 256,
    FIRST_LENGTH = 257,
    LONGEST_LENGTH = 285,
    DISTANCE_SYMBOLS = 30,

    /* The code in which the header gives the other two. */
    HEADER_SYMBOLS = 19,
    REPEAT = 16,
    SHORTEST_REPEAT = 3,
    LONGEST_REPEAT = 6,
    LARGEST_HEADER = 128,
};

static const uint8_t header_lengths[HEADER_SYMBOLS] = {
    [0] = 3, [1] = 3, [2] = 3, [3] = 3, [6] = 3, [7] = 3, [LITERAL_BITS] = 3, [REPEAT] = 3};

/* These are made once. */
static struct alphabet {
    struct flat_codes codes;
    uint8_t header[LARGEST_HEADER]; /* up to the distances' lengths, which vary */
    struct flat_deflate after_header;
} alphabets[FLAT_EXTREMES + 1];
static struct flat_code header_symbols[HEADER_SYMBOLS];

/* The canonical code. Deflate packs a code from its high bit, but all else from the low. */
static void assign_codes(const uint8_t *lengths, size_t count, struct flat_code *codes)
{
    uint32_t next = 0;
    for (unsigned length = 1; length <= LITERAL_BITS; length++, next *= 2) {
        for (size_t symbol = 0; symbol < count; symbol++) {
            if (lengths[symbol] != length)
                continue;
            for (unsigned bit = length; bit-- > 0;)
                codes[symbol] = flat_join(codes[symbol], (struct flat_code){next >> bit & 1, 1});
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

static void put_lengths(struct flat_deflate *block, const uint8_t *lengths, size_t count)
{
    for (size_t i = 0; i < count;) {
        unsigned repeats = 0;
        while (i > 0 && repeats < LONGEST_REPEAT && i + repeats < count &&
               lengths[i + repeats] == lengths[i - 1])
            repeats++;
        if (repeats >= SHORTEST_REPEAT) {
            flat_put(block, flat_join(header_symbols[REPEAT],
                                      (struct flat_code){repeats - SHORTEST_REPEAT, 2}));
            i += repeats;
        } else {
            flat_put(block, header_symbols[lengths[i++]]);
        }
    }
}

static void put_header(struct flat_deflate *block, const uint8_t lengths[FLAT_SYMBOLS])
{
    static const uint8_t order[HEADER_SYMBOLS] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                                  11, 4,  12, 3, 13, 2, 14, 1, 15};
    flat_put(block, (struct flat_code){1, 1}); /* the last block */
    flat_put(block, (struct flat_code){2, 2}); /* with a code of its own */
    flat_put(block, (struct flat_code){FLAT_SYMBOLS - FIRST_LENGTH, 5});
    flat_put(block, (struct flat_code){DISTANCE_SYMBOLS - 1, 5});
    flat_put(block, (struct flat_code){HEADER_SYMBOLS - 4, 4});
    for (size_t i = 0; i < HEADER_SYMBOLS; i++)
        flat_put(block, (struct flat_code){header_lengths[order[i]], 3});
    put_lengths(block, lengths, FLAT_SYMBOLS);
}

/* The literals take half of the code. In the other half, the longest match is commonest. */
static void make_codes(struct alphabet *alphabet, uint8_t lengths[FLAT_SYMBOLS])
{
    struct flat_codes *codes = &alphabet->codes;
    const size_t six_bit_lengths = 19;
    memset(lengths + END_OF_BLOCK, 7, FLAT_SYMBOLS - END_OF_BLOCK);
    memset(lengths + FIRST_LENGTH, 6, six_bit_lengths);
    lengths[LONGEST_LENGTH] = 3;
    assign_codes(lengths, FLAT_SYMBOLS, codes->symbols);
    for (unsigned length = FLAT_SHORTEST_MATCH; length < FLAT_LONGEST_MATCH; length++) {
        struct flat_code extra;
        unsigned range = range_of(length - FLAT_SHORTEST_MATCH, 2, &extra);
        codes->match_lengths[length] = flat_join(codes->symbols[FIRST_LENGTH + range], extra);
    }
    codes->match_lengths[FLAT_LONGEST_MATCH] = codes->symbols[LONGEST_LENGTH];
    alphabet->after_header = (struct flat_deflate){.codes = codes, .out = alphabet->header};
    put_header(&alphabet->after_header, lengths);
}

static void prepare(void)
{
    assign_codes(header_lengths, HEADER_SYMBOLS, header_symbols);
    uint8_t lengths[FLAT_SYMBOLS] = {[0] = 2, [UINT8_MAX] = 2};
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
        memcpy(out, alphabets[alphabet].header, LARGEST_HEADER);
    const unsigned distances[] = {[FLAT_NEAR] = near, [FLAT_FAR] = far};
    uint8_t lengths[DISTANCE_SYMBOLS] = {0};
    for (unsigned reach = 0; reach < COUNT_OF(distances); reach++) {
        struct flat_code extra;
        lengths[range_of(distances[reach] - 1, 1, &extra)] = 1;
        block->distances[reach] = flat_join((struct flat_code){reach, 1}, extra);
    }
    put_lengths(block, lengths, DISTANCE_SYMBOLS);
}

uint64_t flat_deflate_end(struct flat_deflate *block)
{
    flat_put(block, block->codes->symbols[END_OF_BLOCK]);
    return divide_up(block->bit_count, 8);
}
