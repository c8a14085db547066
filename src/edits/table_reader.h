/*
 * Cuts a decoded text into `key: value` lines, or into the rows of a table as spreadsheets save
 * them. The text is cut in place, and must outlive what is taken from it.
 */
#pragma once

#include "base/buffer.h"

struct field_reader {
    struct buffer *text;
    size_t at;
    uint32_t line;
    char *key;   /* in lower case */
    char *value; /* NULL if the line has no `:`, `=` or tab */
};

/* Moves on to the next line that is neither empty nor a comment. */
bool field_next(struct field_reader *fields);

enum {
    MOST_COLUMNS = 64
};

struct row {
    const char *cells[MOST_COLUMNS]; /* without quotes and outer blanks */
    size_t count;                    /* up to the last that is not empty; may exceed the array */
    uint32_t line;
};

struct cell_table {
    struct row header; /* in lower case */
    struct row row;
    struct buffer header_text;
    char separator;
    char *next;
    uint32_t next_line;
};

/*
 * Finds the header: the first line that has one of the `keys` among its cells, whether tabs,
 * semicolons or commas part them. False if there is none. Close the table in either case.
 */
bool table_open(struct cell_table *table, struct buffer *text, const char *const keys[static 2]);
void table_close(struct cell_table *table);

/* Moves on to the next row of data, which a sort may also have put above the header. */
bool table_next(struct cell_table *table);

/* A column's number, or -1, whose cell is always empty. */
int table_column(const struct cell_table *table, const char *name);
const char *table_cell(const struct cell_table *table, int column);

/* A whole number, also as `+3`, `3.0`, `3.00E+00` or with a true minus sign. */
bool cell_to_number(const char *cell, int *number);
