/*
 * The record: a hidden text file in a font's folder, which says what glyphfs wrote there and what
 * SOURCE held at the time. By it, a file that nobody has touched is told from an edit, even after
 * the game was patched. It is part of the stored format of EDITS.
 *
 * Each line is one fact: a kind, a name, and `key=value` words that are left out when they are 0.
 *
 *     glyphs 0041 source=5C0F1E2D3A4B6978 shown=0123456789ABCDEF ink=E06C10
 *     metrics.tsv 0041 values=0,1,8,8,9
 *
 * Lines stand alone, so git can merge two records by joining them. Of two for one name, the later
 * counts. Unknown kinds and keys are passed over.
 */
#pragma once

#include "edits/files.h"
#include "edits/untint.h"
#include "views/keys.h"

#define FACT_VALUES METRIC_UNICODE /* room for the metrics before that one */
#define RECORD_NAME ".record.txt"

enum fact_kind {
    FACT_PICTURE, /* a file in glyphs/, named like the glyph. A draft's value is its width. */
    FACT_SHEET,   /* named by its first code. The values are the width and height of a cell. */
    FACT_CELL,    /* one that a recorded sheet lacks was empty. A draft's value is its ink's end. */
    FACT_METRICS, /* a file in metrics/. The values are by enum metric; `shown` is its storage. */
    FACT_ROW,     /* likewise, of metrics.tsv */
    FACT_PAIR,    /* `0041,0056`, with its adjust */
    FACT_FONT_LINE, /* a key of font.txt; `shown` is its value */
    FACT_COLOUR,    /* an index of --palette, with its colour as the tint */
    FACT_KIND_COUNT
};

enum {
    NO_GLYPH_DIGEST = 1 /* no other digest is 0 or 1 */
};

struct fact {
    enum fact_kind kind;
    char name[28];
    uint64_t source; /* the digest of SOURCE's glyph; 0 if its pixels were not looked at */
    uint64_t shown;  /* that of what the file shows while it is no edit */
    uint64_t draft;  /* not 0 if `draft` made it; for a picture or a cell, that of the draft */
    struct tint tint;
    int values[FACT_VALUES];
    uint32_t arrival;
};

/* It starts zeroed. */
struct record {
    ARRAY(struct fact) facts;
    size_t sorted_count; /* only these can be found */
    struct look look;    /* the last one that it names, for pictures that it lacks */
    struct palette palette;
};

/* A folder without a record gives an empty one. The record must not move. Free it in either case.
 */
bool record_load(struct record *record, const struct edit_folder *folder, struct error *error);

/* NULL if there is none. The second takes a file's name, with its extension. */
const struct fact *record_find(const struct record *record, enum fact_kind kind, const char *name);
const struct fact *record_find_file(const struct record *record, enum fact_kind kind,
                                    const char *file_name);

/* All facts of a kind lie side by side, from `*first` on. Returns how many they are. */
size_t record_facts_of(const struct record *record, enum fact_kind kind, const struct fact **first);

/* An empty fact that is named after a glyph, or after `code` if `glyph` is NULL. */
struct fact fact_for(enum fact_kind kind, const struct glyph *glyph, uint32_t code);

/* The fact replaces any of the same kind and name. Finding it takes a record_sort(). */
void record_add(struct record *record, struct fact fact);
void record_sort(struct record *record);

/* Drops the facts of a kind whose names, read as hex, are from `first` to `last`. */
void record_drop(struct record *record, enum fact_kind kind, uint32_t first, uint32_t last);

/* Appends the file. */
void record_write(struct record *record, struct buffer *out);
void record_free(struct record *record);

/* Has git merge the record and the tables of a font's folder line by line, unless it is told. */
bool record_prepare_git(int folder, struct error *error);

/*
 * Of the visible pixels in `box` of a picture, and their places from its corner. A pixel of the
 * colour `ground` counts as clear, unless that is NULL.
 */
uint64_t digest_pixels(const struct image *image, struct box box, const struct rgba *ground);
uint64_t digest_picture(const struct image *image);

/* Of a glyph's metrics and pixels, whatever the palette. It is NO_GLYPH_DIGEST for NULL. */
uint64_t digest_glyph(struct glyph_reader *reader, const struct glyph *glyph);
uint64_t digest_storage(const struct glyph *glyph);
uint64_t digest_text(const char *text);
