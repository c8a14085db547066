/* What the font loader of Pokemon's fourth generation demands. */
#include "loader_rules/rules.h"

static bool claims(const struct subject *file)
{
    return holds_range(file, 0, 1000) && field_at(file, 0, 4) == 16 &&
           field_at(file, 14, 2) == 0x0202;
}

static void check(struct subject *file)
{
    file->verdict->fonts++;
    uint64_t widths = field_at(file, 4, 4);
    uint64_t count = field_at(file, 8, 4);
    demand(file, count >= 428 && count < 0x25BC,
           "the Pokemon font lacks its question mark, or reaches the control codes");
    if (demand(file, widths >= 16 + 64 * count && holds_range(file, widths, count),
               "the Pokemon font's widths are misplaced"))
        for (uint64_t i = 0; i < count; i++)
            demand(file, field_at(file, widths + i, 1) <= 16,
                   "a Pokemon glyph is wider than its cell");
}

RULES(pokemon_font, claims, check, .is_weak = true)
