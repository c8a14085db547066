/* MIX and PAK, as Westwood's games load them. */
#include <gmp.h>
#include <nettle/blowfish.h>
#include <nettle/sha1.h>
#include <string.h>

#include "loader_rules/members.h"

struct mix {
    bool has_digest;
    bool is_encrypted;
    struct blowfish_ctx cipher;
    uint64_t index_at;
    uint64_t body_at;
    uint64_t count;
    uint64_t body_size;
};

static void unwrap_key(const uint8_t *block, struct blowfish_ctx *cipher)
{
    mpz_t key_modulus;
    mpz_t value;
    uint8_t key[80] = {0};
    mpz_inits(key_modulus, value, NULL);
    mpz_set_str(key_modulus,
                "51BCDA086D39FCE4565160D651713FA2E8AA54FA"
                "6682B04AABDD0E6AF8B0C1E6D1FB4F3DAA437F15",
                16);
    for (size_t i = 0; i < 2; i++) {
        key[39 * i] = 0;
        mpz_import(value, 40, -1, 1, 0, 0, block + 40 * i);
        mpz_powm_ui(value, value, 0x10001, key_modulus);
        mpz_export(key + 39 * i, NULL, -1, 1, 0, 0, value);
    }
    mpz_clears(key_modulus, value, NULL);
    blowfish_set_key(cipher, 56, key);
}

static uint64_t index_field(const struct subject *file, const struct mix *mix, uint64_t at,
                            unsigned size)
{
    uint64_t value = 0;
    for (uint64_t byte = at + size; byte-- > at;) {
        uint8_t block[8] = {0};
        if (mix->is_encrypted && holds_range(file, mix->index_at + byte / 8 * 8, 8))
            blowfish_decrypt(&mix->cipher, 8, block, file->bytes + mix->index_at + byte / 8 * 8);
        else
            block[byte % 8] = (uint8_t)field_at(file, mix->index_at + byte, 1);
        value = value << 8 | block[byte % 8];
    }
    return value;
}

static bool open_mix(const struct subject *file, struct mix *mix)
{
    bool is_flagged = field_at(file, 0, 2) == 0;
    uint64_t flags = is_flagged ? field_at(file, 2, 2) : 0;
    mix->has_digest = flags & 1;
    mix->is_encrypted = flags & 2;
    mix->index_at = mix->is_encrypted ? 84 : 4 * (uint64_t)is_flagged;
    if (!holds_range(file, mix->index_at, 18))
        return false;
    if (mix->is_encrypted)
        unwrap_key(file->bytes + 4, &mix->cipher);
    mix->count = index_field(file, mix, 0, 2);
    mix->body_size = index_field(file, mix, 2, 4);
    uint64_t index_size = 6 + 12 * mix->count;
    mix->body_at = mix->index_at + (mix->is_encrypted ? (index_size + 7) / 8 * 8 : index_size);
    return mix->count > 0 && mix->body_at <= file->size;
}

/* A body size that is a little off is a fault to find, not a sign of another format. */
static bool is_mix(const struct subject *file)
{
    struct mix mix;
    if (!open_mix(file, &mix))
        return false;
    uint64_t end = mix.body_at + mix.body_size;
    uint64_t first_end = index_field(file, &mix, 10, 4) + index_field(file, &mix, 14, 4);
    return end + 64 > file->size && end < file->size + 64 && first_end <= file->size &&
           index_field(file, &mix, 6, 4) != 0;
}

static void check_digest(const struct subject *file, const struct mix *mix)
{
    uint8_t digest[SHA1_DIGEST_SIZE];
    struct sha1_ctx hash;
    sha1_init(&hash);
    sha1_update(&hash, mix->body_size, file->bytes + mix->body_at);
    sha1_digest(&hash, sizeof digest, digest);
    demand(file, memcmp(digest, file->bytes + mix->body_at + mix->body_size, sizeof digest) == 0,
           "the MIX's digest is stale");
}

static void check_mix(struct subject *file)
{
    struct mix mix;
    if (!open_mix(file, &mix) ||
        !demand(file, holds_range(file, mix.body_at, mix.body_size + (mix.has_digest ? 20 : 0)),
                "the MIX's body runs past its end"))
        return;
    demand(file, mix.count < 0x8000, "the MIX's count is negative");
    if (mix.has_digest)
        check_digest(file, &mix);
    int64_t previous = INT64_MIN;
    for (uint64_t i = 0; i < mix.count && all_is_well(file); i++) {
        int64_t id = (int32_t)index_field(file, &mix, 6 + 12 * i, 4);
        demand(file, id >= previous, "the MIX's ids do not ascend as signed numbers");
        previous = id;
        check_member(file, mix.body_at + index_field(file, &mix, 10 + 12 * i, 4),
                     index_field(file, &mix, 14 + 12 * i, 4), mix.body_at,
                     mix.body_at + mix.body_size);
    }
}

RULES(westwood_mix, is_mix, check_mix, .is_weak = true)

static struct subject in_pak_order(const struct subject *file)
{
    struct subject pak = *file;
    pak.big_endian = false;
    pak.big_endian = field_at(&pak, 0, 4) > file->size;
    return pak;
}

/* The length of the printable name at `at`, or 0. */
static uint64_t name_length(const struct subject *file, uint64_t at, uint64_t end)
{
    uint64_t length = 0;
    while (at + length < end && file->bytes[at + length] >= ' ' && file->bytes[at + length] <= '~')
        length++;
    return at + length < end && file->bytes[at + length] == 0 ? length : 0;
}

static bool is_pak(const struct subject *file)
{
    struct subject pak = in_pak_order(file);
    uint64_t data_at = field_at(&pak, 0, 4);
    if (data_at > file->size)
        return false;
    uint64_t at = 0;
    unsigned count = 0;
    for (uint64_t length; (length = name_length(file, at + 4, data_at)) > 0; count++)
        at += 5 + length;
    uint64_t ending = data_at - at;
    return count > 0 && (ending == 4 || ending == 5 || ending == 9 || (ending == 0 && count > 1));
}

static void check_pak(struct subject *file)
{
    *file = in_pak_order(file);
    uint64_t data_at = field_at(file, 0, 4);
    uint64_t at = 0;
    for (uint64_t length; (length = name_length(file, at + 4, data_at)) > 0;) {
        uint64_t start = field_at(file, at, 4);
        at += 5 + length;
        uint64_t end = at < data_at ? field_at(file, at, 4) : 0;
        if (name_length(file, at + 4, data_at) == 0) {
            demand(file, end == 0 || end == file->size, "the PAK's end offset is not its size");
            end = file->size;
        }
        if (demand(file, start <= end, "the PAK's offsets do not ascend"))
            check_member(file, start, end - start, data_at, file->size);
    }
}

RULES(westwood_pak, is_pak, check_pak, .is_weak = true)
