/*
 * LZO1X. It is written here because liblzo2 is under the GPL.
 * The layout is in docs/layouts/compression.md.
 */
#include "codecs/codec.h"

#include "codecs/lz.h"

enum {
    AFTER_LONG_LITERALS = 4,
    END_DISTANCE = 16384
};

/* A length field of 0 continues in the following bytes. */
static bool read_length(struct lz *lz, unsigned opcode, unsigned mask, size_t *length)
{
    *length = opcode & mask;
    if (*length > 0)
        return true;
    for (*length = mask; lz_input_left(lz) > 0; *length += 255) {
        uint8_t byte = *lz->in++;
        if (byte != 0) {
            *length += byte;
            return true;
        }
    }
    return false;
}

/* `state` is the count of literals before this match, and becomes the count after it. */
static bool read_match(struct lz *lz, unsigned opcode, size_t *state, struct lz_match *match)
{
    if (opcode >= 16 && opcode < 64) {
        if (!read_length(lz, opcode, opcode < 32 ? 7 : 31, &match->length) || lz_input_left(lz) < 2)
            return false;
        unsigned word = load_u16le(lz->in);
        lz->in += 2;
        match->length += 2;
        match->distance = (word >> 2) + (opcode < 32 ? END_DISTANCE + ((opcode & 8) << 11) : 1);
        *state = word & 3;
        return true;
    }
    if (lz_input_left(lz) == 0)
        return false;
    size_t byte = *lz->in++;
    if (opcode >= 64)
        *match = (struct lz_match){(opcode >> 2 & 7) + (byte << 3) + 1, (opcode >> 5) + 1};
    else if (*state >= AFTER_LONG_LITERALS)
        *match = (struct lz_match){(opcode >> 2) + (byte << 2) + 2049, 3};
    else
        *match = (struct lz_match){(opcode >> 2) + (byte << 2) + 1, 2};
    *state = opcode & 3;
    return true;
}

enum unpack_result lzo_unpack(struct unpack *run)
{
    struct lz lz = lz_begin(run);
    enum unpack_result stop = UNPACK_STARVED;
    size_t literals = 0;
    if (lz_input_left(&lz) > 0 && *lz.in > 17)
        literals = *lz.in++ - 17U;
    while (lz_copy_literals(&lz, literals, &stop) && lz_input_left(&lz) > 0) {
        unsigned opcode = *lz.in++;
        if (opcode < 16 && literals == 0) {
            if (!read_length(&lz, opcode, 15, &literals))
                break;
            literals += 3;
            continue;
        }
        struct lz_match match;
        if (!read_match(&lz, opcode, &literals, &match))
            break;
        if (opcode >= 16 && opcode < 32 && match.distance == END_DISTANCE)
            return lz_end(run, &lz, UNPACK_ENDED);
        if (!lz_copy_match(&lz, match.distance, match.length, &stop))
            break;
    }
    return lz_end(run, &lz, stop);
}
