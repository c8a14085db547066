/* kerning.tsv, which replaces all pairs. */
#include <stdlib.h>
#include <unistr.h>

#include "base/array.h"
#include "edit/codes.h"
#include "edit/edit_table.h"

struct kerning_row {
    uint32_t first;
    uint32_t second;
    int adjust;
    uint32_t line;
};

struct kerning_columns {
    int first;
    int second;
    int adjust;
    int pair;
};

/* The cell is 'AV', and a spreadsheet may have taken its first quote. */
static void read_characters(const char *cell, uint32_t characters[static 2])
{
    uint32_t all[4];
    size_t count = 0;
    const uint8_t *at = (const uint8_t *)cell;
    while (count < COUNT_OF(all) && (at = u8_next(&all[count], at)))
        count++;
    bool is_pair = count >= 3 && all[count - 1] == '\'';
    characters[0] = is_pair ? all[count - 3] : NO_CHARACTER;
    characters[1] = is_pair ? all[count - 2] : NO_CHARACTER;
}

static bool read_row(struct wishes *wishes, const struct edit_table *file,
                     const struct kerning_columns *columns, struct kerning_row *row)
{
    const struct table *table = &file->table;
    const char *adjust = table_cell(table, columns->adjust);
    uint32_t characters[2];
    read_characters(table_cell(table, columns->pair), characters);
    row->line = file->place.line;
    if (!code_of_cell(wishes, file->place, table_cell(table, columns->first), characters[0],
                      &row->first) ||
        !code_of_cell(wishes, file->place, table_cell(table, columns->second), characters[1],
                      &row->second))
        return false;
    return cell_to_number(adjust, &row->adjust) ||
           log_error(wishes->log, file->place, "adjust is '%.40s'; write a whole number of pixels",
                     adjust);
}

static int compare_codes(const void *first, const void *second)
{
    const struct kerning_row *a = first;
    const struct kerning_row *b = second;
    return a->first != b->first ? compare_u64(a->first, b->first)
                                : compare_u64(a->second, b->second);
}

static int compare_values(const void *first, const void *second)
{
    const struct kerning_row *a = first;
    const struct kerning_row *b = second;
    int order = compare_codes(a, b);
    return order ? order : (a->adjust > b->adjust) - (a->adjust < b->adjust);
}

static int compare_lines(const void *first, const void *second)
{
    const struct kerning_row *a = first;
    const struct kerning_row *b = second;
    int order = compare_codes(a, b);
    return order ? order : compare_u64(a->line, b->line);
}

/* Fonts have repeated pairs, and pairs of codes that they lack. Those are no fault of EDITS. */
struct own_pairs {
    struct kerning_row *rows;
    size_t count;
};

static bool is_own(const struct own_pairs *own, const struct kerning_row *row,
                   int (*compare)(const void *, const void *))
{
    return bsearch(row, own->rows, own->count, sizeof *row, compare);
}

/* Settles the rows of one pair. */
static void add_pair(struct wishes *wishes, const struct own_pairs *own,
                     const struct kerning_row *rows, size_t count)
{
    struct place place = {wishes->folder.path, "kerning.tsv", rows->line};
    const struct kerning_row *chosen = NULL;
    for (const struct kerning_row *row = rows; row < rows + count; row++) {
        place.line = row->line;
        if (is_own(own, row, compare_values))
            continue;
        if (chosen && chosen->adjust != row->adjust)
            log_error(wishes->log, place, "line %u gives this pair another adjust; remove one",
                      chosen->line);
        else if (abs(row->adjust) > LIMIT_METRIC)
            log_error(wishes->log, place, "adjust is beyond the limit of %d", LIMIT_METRIC);
        chosen = row;
    }
    uint32_t lacking = wishes_have_code(wishes, rows->first) ? rows->second : rows->first;
    if (!wishes_have_code(wishes, lacking) && !is_own(own, rows, compare_codes))
        log_error(wishes->log, place, "the font has no glyph %04X; add one, or remove the pair",
                  lacking);
    struct kerning_pair pair = {.first = rows->first, .second = rows->second};
    if (chosen)
        pair.adjust = chosen->adjust;
    else
        pair.adjust =
            count > 1 ? font_kerning(wishes->font, pair.first, pair.second) : rows->adjust;
    array_push(&wishes->pairs, pair);
    wishes->replaces_pairs |= !is_own(own, rows, compare_codes) ||
                              pair.adjust != font_kerning(wishes->font, pair.first, pair.second);
}

static bool add_pairs(struct wishes *wishes, struct kerning_row *rows, size_t count)
{
    const struct font *font = wishes->font;
    struct own_pairs own = {calloc(font->pair_count + 1, sizeof *own.rows), font->pair_count};
    if (!own.rows)
        return false;
    for (size_t i = 0; i < own.count; i++)
        own.rows[i] = (struct kerning_row){font->pairs[i].first, font->pairs[i].second,
                                           font->pairs[i].adjust};
    qsort(own.rows, own.count, sizeof *own.rows, compare_values);
    if (count > 1)
        qsort(rows, count, sizeof *rows, compare_lines);
    for (size_t start = 0, end = 0; start < count; start = end) {
        while (end < count && compare_codes(&rows[start], &rows[end]) == 0)
            end++;
        add_pair(wishes, &own, rows + start, end - start);
    }
    wishes->replaces_pairs |= wishes->pairs.count != font->distinct_pair_count;
    free(own.rows);
    return true;
}

static void read_rows(struct wishes *wishes, struct edit_table *file)
{
    struct kerning_columns columns = {.first = table_column(&file->table, "first"),
                                      .second = table_column(&file->table, "second"),
                                      .adjust = table_column(&file->table, "adjust"),
                                      .pair = table_column(&file->table, "pair")};
    if (columns.first < 0 || columns.second < 0 || columns.adjust < 0) {
        log_error(wishes->log, file->place, "it needs the columns %s", file->example);
        return;
    }
    ARRAY(struct kerning_row) rows = {0};
    for (struct kerning_row row; edit_table_next(wishes, file);)
        if (read_row(wishes, file, &columns, &row))
            array_push(&rows, row);
    if (rows.failed || !add_pairs(wishes, rows.items, rows.count))
        wishes->pairs.failed = true;
    array_free(&rows);
}

void read_kerning_table(struct wishes *wishes)
{
    static const char *const known[] = {"first", "second", "adjust", "pair", NULL};
    struct edit_table file = {.name = "kerning.tsv",
                              .columns = known,
                              .example = "first, second and adjust",
                              .most_rows = LIMIT_KERNING_PAIRS};
    if (edit_table_open(wishes, &file))
        read_rows(wishes, &file);
    table_close(&file.table);
}
