/* Retro's flat PAK. The game packs offsets and sizes into few bits, and takes any copy. */
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "loader_rules/members.h"

static bool is_flat_pak(const struct subject *file)
{
    return file->size > 8 && memcmp(file->bytes, "\0\3\0\5\0\0\0\0", 8) == 0;
}

/* Where the count of resources lies, or 0 if the tables make no sense with ids of this size. */
static uint64_t find_resources(const struct subject *file, unsigned id_size)
{
    struct verdict verdict = {0};
    struct subject trial = {file->bytes, file->size, .big_endian = true, .verdict = &verdict};
    uint64_t at = 12;
    for (uint64_t left = field_at(&trial, 8, 4); left > 0 && all_is_well(&trial); left--)
        at += 8 + id_size + field_at(&trial, at + 4 + id_size, 4);
    uint64_t count = field_at(&trial, at, 4);
    for (uint64_t i = 0; i < count && all_is_well(&trial); i++)
        demand(&trial, field_at(&trial, at + 4 + i * (16 + id_size), 4) <= 1, "a flag is wrong");
    return all_is_well(&trial) && (count > 0 || at == 12) ? at : 0;
}

/* Members in LZO are not looked into: a changed one is never written so. */
static void check_packed(const struct subject *file, uint64_t offset, uint64_t size)
{
    if (!demand(file, size > 4, "a packed resource has no data") || file->bytes[offset + 4] != 0x78)
        return;
    uint64_t stated = field_at(file, offset, 4);
    uLongf unpacked = stated;
    uint8_t *bytes = stated < 1 << 28 ? malloc(stated + 1) : NULL;
    bool unpacks =
        bytes && uncompress(bytes, &unpacked, file->bytes + offset + 4, size - 4) == Z_OK;
    if (demand(file, unpacks && unpacked == stated, "a resource does not unpack to its size"))
        rules_check_inner(file, bytes, stated);
    free(bytes);
}

/* Returns whether an earlier row has the same type and id. */
static bool check_copy(const struct subject *file, uint64_t first, uint64_t row, uint64_t row_size)
{
    for (uint64_t other = first; other < row; other += row_size) {
        if (memcmp(file->bytes + other + 4, file->bytes + row + 4, row_size - 12) != 0)
            continue;
        demand(file,
               memcmp(file->bytes + other, file->bytes + row, row_size - 4) == 0 &&
                   memcmp(file->bytes + field_at(file, other + row_size - 4, 4),
                          file->bytes + field_at(file, row + row_size - 4, 4),
                          field_at(file, row + row_size - 8, 4)) == 0,
               "two copies of a resource differ");
        return true;
    }
    return false;
}

static void check_flat_pak(struct subject *file)
{
    unsigned id_size = find_resources(file, 4) ? 4 : 8;
    uint64_t first = find_resources(file, id_size) + 4;
    if (!demand(file, first > 4, "the PAK's tables make no sense"))
        return;
    file->big_endian = true;
    uint64_t row_size = 16 + id_size;
    uint64_t end = first + field_at(file, first - 4, 4) * row_size;
    for (uint64_t row = first; row < end; row += row_size) {
        uint64_t size = field_at(file, row + row_size - 8, 4);
        uint64_t offset = field_at(file, row + row_size - 4, 4);
        demand(file, offset % 32 == 0 && size % 32 == 0, "a resource is not in units of 32 bytes");
        demand(file, offset < 1 << 28 && size < 1 << 22, "a resource is too far or too large");
        demand(file, offset >= end && holds_range(file, offset, size),
               "a resource lies outside the PAK's data");
        if (!all_is_well(file))
            return;
        if (check_copy(file, first, row, row_size))
            continue;
        if (field_at(file, row, 4))
            check_packed(file, offset, size);
        else
            check_member(file, offset, size, end, file->size);
    }
}

RULES(retro_pak, is_flat_pak, check_flat_pak)
