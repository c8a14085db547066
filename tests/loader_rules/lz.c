/* What the games' LZ decoders demand. Each rule passes the unpacked content on. */
#include <stdlib.h>

#include "loader_rules/rules.h"

enum {
    LARGEST = 512 << 20,
    YAZ0 = 0,
    LZ10 = 0x10,
    LZ11 = 0x11
};

/* A byte-by-byte decoder that notes what a tolerant one would let pass. */
struct decoder {
    const struct subject *file;
    size_t at;
    uint8_t *out;
    size_t size;
    size_t produced;
    bool is_starved;
    bool reaches_back;
    bool overruns;
    bool has_distance_1;
};

static struct decoder decoder_for(const struct subject *file, size_t at, size_t size)
{
    return (struct decoder){.file = file, .at = at, .out = calloc(size + 1, 1), .size = size};
}

static size_t take(struct decoder *decoder)
{
    decoder->is_starved |= decoder->at >= decoder->file->size;
    return decoder->is_starved ? 0 : decoder->file->bytes[decoder->at++];
}

static bool is_stuck(const struct decoder *decoder)
{
    return decoder->is_starved || decoder->reaches_back || decoder->overruns;
}

static void emit(struct decoder *decoder, size_t byte)
{
    decoder->overruns |= decoder->produced == decoder->size;
    if (!is_stuck(decoder))
        decoder->out[decoder->produced++] = (uint8_t)byte;
}

static void copy(struct decoder *decoder, size_t distance, size_t length)
{
    decoder->reaches_back |= distance > decoder->produced;
    decoder->has_distance_1 |= distance == 1;
    for (size_t i = 0; i < length && !is_stuck(decoder); i++)
        emit(decoder, decoder->out[decoder->produced - distance]);
}

static void finish(struct decoder *decoder, const char *name)
{
    const struct subject *file = decoder->file;
    demand(file, !decoder->is_starved, "%s: the data ends too early", name);
    demand(file, !decoder->reaches_back, "%s: a copy starts before the output", name);
    demand(file, !decoder->overruns, "%s: the output passes the stated size", name);
    if (demand(file, decoder->produced == decoder->size, "%s: the output is too short", name))
        rules_check_inner(file, decoder->out, decoder->size);
    free(decoder->out);
}

static void decode_copy(struct decoder *decoder, unsigned type)
{
    size_t first = take(decoder);
    size_t high = first >> 4;
    size_t length = high + (type == LZ10 ? 3 : 2);
    if (type == LZ11 && high >= 2) {
        length = high + 1;
    } else if (type == LZ11) {
        length = first & 15;
        if (high == 1)
            length = length << 8 | take(decoder);
        first = take(decoder);
        length = (length << 4 | first >> 4) + (high == 1 ? 273 : 17);
    }
    size_t distance = ((first & 15) << 8 | take(decoder)) + 1;
    if (type == YAZ0 && high == 0)
        length = take(decoder) + 18;
    copy(decoder, distance, length);
}

static void decode_groups(struct decoder *decoder, unsigned type)
{
    size_t flags = 0;
    for (size_t item = 0; decoder->produced < decoder->size && !is_stuck(decoder); item++) {
        flags = item % 8 == 0 ? take(decoder) : flags << 1;
        if (((flags & 0x80) != 0) == (type == YAZ0))
            emit(decoder, take(decoder));
        else
            decode_copy(decoder, type);
    }
}

static bool claims_yaz0(const struct subject *file)
{
    return holds_tag(file, 0, "Yaz0");
}

static void check_yaz0(struct subject *file)
{
    file->big_endian = true;
    uint64_t size = field_at(file, 4, 4);
    uint64_t alignment = field_at(file, 8, 4);
    demand(file, (alignment & (alignment - 1)) == 0, "Yaz0: the alignment is no power of two");
    if (!demand(file, size <= LARGEST, "Yaz0: the size is absurd"))
        return;
    struct decoder decoder = decoder_for(file, 16, size);
    decode_groups(&decoder, YAZ0);
    finish(&decoder, "Yaz0");
}

RULES(yaz0, claims_yaz0, check_yaz0)

static size_t lz_start(const struct subject *file)
{
    return holds_tag(file, 0, "LZ77") || holds_tag(file, 0, "\x13") ? 4 : 0;
}

static struct decoder decode_lz(const struct subject *file)
{
    size_t start = lz_start(file);
    size_t size = field_at(file, start + 1, 3);
    bool has_long_size = size == 0;
    if (has_long_size)
        size = field_at(file, start + 4, 4) % LARGEST;
    struct decoder decoder = decoder_for(file, start + (has_long_size ? 8 : 4), size);
    decode_groups(&decoder, (unsigned)field_at(file, start, 1));
    return decoder;
}

/* One byte is no signature, so the stream must also end about where the file does. */
static bool claims_lz(const struct subject *file)
{
    uint64_t type = field_at(file, lz_start(file), 1);
    if (type != LZ10 && type != LZ11)
        return false;
    struct decoder decoder = decode_lz(file);
    free(decoder.out);
    bool is_whole = decoder.size > 16 && decoder.produced == decoder.size &&
                    decoder.at > file->size - file->size / 4;
    return is_whole || holds_tag(file, 0, "LZ77");
}

static void check_lz(struct subject *file)
{
    struct decoder decoder = decode_lz(file);
    demand(file, !decoder.has_distance_1, "LZ: a copy has distance 1");
    demand(file, decoder.size < 1 << 24, "LZ: the content has 16 MiB or more");
    if (holds_tag(file, 0, "\x13"))
        demand(file, field_at(file, 1, 3) >= decoder.size, "LZ: the prefix leaves too little room");
    finish(&decoder, "LZ");
}

RULES(nintendo_lz, claims_lz, check_lz)

static bool claims_refpack(const struct subject *file)
{
    return (field_at(file, 0, 1) & 0x7E) == 0x10 && holds_tag(file, 1, "\xFB") && !claims_lz(file);
}

/* True of the stop command. */
static bool decode_command(struct decoder *decoder)
{
    size_t a = take(decoder);
    size_t b = a < 0xE0 ? take(decoder) : 0;
    size_t c = a >= 0x80 && a < 0xE0 ? take(decoder) : 0;
    size_t d = a >= 0xC0 && a < 0xE0 ? take(decoder) : 0;
    size_t literals = a & 3;
    if (a >= 0x80 && a < 0xC0)
        literals = b >> 6;
    else if (a >= 0xE0 && a < 0xFC)
        literals = (a - 0xDF) * 4;
    for (size_t i = 0; i < literals; i++)
        emit(decoder, take(decoder));
    if (a < 0x80)
        copy(decoder, a / 32 * 256 + b + 1, a / 4 % 8 + 3);
    else if (a < 0xC0)
        copy(decoder, b % 64 * 256 + c + 1, a % 64 + 4);
    else if (a < 0xE0)
        copy(decoder, a / 16 % 2 * 65536 + b * 256 + c + 1, a / 4 % 4 * 256 + d + 5);
    return a >= 0xFC;
}

/* The game ignores the stated size, and stops only at the stop command. */
static void check_refpack(struct subject *file)
{
    file->big_endian = true;
    unsigned field_size = file->bytes[0] & 0x80 ? 4 : 3;
    size_t size_at = 2 + (file->bytes[0] & 1 ? field_size : 0);
    uint64_t size = field_at(file, size_at, field_size);
    if (!demand(file, size <= LARGEST, "RefPack: the size is absurd"))
        return;
    struct decoder decoder = decoder_for(file, size_at + field_size, size);
    bool has_stopped = false;
    while (!has_stopped && !is_stuck(&decoder))
        has_stopped = decode_command(&decoder);
    finish(&decoder, "RefPack");
}

RULES(refpack, claims_refpack, check_refpack)
