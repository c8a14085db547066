#include "edits/table_reader.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#include "base/numbers.h"
#include "base/strings.h"
#include "text/text_file.h"

enum {
    LONGEST_HEADER = 4096
};

/* How many bytes the blank at `at` has, or 0. Spreadsheets pad with no-break spaces too. */
static size_t blank_size(const char *at)
{
    if (*at == ' ' || *at == '\t')
        return 1;
    return at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

static char *trim(char *text)
{
    while (blank_size(text) > 0)
        text += blank_size(text);
    char *end = text;
    for (char *at = text; *at; at += max_u64(1, blank_size(at)))
        if (blank_size(at) == 0)
            end = at + 1;
    *end = '\0';
    return text;
}

static char *unquote(char *text)
{
    text = trim(text);
    size_t size = strlen(text);
    if (size < 2 || text[0] != '"' || text[size - 1] != '"')
        return text;
    text[size - 1] = '\0';
    return trim(text + 1);
}

static void to_lower_case(char *text)
{
    for (; *text; text++)
        *text = (char)tolower((uint8_t)*text);
}

bool field_next(struct field_reader *fields)
{
    for (char *line; (line = text_file_next_line(fields->text, &fields->at));) {
        fields->line++;
        line = trim(line);
        if (!*line || *line == '#')
            continue;
        char *sign = strpbrk(line, ":=");
        if (!sign)
            sign = strchr(line, '\t');
        if (sign)
            *sign = '\0';
        fields->value = sign ? unquote(sign + 1) : NULL;
        fields->key = unquote(line);
        to_lower_case(fields->key);
        return true;
    }
    return false;
}

/* The quote that ends the cell which starts at `at`, or NULL if that is not a quoted one. */
static char *find_closing_quote(char *at, char separator)
{
    if (*at != '"')
        return NULL;
    for (at++; (at = strchr(at, '"')) && at[1] == '"';)
        at += 2;
    if (!at)
        return NULL;
    char after = at[1 + strspn(at + 1, " ")];
    return after == separator || after == '\n' || after == '\0' ? at : NULL;
}

/* Cuts the cell at `*next`, moves that on, and gives what ended the cell. */
static char cut_cell(char **next, char separator, uint32_t *line, char **cell)
{
    char *start = *next + strspn(*next, " ");
    char *quote = find_closing_quote(start, separator);
    char *end = quote ? quote : start;
    end += strcspn(end, (char[]){separator, '\n', '\0'});
    char ending = *end;
    *next = ending ? end + 1 : end;
    *end = '\0';
    if (quote) {
        char *out = start;
        for (const char *in = start + 1; in < quote; in += *in == '"' ? 2 : 1) {
            *line += *in == '\n';
            *out++ = *in;
        }
        *out = '\0';
    }
    *cell = trim(start);
    return ending;
}

static void cut_row(char **next, char separator, uint32_t *line, struct row *row)
{
    row->line = *line;
    row->count = 0;
    char ending = separator;
    for (size_t column = 0; ending == separator; column++) {
        char *cell;
        ending = cut_cell(next, separator, line, &cell);
        if (column < MOST_COLUMNS)
            row->cells[column] = cell;
        if (*cell)
            row->count = column + 1;
    }
    (*line)++;
}

static bool try_header(struct cell_table *table, const char *line, size_t size, uint32_t number,
                       const char *const keys[static 2])
{
    for (const char *separator = "\t;,"; *separator; separator++) {
        table->header_text.size = 0;
        buffer_append(&table->header_text, line, size);
        if (table->header_text.failed)
            return false;
        char *copy = (char *)buffer_string(&table->header_text);
        to_lower_case(copy);
        table->separator = *separator;
        cut_row(&copy, *separator, &(uint32_t){number}, &table->header);
        if (table_column(table, keys[0]) >= 0 || table_column(table, keys[1]) >= 0)
            return true;
    }
    return false;
}

bool table_open(struct cell_table *table, struct buffer *text, const char *const keys[static 2])
{
    *table = (struct cell_table){.next = (char *)buffer_string(text), .next_line = 1};
    const char *line = table->next;
    for (uint32_t number = 1; *line; number++) {
        size_t size = strcspn(line, "\n");
        if (size > 0 && size < LONGEST_HEADER && try_header(table, line, size, number, keys))
            return true;
        line += size + (line[size] == '\n');
    }
    return false;
}

void table_close(struct cell_table *table)
{
    buffer_free(&table->header_text);
}

static bool is_data(const struct cell_table *table)
{
    const struct row *row = &table->row;
    size_t last = min_u64(table->header.count, MOST_COLUMNS) - 1;
    bool is_title = row->line < table->header.line && row->count == 1;
    bool is_header = strcasecmp(table_cell(table, (int)last), table->header.cells[last]) == 0 &&
                     strcasecmp(table_cell(table, 0), table->header.cells[0]) == 0;
    return row->count > 0 && *row->cells[0] != '#' && !is_title && !is_header;
}

bool table_next(struct cell_table *table)
{
    while (*table->next) {
        cut_row(&table->next, table->separator, &table->next_line, &table->row);
        if (is_data(table))
            return true;
    }
    return false;
}

int table_column(const struct cell_table *table, const char *name)
{
    for (size_t i = 0; i < min_u64(table->header.count, MOST_COLUMNS); i++)
        if (strcmp(table->header.cells[i], name) == 0)
            return (int)i;
    return -1;
}

const char *table_cell(const struct cell_table *table, int column)
{
    return column >= 0 && (size_t)column < table->row.count ? table->row.cells[column] : "";
}

/* Reads the `.20E+01` of 1.20E+01, if the number is whole and no digit was rounded off. */
static void read_scientific(unsigned long long *value, char **end)
{
    const char *decimals = *end + 1;
    size_t count = **end == '.' || **end == ',' ? strspn(decimals, "0123456789") : 0;
    if (count == 0 || strncasecmp(decimals + count, "E+", 2) != 0 || *value > 9)
        return;
    char *after;
    unsigned long exponent = strtoul(decimals + count + 2, &after, 10);
    if (exponent > min_u64(count, 9) || exponent + strspn(decimals + exponent, "0") < count)
        return;
    for (size_t i = 0; i < exponent; i++)
        *value = 10 * *value + (unsigned)(decimals[i] - '0');
    *end = after;
}

bool cell_to_number(const char *cell, int *number)
{
    static const char true_minus[] = "\xE2\x88\x92";
    cell += *cell == '\''; /* a spreadsheet's mark for "leave this alone" */
    bool has_true_minus = starts_with(cell, true_minus);
    bool is_negative = has_true_minus || *cell == '-';
    if (has_true_minus)
        cell += strlen(true_minus);
    else if (*cell == '-' || *cell == '+')
        cell++;
    if (!isdigit((uint8_t)*cell))
        return false;
    char *end;
    unsigned long long value = strtoull(cell, &end, 10);
    read_scientific(&value, &end);
    /* Accept `3.0` and `3,00`, but not `3.000`, which may mean three thousand. */
    size_t zeros = *end == '.' || *end == ',' ? strspn(end + 1, "0") : 0;
    if (zeros > 0 && zeros != 3)
        end += 1 + zeros;
    if (*end || value > INT32_MAX)
        return false;
    *number = is_negative ? -(int)value : (int)value;
    return true;
}
