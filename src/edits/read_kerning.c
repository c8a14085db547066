/* kerning.tsv, which replaces all pairs. */
#include <stdlib.h>
#include <unistr.h>

#include "base/array.h"
#include "edits/codes.h"
#include "edits/edit_table.h"

struct kerning_row {
    uint32_t first;
    uint32_t second;
    int adjust;
    uint32_t line;
};

struct kerning_rows {
    ARRAY_FIELDS(struct kerning_row);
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

static bool read_row(struct parsed_edits *parsed, const struct edit_table *file,
                     const struct kerning_columns *columns, struct kerning_row *row)
{
    const struct cell_table *table = &file->table;
    const char *adjust = table_cell(table, columns->adjust);
    uint32_t characters[2];
    read_characters(table_cell(table, columns->pair), characters);
    row->line = file->place.line;
    if (!code_of_cell(parsed, file->place, table_cell(table, columns->first), characters[0],
                      &row->first) ||
        !code_of_cell(parsed, file->place, table_cell(table, columns->second), characters[1],
                      &row->second))
        return false;
    return cell_to_number(adjust, &row->adjust) ||
           log_error(parsed->log, file->place, "adjust is '%.40s'; write a whole number of pixels",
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

/* SOURCE's pairs. Repeats or missing glyphs that are already there are no error in EDITS. */
struct own_pairs {
    struct kerning_row *rows;
    size_t count;
};

static bool is_own(const struct own_pairs *own, const struct kerning_row *row,
                   int (*compare)(const void *, const void *))
{
    return bsearch(row, own->rows, own->count, sizeof *row, compare);
}

/* Merges the rows that give the same pair. */
static void add_pair(struct parsed_edits *parsed, const struct own_pairs *own,
                     const struct kerning_row *rows, size_t count)
{
    struct place place = {parsed->folder.path, "kerning.tsv", rows->line};
    const struct kerning_row *chosen = NULL;
    for (const struct kerning_row *row = rows; row < rows + count; row++) {
        place.line = row->line;
        if (is_own(own, row, compare_values))
            continue;
        if (chosen && chosen->adjust != row->adjust)
            log_error(parsed->log, place, "line %u gives this pair another adjust; remove one",
                      chosen->line);
        else if (abs(row->adjust) > LIMIT_METRIC)
            log_error(parsed->log, place, "adjust is beyond the limit of %d", LIMIT_METRIC);
        chosen = row;
    }
    uint32_t lacking = edits_have_code(parsed, rows->first) ? rows->second : rows->first;
    if (!edits_have_code(parsed, lacking) && !is_own(own, rows, compare_codes)) {
        if (!edits_forgive_lost_rows(parsed, lacking))
            log_error(parsed->log, place, "the font has no glyph %04X; add one, or remove the pair",
                      lacking);
        else if (parsed->lost_pairs.count == 0)
            log_warning(parsed->log, place,
                        "pairs for a glyph that is not there, such as %04X, are passed over",
                        lacking);
        array_push(&parsed->lost_pairs,
                   (struct kerning_pair){rows->first, rows->second, rows->adjust});
        return;
    }
    struct kerning_pair pair = {.first = rows->first, .second = rows->second};
    if (chosen)
        pair.adjust = chosen->adjust;
    else
        pair.adjust =
            count > 1 ? font_kerning(parsed->font, pair.first, pair.second) : rows->adjust;
    array_push(&parsed->pairs, pair);
    parsed->replaces_pairs |= !is_own(own, rows, compare_codes) ||
                              pair.adjust != font_kerning(parsed->font, pair.first, pair.second);
}

static bool add_pairs(struct parsed_edits *parsed, struct kerning_row *rows, size_t count)
{
    const struct font *font = parsed->font;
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
        add_pair(parsed, &own, rows + start, end - start);
    }
    parsed->replaces_pairs |= parsed->pairs.count != font->distinct_pair_count;
    free(own.rows);
    return true;
}

/* Parses a fact such as `0041,0056`. False for the marker `-`, which is no pair. */
static bool row_of_fact(const struct fact *fact, struct kerning_row *row)
{
    char *end;
    *row = (struct kerning_row){(uint32_t)strtoul(fact->name, &end, 16), .adjust = fact->values[0]};
    row->second = *end == ',' ? (uint32_t)strtoul(end + 1, NULL, 16) : 0;
    return *end == ',';
}

static bool has_row(const struct kerning_rows *rows, size_t count, const struct kerning_row *row,
                    int (*compare)(const void *, const void *))
{
    return count > 0 && bsearch(row, rows->items, count, sizeof *row, compare);
}

/*
 * If SOURCE's pairs have changed since the table was written, merges three ways: unedited rows
 * follow SOURCE, edited and added rows stay, and pairs that the user removed stay out.
 */
static void follow_source(const struct parsed_edits *parsed, struct kerning_rows *rows)
{
    const struct font *font = parsed->font;
    const struct fact *facts;
    size_t fact_count = record_facts_of(&parsed->record, FACT_PAIR, &facts);
    struct kerning_rows then = {0};
    struct kerning_row row;
    bool has_changed = false;
    for (size_t i = 0; i < fact_count; i++) {
        if (row_of_fact(&facts[i], &row)) {
            array_push(&then, row);
            has_changed |= font_kerning(font, row.first, row.second) != row.adjust;
        }
    }
    if (fact_count > 0 && (has_changed || then.count != font->distinct_pair_count)) {
        struct kerning_rows merged = {.failed = then.failed || rows->failed};
        array_sort(&then, compare_values);
        array_sort(rows, compare_lines);
        for (size_t i = 0; i < rows->count; i++)
            if (!has_row(&then, then.count, &rows->items[i], compare_values))
                array_push(&merged, rows->items[i]);
        size_t edited_count = merged.count;
        for (uint32_t i = 0; i < font->distinct_pair_count; i++) {
            const struct kerning_pair *pair = &font->pairs[font->pair_order[i]];
            row = (struct kerning_row){pair->first, pair->second, pair->adjust};
            bool was_removed = has_row(&then, then.count, &row, compare_codes) &&
                               !has_row(rows, rows->count, &row, compare_codes);
            if (!was_removed && !has_row(&merged, edited_count, &row, compare_codes))
                array_push(&merged, row);
        }
        array_free(rows);
        *rows = merged;
    }
    array_free(&then);
}

static void read_rows(struct parsed_edits *parsed, struct edit_table *file)
{
    struct kerning_columns columns = {.first = table_column(&file->table, "first"),
                                      .second = table_column(&file->table, "second"),
                                      .adjust = table_column(&file->table, "adjust"),
                                      .pair = table_column(&file->table, "pair")};
    if (columns.first < 0 || columns.second < 0 || columns.adjust < 0) {
        log_error(parsed->log, file->place, "it needs the columns %s", file->example);
        return;
    }
    struct kerning_rows rows = {0};
    for (struct kerning_row row; edit_table_next(parsed, file);)
        if (read_row(parsed, file, &columns, &row))
            array_push(&rows, row);
    follow_source(parsed, &rows);
    if (rows.failed || !add_pairs(parsed, rows.items, rows.count))
        parsed->pairs.failed = true;
    array_free(&rows);
}

void read_kerning_table(struct parsed_edits *parsed)
{
    static const char *const known[] = {"first", "second", "adjust", "pair", NULL};
    struct edit_table file = {.name = "kerning.tsv",
                              .columns = known,
                              .example = "first, second and adjust",
                              .most_rows = LIMIT_KERNING_PAIRS};
    if (edit_table_open(parsed, &file))
        read_rows(parsed, &file);
    table_close(&file.table);
}
