/* Goes through a table in a font's folder, and logs what is wrong with its shape. */
#pragma once

#include "edits/parsed_edits.h"
#include "edits/table_reader.h"

/* The first four fields are the caller's. */
struct edit_table {
    const char *name;
    const char *const *columns; /* NULL-terminated; either of the first two marks the header */
    const char *example;        /* the columns that a message suggests */
    uint32_t most_rows;

    struct cell_table table;
    struct place place; /* of the row at hand */
    uint32_t row_count;
};

/* False if the file is missing or its header is bad. Call table_close() in either case. */
bool edit_table_open(struct parsed_edits *parsed, struct edit_table *file);
bool edit_table_next(struct parsed_edits *parsed, struct edit_table *file);
