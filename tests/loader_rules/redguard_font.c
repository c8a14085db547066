/* What Redguard's font loader demands. */
#include "loader_rules/rules.h"

static bool claims(const struct subject *file)
{
    return holds_tag(file, 0, "FNHD");
}

static uint64_t chunk_size(const struct subject *file, uint64_t at)
{
    struct subject swapped = *file;
    swapped.big_endian = true;
    return field_at(&swapped, at + 4, 4);
}

static void check_records(const struct subject *file, uint64_t at, uint64_t end)
{
    uint64_t count = field_at(file, 0x38, 2);
    demand(file, count <= 256, "the Redguard font has more than 256 records");
    for (uint64_t i = 0; i < count && at <= end; i++) {
        uint64_t area = field_at(file, at + 6, 2) * field_at(file, at + 8, 2);
        demand(file, area > 0, "a Redguard record has no pixels");
        demand(file, field_at(file, at, 2) != 0 || (area == 1 && field_at(file, at + 2, 4) == 0),
               "a disabled Redguard record is not 1 x 1 at 0, 0");
        at += 10 + area;
    }
    demand(file, at == end, "the Redguard records do not fill FBMP");
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    demand(file, field_at(file, 0x36, 2) == 32, "the Redguard font does not start at code 32");
    bool has_palette = false;
    bool has_glyphs = false;
    uint64_t at = 0;
    for (; holds_range(file, at, 8) && !holds_tag(file, at, "END ");
         at += 8 + chunk_size(file, at)) {
        has_palette |= holds_tag(file, at, "BPAL") || holds_tag(file, at, "FPAL");
        if (holds_tag(file, at, "FBMP")) {
            has_glyphs = true;
            check_records(file, at + 8, at + 8 + chunk_size(file, at));
        }
    }
    demand(file, holds_tag(file, at, "END "), "the Redguard chunks do not lead to END");
    demand(file, has_palette && has_glyphs, "the Redguard font lacks its palette or its glyphs");
}

RULES(redguard_font, claims, check)
