/* Picks the translation out of a table by its column, or out of JSON and YAML by its key. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <unictype.h>

struct text_job;

enum {
    MOST_COLUMNS_IN_TABLE = 16384, /* as in a spreadsheet; later ones cannot be chosen by name */
    DESCRIBED_COLUMNS = 64
};

/* A sample of one column, to tell its script. */
struct column {
    char name[48];
    unsigned value_count;
    unsigned letter_count;
    unsigned kana_count;
    unsigned foreign_count;    /* of letters that are not Latin */
    const uc_script_t *script; /* of those, by the Boyer-Moore majority vote */
    unsigned lead;
};

/* It starts zeroed. */
struct columns {
    bool exist;
    bool has_match;
    bool reads_all; /* the file has none of the chosen ones, and is being read again */
    size_t unmatched_sheets;
    size_t key_count;
    struct column described[DESCRIBED_COLUMNS];
    size_t described_count;

    struct {
        size_t first_row; /* counted from 1, as all rows are */
        size_t header_row;
        bool has_keys;
        bool has_columns; /* the first row has a second cell */
        bool has_match;
        uint8_t is_chosen[MOST_COLUMNS_IN_TABLE / 8];
    } table;
};

/* Takes the job's value as a cell. Cells come row by row, and columns are counted from 0. */
bool table_add_cell(struct text_job *job, size_t row, size_t column, size_t line);
void table_end(struct text_job *job);

/* What a key means for the values below it. */
struct key {
    bool is_chosen;        /* itself, or a key above it */
    struct column *column; /* may be NULL */
};

struct key key_of_root(struct text_job *job);

/* Takes the job's value as the name of a key. */
struct key key_enter(struct text_job *job, struct key above);

/* Adds the job's value, if the key is chosen. */
bool key_add_value(struct text_job *job, struct key key, size_t line);

/* Says what the user should know of a file's columns. True if it must be read again. */
bool columns_finish(struct text_job *job);

struct translations;

/* After all files: each name that has matched nothing is an error. */
void columns_check_names(struct translations *texts);
