/* What the files in a font's folder say, before it is compared with the font. */
#pragma once

#include "base/array.h"
#include "base/strings.h"
#include "base/unicode.h"
#include "edits/apply.h"
#include "edits/colour_conversion.h"
#include "edits/files.h"
#include "edits/record.h"
#include "formats/rebuild/rebuild.h"
#include "views/keys.h"

#define LIMIT_EDITED_PIXELS (32 * MIB) /* in all the changed pictures of one font */
#define LIMIT_METRIC 32767

/* The glyph that a file or a row is about. */
struct glyph_id {
    uint32_t code;
    const struct glyph *old; /* NULL if the font has none of that code */
};

/* A file in glyphs/, or a cell of a sheet, that is not the font's own picture. */
struct picture_edit {
    struct glyph_id id;
    struct place place;
    struct saved_picture saved;
    struct look look; /* the tint and palette that the user saw it in */
    bool is_cell;
    int left; /* of a cell's picture */
    int top;
    uint64_t digest; /* of a cell */
};

/* A file in metrics/, or a row of metrics.tsv. */
struct metrics_edit {
    struct glyph_id id;
    struct place place;
    bool gives[METRIC_COUNT];
    int values[METRIC_COUNT];
    const struct fact *fact; /* what the record has for this file or row, or NULL */
};

/* A line of font.txt that cannot be set, and differs from the font's. */
struct description {
    struct place place;
    const char *key;
    const char *value;
};

struct parsed_edits {
    const struct font_job *job;
    const struct font *font;
    struct edit_log *log;
    struct edit_folder folder;
    struct record record;
    struct arena texts;  /* that places and descriptions point to */
    struct buffer bytes; /* of the file at hand */
    struct error pixel_error;
    struct glyph_reader pixels;
    struct edit_colours colours;

    ARRAY(struct picture_edit) pictures; /* by glyph */
    ARRAY(struct metrics_edit) metrics;
    ARRAY(struct description) descriptions;
    struct description moved; /* the first metrics file that alters where a glyph is stored */

    bool replaces_pairs;
    struct kerning_pairs pairs;      /* sorted */
    struct kerning_pairs lost_pairs; /* likewise, of glyphs that are not there */
    bool sets_line_height;
    int line_height;
    struct header_change header[HEADER_FIELD_COUNT];
    const struct charmap *stated_map; /* the one that font.txt names, or else the font's */
    bool forces_map;
    const struct charmap *moved_from; /* the page that the font had, if font.txt names one */
    bool has_picture[UINT8_MAX + 1];  /* whether glyphs/ has a file, changed or not */
    uint64_t kept_pixels;
    bool is_over_limit;
    bool has_guessed_tint;        /* set once the warning about it is logged */
    bool has_proof;               /* preview/drafts.png exists, so `draft` has run here */
    struct characters lost_codes; /* of rows that a deleted draft has left in metrics.tsv */
    struct mappings copies;       /* the pictures that are as in SOURCE, with their characters */
    const char *table_name;       /* the file that `stated_map` was read from, or NULL */
};

/* Each reads one file or folder, logs its faults and goes on.  */
void read_font_text(struct parsed_edits *parsed);
void read_pictures(struct parsed_edits *parsed, const struct edit_folder *glyphs);
void read_sheets(struct parsed_edits *parsed, const struct edit_folder *sheets);
void read_metrics_files(struct parsed_edits *parsed, const struct edit_folder *metrics);
void read_metrics_table(struct parsed_edits *parsed);
void read_kerning_table(struct parsed_edits *parsed);
void check_atlases(struct parsed_edits *parsed, const struct edit_folder *folder);
void check_exports(struct parsed_edits *parsed, const struct edit_folder *folder);
void check_previews(struct parsed_edits *parsed, const struct edit_folder *folder);
void check_charts(struct parsed_edits *parsed, const struct edit_folder *folder);

/* All of the above. Free `parsed` whatever the log says. */
void edits_parse(struct parsed_edits *parsed, const struct font_job *job, struct edit_log *log);
void edits_drop_pictures(struct parsed_edits *parsed);
void edits_free(struct parsed_edits *parsed);

/* Logs the lines of font.txt that fit neither the original nor `edited`, which may be NULL. */
void check_descriptions(struct parsed_edits *parsed, const struct document *edited);

/* The place of the file `name` in `folder`, for messages. It lives as long as `parsed`. */
struct place edits_place(struct parsed_edits *parsed, const struct edit_folder *folder,
                         const char *name);
const char *edits_keep(struct parsed_edits *parsed, const char *text);

/* Adds `edit` to `pictures`, which then owns its image. Logs and fails past the limits. */
bool edits_keep_picture(struct parsed_edits *parsed, struct picture_edit *edit);

/* Whether to skip the file as clutter. Warns of an editor's file that has no PNG beside it. */
bool edits_pass_over(struct parsed_edits *parsed, const struct edit_folder *folder,
                     const char *name);

/*
 * Whether rows for this missing glyph get a warning instead of an error, because they may be left
 * over from a deleted draft or picture.
 */
bool edits_forgive_lost_rows(const struct parsed_edits *parsed, uint32_t code);

/* Loads a text of the font's folder into `bytes`. False if it is not there, or is logged as bad. */
bool edits_load_text(struct parsed_edits *parsed, const char *name);

/* What the record has for a glyph, or NULL. */
const struct fact *edits_fact(const struct parsed_edits *parsed, enum fact_kind kind,
                              struct glyph_id id);

/* Whether SOURCE's `glyph` has changed since `fact` was recorded. False if `fact` is NULL. */
bool edits_source_has_changed(struct parsed_edits *parsed, const struct fact *fact,
                              const struct glyph *glyph);

/* Whether the font has the code, or a picture in EDITS adds it. */
bool edits_have_code(const struct parsed_edits *parsed, uint32_t code);

/* What a code stands for in the encoding that the files were written under. */
uint32_t edits_character_at(const struct parsed_edits *parsed, uint32_t code);

int compare_glyph_ids(const void *first, const void *second);

/* Whether the generated text has this `key: value` line. A NULL value stands for any. */
bool text_has_field(const char *text, const char *key, const char *value);
