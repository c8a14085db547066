/* The rules for a Nintendo font's CWDH, CMAP and KRNG blocks. Codes are looked up as in a game. */
#include "loader_rules/nintendo_font.h"

enum {
    NO_INDEX = 0xFFFF,
    DIRECT = 0,
    TABLE = 1,
    SCAN = 2
};

struct tables {
    const struct checked_font *font;
    const struct subject *file;
    unsigned code_size;
    const uint64_t *widths;
    size_t widths_count;
    const uint64_t *maps;
    size_t map_count;
};

struct map {
    uint64_t first;
    uint64_t last;
    uint64_t method;
    uint64_t data;
    uint64_t end;
};

static struct map map_at(const struct tables *tables, size_t number)
{
    uint64_t block = tables->maps[number];
    uint64_t size = tables->code_size;
    return (struct map){
        .first = field_at(tables->file, block + 8, tables->code_size),
        .last = field_at(tables->file, block + 8 + size, tables->code_size),
        .method = field_at(tables->file, block + 8 + 2 * size, 2),
        .data = block + 0x10 + 2 * size,
        .end = block + field_at(tables->file, block + 4, 4),
    };
}

/* A count is followed by entries of a code and a value, and all are as wide as a code. */
static uint64_t entry_at(uint64_t list, unsigned code_size, uint64_t number)
{
    return list + code_size + number * 2 * code_size;
}

static uint64_t scan(const struct tables *tables, struct map map, uint64_t code)
{
    for (uint64_t low = 0, high = field_at(tables->file, map.data, 2); low < high;) {
        uint64_t entry = entry_at(map.data, tables->code_size, (low + high) / 2);
        uint64_t found = field_at(tables->file, entry, tables->code_size);
        if (found == code)
            return field_at(tables->file, entry + tables->code_size, 2);
        if (found < code)
            low = (low + high) / 2 + 1;
        else
            high = (low + high) / 2;
    }
    return NO_INDEX;
}

static uint64_t index_in(const struct tables *tables, struct map map, uint64_t code)
{
    if (map.method == DIRECT)
        return field_at(tables->file, map.data, 2) + code - map.first;
    return map.method == TABLE ? field_at(tables->file, map.data + 2 * (code - map.first), 2)
                               : scan(tables, map, code);
}

static uint64_t look_up(const struct tables *tables, uint64_t code)
{
    for (size_t i = 0; i < tables->map_count; i++) {
        struct map map = map_at(tables, i);
        if (code >= map.first && code <= map.last)
            return index_in(tables, map, code);
    }
    return NO_INDEX;
}

static bool has_widths(const struct tables *tables, uint64_t index)
{
    for (size_t i = 0; i < tables->widths_count; i++)
        if (index >= field_at(tables->file, tables->widths[i] + 8, 2) &&
            index <= field_at(tables->file, tables->widths[i] + 0x0A, 2))
            return true;
    return false;
}

static void check_code(const struct tables *tables, uint64_t code)
{
    uint64_t index = look_up(tables, code);
    demand(tables->file, index != NO_INDEX, "the game never reaches code %04jX", (uintmax_t)code);
    demand(tables->file, index < tables->font->cell_count, "code %04jX has no cell",
           (uintmax_t)code);
    demand(tables->file, tables->font->has_widths_in_cells || has_widths(tables, index),
           "code %04jX has no widths", (uintmax_t)code);
}

/* Checks a counted list of codes, and returns its length. */
static uint64_t check_list(const struct subject *file, uint64_t list, unsigned code_size,
                           uint64_t end, const char *name)
{
    uint64_t count = field_at(file, list, 2);
    if (!demand(file, entry_at(list, code_size, count) <= end, "%s leaves its block", name))
        return 0;
    for (uint64_t i = 1; i < count; i++)
        demand(file,
               field_at(file, entry_at(list, code_size, i - 1), code_size) <
                   field_at(file, entry_at(list, code_size, i), code_size),
               "the codes of %s do not ascend", name);
    return count;
}

static void check_map(const struct tables *tables, struct map map)
{
    const struct subject *file = tables->file;
    if (!demand(file, map.first <= map.last && map.method <= SCAN,
                "a CMAP has a bad range or method"))
        return;
    if (map.method == SCAN) {
        uint64_t count = check_list(file, map.data, tables->code_size, map.end, "a CMAP scan");
        for (uint64_t i = 0; i < count; i++)
            check_code(tables,
                       field_at(file, entry_at(map.data, tables->code_size, i), tables->code_size));
        return;
    }
    uint64_t count = map.last - map.first + 1;
    if (!demand(file, map.method == DIRECT ? count <= NO_INDEX : map.data + 2 * count <= map.end,
                "a CMAP's range is longer than its data"))
        return;
    for (uint64_t code = map.first; code <= map.last; code++)
        if (index_in(tables, map, code) != NO_INDEX)
            check_code(tables, code);
}

static bool is_in_code_order(const struct tables *tables)
{
    uint64_t last = 0;
    for (uint64_t code = 0; code <= UINT16_MAX; code++) {
        uint64_t index = look_up(tables, code);
        if (index < last)
            return false;
        last = index == NO_INDEX ? last : index;
    }
    return true;
}

static void check_widths(const struct checked_font *font, uint64_t block)
{
    const struct subject *file = &font->file;
    uint64_t first = field_at(file, block + 8, 2);
    uint64_t last = field_at(file, block + 0x0A, 2);
    uint64_t size = font->version == 0x0001 ? 2 : 3;
    if (!demand(file,
                first <= last && 0x10 + (last - first + 1) * size <= field_at(file, block + 4, 4),
                "a CWDH's range is longer than its data"))
        return;
    for (uint64_t index = first; index <= last; index++) {
        uint64_t entry = block + 0x10 + (index - first) * size;
        uint64_t advance = size == 3 ? field_at(file, entry + 2, 1) : 0;
        demand(file, font->console > ON_WII || advance < 128,
               "the advance of glyph %ju is a signed byte", (uintmax_t)index);
        demand(file, advance <= font->widest, "glyph %ju advances more than the widest character",
               (uintmax_t)index);
        demand(file, field_at(file, entry + 1, 1) <= font->cell_width,
               "glyph %ju is wider than its cell", (uintmax_t)index);
    }
}

static void check_packed_widths(const struct checked_font *font, uint64_t block)
{
    const struct subject *file = &font->file;
    uint64_t slots = field_at(file, block + 0x10, 4);
    demand(file,
           0x10 + (font->cell_count + 3) / 4 <= slots &&
               slots + 512 == field_at(file, block + 0x14, 4) &&
               8 + slots + 512 <= field_at(file, block + 4, 4),
           "the packed advances do not cover the cells");
}

void check_font_tables(struct checked_font *font, const uint64_t *widths, size_t widths_count,
                       const uint64_t *maps, size_t map_count, uint64_t fallback)
{
    struct tables tables = {.font = font,
                            .file = &font->file,
                            .code_size = font->console == ON_SWITCH ? 4 : 2,
                            .widths = widths,
                            .widths_count = widths_count,
                            .maps = maps,
                            .map_count = map_count};
    demand(&font->file, fallback < font->cell_count, "the fallback has no cell");
    for (size_t i = 0; i < map_count; i++)
        check_map(&tables, map_at(&tables, i));
    font->is_in_code_order = font->console == ON_DS && is_in_code_order(&tables);
    for (size_t i = 0; i < widths_count; i++) {
        if (font->has_widths_in_cells)
            check_packed_widths(font, widths[i]);
        else
            check_widths(font, widths[i]);
    }
}

void check_font_kerning(const struct checked_font *font, uint64_t block)
{
    const struct subject *file = &font->file;
    unsigned size = font->console == ON_SWITCH ? 4 : 2;
    uint64_t table = block + 8;
    uint64_t end = block + field_at(file, block + 4, 4);
    uint64_t count = table < end ? check_list(file, table, size, end, "the KRNG table") : 0;
    if (!demand(file, count > 0, "the game reads one entry of an empty KRNG"))
        return;
    /* No 3DS font shows which unit its offsets have, so either passes there. */
    bool counts_bytes =
        size == 4 || (font->console == ON_3DS &&
                      table + field_at(file, table + 4, 2) == entry_at(table, 2, count));
    for (uint64_t i = 0; i < count; i++) {
        uint64_t list =
            table + field_at(file, entry_at(table, size, i) + size, size) * (counts_bytes ? 1 : 2);
        demand(file,
               list >= entry_at(table, size, count) &&
                   check_list(file, list, size, end, "a KRNG list") > 0,
               "a KRNG list is empty or misplaced");
    }
}
