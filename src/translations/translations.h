/*
 * Reads a translator's files for the characters that the game will show. A text is a file, a folder
 * or an archive, and its path may reach into archives.
 */
#pragma once

#include "base/arena.h"
#include "base/messages.h"
#include "formats/format.h"
#include "text/character_set.h"

enum {
    MOST_CHOSEN_COLUMNS = 64
};

/* Why some files could not be read. */
struct cause {
    uint64_t hash;
    const char *first_file;
    const char *second_file;
    size_t repeats;
};

/* Set the fields before the blank line, which are all optional, and leave the rest zeroed. */
struct translations {
    const char *encoding;       /* the user's, for files that name none */
    const char *const *columns; /* the names or numbers of those to read; without any, all */
    size_t column_count;
    struct format_options formats;

    struct character_set characters;
    char language[24];          /* the first that a file declares */
    struct buffer sample_lines; /* short ones that bring new letters, each with an LF after it */
    size_t unread_count;
    bool has_unread_operand; /* and not just files inside one */
    ARRAY(struct cause) causes;
    struct messages errors;
    struct messages notices;
    uint64_t matched_columns;  /* a bit for each of `columns` */
    struct buffer other_names; /* of the columns that there are, for when one does not match */
    size_t skipped_count;
    const char *first_skipped;
    struct arena paths;
};

/* `-` is standard input. What goes wrong is added to `errors`. */
void translations_read(struct translations *texts, const char *path);

/* After the last file: adds what can only be said of them all. False if there are errors. */
bool translations_finish(struct translations *texts);
void translations_free(struct translations *texts);

/* Ideographs have regional forms. */
struct language {
    const char *tag;   /* zh-Hans, zh-Hant, ja or ko */
    const char *basis; /* what decided it, to follow "as" */
};

/* Maps a tag such as zh_TW to zh-Hans, zh-Hant, ja or ko. NULL for any other language. */
const char *language_named(const char *tag);

/* The texts' language: `wanted` if it is not NULL, else what they declare, else a guess. */
struct language translations_language(const struct translations *texts, const char *wanted);

/* Adds a notice for each kind of script that a game without text shaping gets wrong. */
void note_shaping(struct translations *texts);
