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

/* Written beside the record if missing, so that git merges these files by joining lines. */
#define GIT_RULES_NAME ".gitattributes"
#define GIT_RULES RECORD_NAME " merge=union\nmetrics.tsv merge=union\nkerning.tsv merge=union\n"

enum fact_kind {
    FACT_PICTURE, /* a file in glyphs/, named like the glyph; see enum picture_value */
    FACT_SHEET, /* named by its first code: a cell's width and height, and the rows added on top */
    FACT_CELL,  /* like FACT_PICTURE; in a recorded sheet, a cell without a fact was empty */
    FACT_METRICS,   /* a file in metrics/. The values are by enum metric; `shown` is its storage. */
    FACT_ROW,       /* likewise, of metrics.tsv */
    FACT_PAIR,      /* `0041,0056`, with its adjust */
    FACT_FONT_LINE, /* a key of font.txt; `shown` is its value */
    FACT_COLOUR,    /* an index of --palette, with its colour as the tint */
    FACT_KIND_COUNT
};

/* The values of a picture or a cell. */
enum picture_value {
    PICTURE_WIDTH, /* for a drafted cell, where its ink ends */
    PICTURE_HEIGHT,
    /*
     * A mount shows the rebuilt glyph, which may have blank columns in place of `left`. A picture
     * that was painted there is placed by these three corrections, to left, top and advance. They
     * hold for a file only while it has that width and height.
     */
    PICTURE_SHIFTS
};

enum {
    NO_GLYPH_DIGEST = 1 /* no other digest is 0 or 1 */
};

struct fact {
    enum fact_kind kind;
    char name[28];
    uint64_t source; /* the digest of SOURCE's glyph; 0 if its pixels were not looked at */
    uint64_t shown;  /* the digest of the file's content as long as it is unedited */
    uint64_t draft;  /* not 0 if `draft` made it; for a picture or a cell, the draft's digest */
    bool is_retired; /* the row's values were an edit, but a save in a mount has replaced them */
    struct tint tint;
    int values[FACT_VALUES];
    uint32_t arrival;
};

/* It starts zeroed. */
struct record {
    ARRAY(struct fact) facts;
    size_t sorted_count; /* only these can be found */
    struct look look;    /* the last look recorded; assumed for unrecorded pictures */
    struct palette palette;
};

static inline bool fact_has_shifts(const struct fact *fact)
{
    const int *shifts = fact ? fact->values + PICTURE_SHIFTS : NULL;
    return shifts && (shifts[METRIC_LEFT] || shifts[METRIC_TOP] || shifts[METRIC_ADVANCE]);
}

/*
 * Loads the folder's record, which is empty if there is no file. The struct points into itself, so
 * do not move it. Free it whatever the outcome.
 */
bool record_load(struct record *record, const struct edit_folder *folder, struct error *error);

/* NULL if there is no such fact. record_find_file() drops the extension from the name first. */
const struct fact *record_find(const struct record *record, enum fact_kind kind, const char *name);
const struct fact *record_find_file(const struct record *record, enum fact_kind kind,
                                    const char *file_name);

/* Points `*first` at the facts of this kind, which are adjacent, and returns their count. */
size_t record_facts_of(const struct record *record, enum fact_kind kind, const struct fact **first);

/* An empty fact that is named after a glyph, or after `code` if `glyph` is NULL. */
struct fact fact_for(enum fact_kind kind, const struct glyph *glyph, uint32_t code);

/* Adds a fact. After record_sort() it can be found, and replaces any of its kind and name. */
void record_add(struct record *record, struct fact fact);
void record_sort(struct record *record);

/* Drops the facts of a kind whose names, read as hex, are from `first` to `last`. */
void record_drop(struct record *record, enum fact_kind kind, uint32_t first, uint32_t last);

/* Sorts the record, and appends its text to `out`. */
void record_write(struct record *record, struct buffer *out);
void record_free(struct record *record);

/*
 * A digest of the size of `box` and of the pixels in it, wherever it lies in the picture. Pixels of
 * the colour `ground` count as transparent; `ground` may be NULL.
 */
uint64_t digest_pixels(const struct image *image, struct box box, const struct rgba *ground);
uint64_t digest_picture(const struct image *image);

/* Of a glyph's metrics and pixels, whatever the palette. It is NO_GLYPH_DIGEST for NULL. */
uint64_t digest_glyph(struct glyph_reader *reader, const struct glyph *glyph);
uint64_t digest_storage(const struct glyph *glyph);
uint64_t digest_text(const char *text);
