/* NARC, utility.bin and the ROM itself. */
#include <nettle/sha1.h>
#include <string.h>

#include "loader_rules/members.h"

static void check_extents(struct subject *file, uint64_t at, uint64_t count, uint64_t origin,
                          uint64_t from, uint64_t to)
{
    for (; count > 0 && all_is_well(file); count--, at += 8) {
        uint64_t start = field_at(file, at, 4);
        uint64_t end = field_at(file, at + 4, 4);
        if (!demand(file, start <= end, "a DS file ends before it starts"))
            return;
        demand_alignment(file, start, end - start, 4);
        check_member(file, origin + start, end - start, from, to);
    }
}

static bool is_narc(const struct subject *file)
{
    return holds_tag(file, 0, "NARC\xFE\xFF") || holds_tag(file, 0, "NARC\xFF\xFE");
}

static void check_narc(struct subject *file)
{
    static const char *const tags[] = {"BTAF", "BTNF", "GMIF"};
    uint64_t starts[4] = {field_at(file, 0x0C, 2)};
    for (size_t i = 0; i < 3; i++) {
        demand(file, holds_tag(file, starts[i], tags[i]), "the NARC's %s block is missing",
               tags[i]);
        starts[i + 1] = starts[i] + field_at(file, starts[i] + 4, 4);
    }
    demand(file, field_at(file, 8, 4) == starts[3] && starts[3] <= file->size,
           "the NARC's size is not that of its blocks");
    check_extents(file, starts[0] + 12, field_at(file, starts[0] + 8, 2), starts[2] + 8,
                  starts[2] + 8, starts[3]);
}

RULES(narc, is_narc, check_narc)

static bool is_utility(const struct subject *file)
{
    uint64_t padding = field_at(file, 8, 4) - (0x10 + field_at(file, 4, 4));
    return field_at(file, 0, 4) == 0x10 && padding < 0x20 && field_at(file, 0x16, 2) > 0 &&
           field_at(file, 0x10, 4) == 8 * field_at(file, 0x16, 2);
}

static void check_utility(struct subject *file)
{
    uint64_t at = field_at(file, 8, 4);
    uint64_t size = field_at(file, 12, 4);
    check_extents(file, at, size / 8, 0, at + size, file->size);
}

RULES(utility, is_utility, check_utility, .is_weak = true)

static bool has_header_crc(const struct subject *file)
{
    static const uint16_t by_nibble[16] = {0x0000, 0xCC01, 0xD801, 0x1400, 0xF001, 0x3C00,
                                           0x2800, 0xE401, 0xA001, 0x6C00, 0x7800, 0xB401,
                                           0x5000, 0x9C01, 0x8801, 0x4400};
    unsigned crc = 0xFFFF;
    for (size_t i = 0; i < 0x15E; i++) {
        crc = crc >> 4 ^ by_nibble[(crc ^ file->bytes[i]) & 15];
        crc = crc >> 4 ^ by_nibble[(crc ^ file->bytes[i] >> 4) & 15];
    }
    return crc == field_at(file, 0x15E, 2);
}

static bool is_ds_rom(const struct subject *file)
{
    uint64_t header_size = field_at(file, 0x84, 4);
    return file->size >= 0x200 && (header_size == 0x200 || header_size == 0x4000) &&
           (field_at(file, 0x15C, 2) == 0xCF56 || has_header_crc(file));
}

static void check_apart_from_files(struct subject *file, uint64_t start, uint64_t size)
{
    uint64_t table = field_at(file, 0x48, 4);
    demand(file, holds_range(file, start, size), "a part of the ROM lies outside it");
    for (uint64_t at = table; at < table + field_at(file, 0x4C, 4) && all_is_well(file); at += 8) {
        uint64_t from = field_at(file, at, 4);
        uint64_t to = field_at(file, at + 4, 4);
        demand(file, size == 0 || from == to || to <= start || from >= start + size,
               "a file overlaps the ROM's code or tables");
    }
}

static void check_ds_rom(struct subject *file)
{
    static const unsigned pointers[][2] = {{0x20, 0x2C},   {0x30, 0x3C},  {0x40, 0x44},
                                           {0x48, 0x4C},   {0x50, 0x54},  {0x58, 0x5C},
                                           {0x1C0, 0x1CC}, {0x1D0, 0x1DC}};
    bool is_for_dsi = field_at(file, 0x12, 1) & 2;
    uint64_t used = field_at(file, 0x80, 4);
    uint64_t capacity = field_at(file, 0x14, 1);
    demand(file, has_header_crc(file), "the ROM's header checksum is stale");
    demand(file, used <= file->size, "the ROM's used size is beyond its end");
    demand(file, capacity <= 12 && file->size <= (uint64_t)0x20000 << capacity,
           "the ROM does not fit its cartridge");
    for (size_t i = 0; i < (is_for_dsi ? 8U : 6U); i++)
        check_apart_from_files(file, field_at(file, pointers[i][0], 4),
                               field_at(file, pointers[i][1], 4));
    check_extents(file, field_at(file, 0x48, 4), field_at(file, 0x4C, 4) / 8, 0, 0x200, used);
}

static bool has_plain_digest(const struct subject *file)
{
    if (file->size < 0x1000)
        return false;
    uint8_t digest[SHA1_DIGEST_SIZE];
    struct sha1_ctx hash;
    sha1_init(&hash);
    sha1_update(&hash, 0xE00, file->bytes);
    sha1_digest(&hash, sizeof digest, digest);
    return memcmp(digest, file->bytes + 0xFEC, sizeof digest) == 0;
}

static void compare_ds_rom(struct subject *original, struct subject *file)
{
    demand(file, has_plain_digest(file) || !has_plain_digest(original),
           "the DSi header's digest is stale");
}

RULES(ds_rom, is_ds_rom, check_ds_rom, compare_ds_rom)
