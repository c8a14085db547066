#include "translations/columns.h"

#include <stdio.h>
#include <strings.h>
#include <unicase.h>
#include <unistr.h>

#include "base/escape.h"
#include "translations/text_job.h"

enum {
    ROWS_ABOVE_HEADER = 8, /* titles and notes */
    SAMPLED_LETTERS = 2000,
    SAMPLED_KEYS = 10000,
    LONGEST_NAME = 200,
    LONGEST_LIST = 240
};

static bool has_choice(const struct text_job *job)
{
    return job->texts->column_count > 0 && !job->columns.reads_all;
}

static bool are_same_name(const char *name, const uint8_t *text, size_t size)
{
    int order = 1;
    return size <= LONGEST_NAME &&
           u8_casecmp((const uint8_t *)name, strlen(name), text, size, NULL, NULL, &order) == 0 &&
           order == 0;
}

static bool note_match(struct text_job *job, const uint8_t *text, size_t size)
{
    for (; size > 0 && *text == ' '; size--)
        text++;
    while (size > 0 && text[size - 1] == ' ')
        size--;
    uint64_t matches = 0;
    for (size_t i = 0; size > 0 && i < job->texts->column_count; i++)
        matches |= (uint64_t)are_same_name(job->texts->columns[i], text, size) << i;
    job->texts->matched_columns |= matches;
    job->columns.has_match |= matches != 0;
    return matches != 0;
}

static void take_name(struct text_job *job, struct column *column)
{
    const char *name = buffer_string(&job->value);
    size_t size = escaped_prefix_size(name, min_u64(job->value.size, sizeof column->name - 1));
    *column = (struct column){0};
    memcpy(column->name, name, size);

    struct buffer *list = &job->texts->other_names;
    char item[sizeof column->name + 4];
    snprintf(item, sizeof item, " '%s'", column->name);
    if (size == 0 || list->size > LONGEST_LIST || strstr(buffer_string(list), item))
        return;
    buffer_append_string(list, item);
    buffer_append_string(list, list->size > LONGEST_LIST ? " ..." : "");
}

static void sample(struct column *column, const struct buffer *value)
{
    column->value_count += value->size > 0;
    for (size_t at = 0; at < value->size && column->letter_count < SAMPLED_LETTERS;) {
        ucs4_t character;
        at += (size_t)u8_mbtouc(&character, value->bytes + at, value->size - at);
        const uc_script_t *script = uc_is_alpha(character) ? uc_script(character) : NULL;
        column->letter_count += script != NULL;
        if (!script || script == uc_script('a'))
            continue;
        column->foreign_count++;
        if (script == uc_script(U'あ') || script == uc_script(U'ア')) {
            column->kana_count++;
            script = uc_script(U'字');
        }
        column->script = column->lead == 0 ? script : column->script;
        column->lead = script == column->script ? column->lead + 1 : column->lead - 1;
    }
}

/* Markup and names put some Latin letters into any column. */
static const char *script_of(const struct column *column)
{
    if (column->foreign_count * 5 <= column->letter_count)
        return "Latin";
    return column->kana_count * 5 > column->foreign_count ? "Japanese" : column->script->name;
}

static bool is_chosen_cell(struct text_job *job, size_t row, size_t column)
{
    struct columns *columns = &job->columns;
    uint8_t *byte = column < MOST_COLUMNS_IN_TABLE ? &columns->table.is_chosen[column / 8] : NULL;
    uint8_t bit = (uint8_t)(1U << column % 8);
    bool may_be_header = columns->table.header_row
                             ? row == columns->table.header_row
                             : row - columns->table.first_row <= ROWS_ABOVE_HEADER;
    /* A number in a cell is more likely a row's id than a column's name. */
    const char *cell = buffer_string(&job->value);
    if (byte && may_be_header && cell[strspn(cell, "0123456789")] &&
        note_match(job, job->value.bytes, job->value.size)) {
        *byte |= bit;
        columns->table.header_row = row;
        columns->table.has_match = true;
        return false;
    }
    char number[24];
    int size = snprintf(number, sizeof number, "%zu", column + 1);
    bool is_numbered = false;
    for (size_t i = 0; i < job->texts->column_count && !is_numbered; i++)
        is_numbered = strcmp(job->texts->columns[i], number) == 0 &&
                      note_match(job, (const uint8_t *)number, (size_t)size);
    columns->table.has_match |= is_numbered;
    return is_numbered || (byte && *byte & bit);
}

/* In a table of one column, a first cell "Key" is text like any other. */
static void end_first_row(struct text_job *job)
{
    struct columns *columns = &job->columns;
    if (!columns->table.has_keys || columns->table.has_columns || job->texts->column_count > 0)
        return;
    columns->table.has_keys = false;
    const char *cell = columns->described[0].name;
    text_add_bytes(job, cell, strlen(cell), columns->table.first_row);
}

bool table_add_cell(struct text_job *job, size_t row, size_t column, size_t line)
{
    struct columns *columns = &job->columns;
    columns->exist = true;
    if (row == columns->table.first_row)
        columns->table.has_columns = true;
    else
        end_first_row(job);
    if (job->value.size == 0)
        return true;
    if (!columns->table.first_row)
        columns->table.first_row = row;
    bool is_first_row = row == columns->table.first_row;
    if (is_first_row && column == 0)
        columns->table.has_keys = is_one_of(buffer_string(&job->value), " id key keys ");
    bool is_key = columns->table.has_keys && column == 0;

    if (column < DESCRIBED_COLUMNS && is_first_row)
        take_name(job, &columns->described[column]);
    else if (column < DESCRIBED_COLUMNS && !is_key)
        sample(&columns->described[column], &job->value);

    bool is_wanted = has_choice(job) ? is_chosen_cell(job, row, column) : !is_key;
    if (!is_wanted || (is_first_row && columns->table.has_keys))
        job->value.size = 0;
    return text_add(job, line);
}

void table_end(struct text_job *job)
{
    struct columns *columns = &job->columns;
    end_first_row(job);
    columns->unmatched_sheets += columns->table.first_row && !columns->table.has_match;
    memset(&columns->table, 0, sizeof columns->table);
}

struct key key_of_root(struct text_job *job)
{
    job->columns.exist = true;
    return (struct key){.is_chosen = !has_choice(job)};
}

static struct column *describe_key(struct text_job *job)
{
    struct columns *columns = &job->columns;
    if (++columns->key_count > SAMPLED_KEYS)
        return NULL;
    for (size_t i = 0; i < columns->described_count; i++)
        if (strcmp(columns->described[i].name, buffer_string(&job->value)) == 0)
            return &columns->described[i];
    if (columns->described_count == DESCRIBED_COLUMNS)
        return NULL;
    take_name(job, &columns->described[columns->described_count]);
    return &columns->described[columns->described_count++];
}

struct key key_enter(struct text_job *job, struct key above)
{
    bool matches = has_choice(job) && note_match(job, job->value.bytes, job->value.size);
    struct key key = {.is_chosen = above.is_chosen || matches, .column = describe_key(job)};
    job->value.size = 0;
    return key;
}

bool key_add_value(struct text_job *job, struct key key, size_t line)
{
    if (key.column)
        sample(key.column, &job->value);
    if (!key.is_chosen)
        job->value.size = 0;
    return text_add(job, line);
}

static void append_column(struct buffer *out, const struct columns *columns,
                          const struct column *column)
{
    if (*column->name)
        buffer_printf(out, "'%s' is %s", column->name, script_of(column));
    else
        buffer_printf(out, "%td is %s", column - columns->described + 1, script_of(column));
}

static void note_scripts(struct text_job *job)
{
    const struct columns *columns = &job->columns;
    const struct column *first = NULL;
    /* A key that is used once names a message, and no column, unless all keys are languages. */
    unsigned least_values = columns->key_count > 0 ? 2 : 1;
    for (const struct column *at = columns->described; at < columns->described + DESCRIBED_COLUMNS;
         at++) {
        bool is_language = strlen(at->name) == 2 && strcasecmp(at->name, "id") != 0;
        if (at->letter_count == 0 || (at->value_count < least_values && !is_language))
            continue;
        first = first ? first : at;
        if (strcmp(script_of(first), script_of(at)) == 0)
            continue;
        struct buffer both = {0};
        append_column(&both, columns, first);
        buffer_append_string(&both, ", ");
        append_column(&both, columns, at);
        text_notice(job, "all columns count, though they differ in script (%s); --column picks one",
                    buffer_string(&both));
        buffer_free(&both);
        return;
    }
}

bool columns_finish(struct text_job *job)
{
    struct columns *columns = &job->columns;
    if (!columns->exist)
        return false;
    if (!has_choice(job)) {
        note_scripts(job);
    } else if (!columns->has_match) {
        text_notice(job, "it has no column that --column names, so all of it counts");
        columns->reads_all = true;
    } else if (columns->unmatched_sheets > 0) {
        text_notice(job, "%zu of its sheets lack the column, and are left out",
                    columns->unmatched_sheets);
    }
    return columns->reads_all;
}

void columns_check_names(struct translations *texts)
{
    for (size_t i = 0; i < texts->column_count; i++) {
        if (texts->matched_columns >> i & 1)
            continue;
        add_warning(&texts->errors, "no text has a column or key '%.100s'; %s%s", texts->columns[i],
                    texts->other_names.size ? "there are" : "only tables, JSON and YAML have any",
                    buffer_string(&texts->other_names));
        /* What was said of single files only repeats this. */
        messages_free(&texts->notices);
    }
}
