/* SARC, U8, DARC and RARC, whose members the games use where they lie. */
#include "loader_rules/members.h"

static bool is_sarc(const struct subject *file)
{
    return holds_tag(file, 0, "SARC") && holds_tag(file, 0x14, "SFAT");
}

static void check_sarc(struct subject *file)
{
    file->big_endian = holds_tag(file, 6, "\xFE\xFF");
    uint64_t size = field_at(file, 8, 4);
    uint64_t data_at = field_at(file, 0x0C, 4);
    uint64_t count = field_at(file, 0x1A, 2);
    demand(file, size == file->size, "the SARC's size is wrong");
    demand(file, count <= 0x3FFF, "the SARC has more than 0x3FFF members");
    demand(file, holds_tag(file, 0x20 + 16 * count, "SFNT"), "the SARC's SFNT block is missing");
    for (uint64_t at = 0x20; at < 0x20 + 16 * count && all_is_well(file); at += 16) {
        uint64_t start = data_at + field_at(file, at + 8, 4);
        uint64_t end = data_at + field_at(file, at + 12, 4);
        demand(file, at == 0x20 || field_at(file, at - 16, 4) <= field_at(file, at, 4),
               "the SARC's hashes do not ascend");
        if (!demand(file, start <= end, "a SARC member ends before it starts"))
            return;
        /* On the Switch, tools get by with half of what the games' own files have. */
        if (holds_nintendo_font(file, start, end - start))
            demand_alignment(file, start, end - start, file->big_endian ? 0x2000 : 0x1000);
        check_member(file, start, end - start, data_at, size);
    }
}

RULES(sarc, is_sarc, check_sarc)

static void check_nodes(struct subject *file, uint64_t pointer_at, uint64_t end, unsigned font_unit)
{
    uint64_t table = field_at(file, pointer_at, 4);
    uint64_t table_end = table + field_at(file, pointer_at + 4, 4);
    uint64_t count = field_at(file, table + 8, 4);
    demand(file, table + 12 * count < table_end && table_end <= field_at(file, pointer_at + 8, 4),
           "the node table's size is wrong");
    for (uint64_t i = 1; i < count && all_is_well(file); i++) {
        uint64_t offset = field_at(file, table + 12 * i + 4, 4);
        uint64_t size = field_at(file, table + 12 * i + 8, 4);
        if (field_at(file, table + 12 * i, 4) >> 24) {
            demand(file, size > i && size <= count, "a folder ends outside the node table");
            continue;
        }
        demand_alignment(file, offset, size,
                         holds_nintendo_font(file, offset, size) ? font_unit : 0x20);
        check_member(file, offset, size, table_end, end);
    }
}

static bool is_u8(const struct subject *file)
{
    return holds_tag(file, 0, "\x55\xAA\x38\x2D");
}

static void check_u8(struct subject *file)
{
    file->big_endian = true;
    check_nodes(file, 4, file->size, 0x20);
}

RULES(u8, is_u8, check_u8)

static bool is_darc(const struct subject *file)
{
    return holds_tag(file, 0, "darc\xFF\xFE") || holds_tag(file, 0, "darc\xFE\xFF");
}

static void check_darc(struct subject *file)
{
    file->big_endian = holds_tag(file, 4, "\xFE\xFF");
    uint64_t size = field_at(file, 0x0C, 4);
    demand(file, size <= file->size, "the DARC's size is wrong");
    check_nodes(file, 0x10, size, 0x80);
}

RULES(darc, is_darc, check_darc)

static bool is_rarc(const struct subject *file)
{
    return holds_tag(file, 0, "RARC") || holds_tag(file, 0, "CRAR");
}

/* The loader reads the part for main memory and the part for audio memory by their sizes. */
static void check_rarc(struct subject *file)
{
    file->big_endian = holds_tag(file, 0, "RARC");
    uint64_t data_at = 0x20 + field_at(file, 0x0C, 4);
    uint64_t data_end = data_at + field_at(file, 0x10, 4);
    uint64_t main_end = data_at + field_at(file, 0x14, 4);
    uint64_t audio_end = main_end + field_at(file, 0x18, 4);
    demand(file, field_at(file, 4, 4) == file->size, "the RARC's size is wrong");
    demand(file, audio_end <= data_end && data_end <= file->size, "the RARC's parts do not fit");
    uint64_t at = 0x20 + field_at(file, 0x2C, 4);
    for (uint64_t left = field_at(file, 0x28, 4); left > 0 && all_is_well(file); left--, at += 20) {
        uint64_t flags = field_at(file, at + 4, 4) >> 24;
        uint64_t offset = data_at + field_at(file, at + 8, 4);
        uint64_t size = field_at(file, at + 12, 4);
        if (flags & 2)
            continue;
        demand(file, !(flags & 4) || holds_tag(file, offset, flags & 0x80 ? "Yaz0" : "Yay0"),
               "a RARC member is not packed as its flags say");
        demand_alignment(file, offset, size, 0x20);
        if (flags & 0x10)
            check_member(file, offset, size, data_at, main_end);
        else if (flags & 0x20)
            check_member(file, offset, size, main_end, audio_end);
        else
            check_member(file, offset, size, data_at, data_end);
    }
}

RULES(rarc, is_rarc, check_rarc)
