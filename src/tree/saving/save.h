/*
 * Turns a file that was saved in a font's folder of the mount into a change to EDITS.
 *
 * The mount shows the rebuilt font, while EDITS is read against the original. So the saved file is
 * compared with what was shown, to learn what the user has changed. That change is restated as
 * files of EDITS, in an overlay in memory. They are written only if the font builds with them.
 */
#pragma once

#include "edits/plan.h"
#include "edits/recording.h"
#include "tree/origin.h"
#include "tree/saving/store.h"

struct save_order {
    struct node *font;
    const char *folder; /* a string literal, as in an overlay */
    const char *name;
    const struct buffer *bytes; /* NULL to take the file's edit back */
    bool keeps_replaced;        /* it overwrites a change that its program has not seen */
};

/*
 * The caller holds the desk's lock. If it fails, EDITS means what it did before; the bytes are kept
 * there under a hidden name, and the font's error.txt has the cause.
 */
bool save_run(const struct save_order *order, struct error *error);

/* The rest is for the files that each understand one kind of save. */

/* A set of edits, parsed and planned for one font. The struct must not move in memory. */
struct reading {
    struct font_job job;
    struct edit_log log;
    struct parsed_edits parsed;
    struct plan plan;
};

struct save {
    const struct save_order *order;
    struct error *error;
    struct open_document original;
    struct open_document shown;
    int rows_added;
    struct store store;
    struct font_job job; /* of the original, with the overlay */
    struct overlay overlay;
    struct recording recording;
    struct reading before; /* EDITS as it is */
    struct reading saved;  /* the saved file alone, against what is shown; its plan is not made */
};

/* Reads EDITS with the overlay and the record as they are so far. */
void save_read(struct save *save, struct reading *reading);
void reading_free(struct reading *reading);

/*
 * Gives the glyph at `code` with the reading's edits applied, on the original's line, or false if
 * there is none. `picture`, which may be NULL, gets the place in EDITS of its picture.
 */
bool reading_find(const struct reading *reading, uint32_t code, struct glyph_change *glyph,
                  struct place *picture);

/* Removes a file of EDITS that the save takes the place of, but keeps a hidden copy. */
void save_set_aside(struct save *save, const char *folder, const char *name);

/* SOURCE's glyph of that code, or NULL. */
const struct glyph *save_source_glyph(const struct save *save, uint32_t code);

/* Each fills the overlay and the record, or leaves the overlay empty if nothing changes. */
void save_picture(struct save *save);
void save_sheet(struct save *save);
void save_metrics(struct save *save);
void save_kerning_table(struct save *save);
void save_font_text(struct save *save);
void take_back_pictures(struct save *save);
void take_back_metrics(struct save *save);
