/* The drafts for one font: which characters it needs, at which codes, and what became of each. */
#pragma once

#include "analysis/letter_state.h"
#include "base/array.h"
#include "draft/drafter.h"
#include "edits/apply.h"
#include "text/character_set.h"
#include "tree/origin.h"

enum {
    DRAFT_THREADS = 2
};

/* Why a character has no draft. */
enum skip_reason {
    SKIP_NO_CODE,    /* the font's encoding lacks it */
    SKIP_NO_SHAPE,   /* no font at hand has it */
    SKIP_REFUSED,    /* the format cannot take it */
    SKIP_FILE_THERE, /* EDITS has a picture at its code, and that does not show it */
    SKIP_REASON_COUNT
};

/* What the user has asked for, for all fonts alike. Whatever it points to outlives the drafts. */
struct draft_request {
    const struct character_set *text;
    const struct charmap *into; /* may be NULL; ignored for a font that it does not apply to */
    const char *redrawn;        /* see text/ranges.h */
    const char *sample_lines;   /* of the text, for the proof */
    bool wants_sheets;
    struct lender lender;
    struct face_cache *faces[DRAFT_THREADS];
    void (*show_progress)(void *context, size_t done, size_t total);
    void *progress_context;
};

struct batch {
    const struct draft_request *request;
    const struct font_job *job; /* its folder is -1 if EDITS has nothing for the font */
    struct error error;
    struct edited_font edits;     /* what EDITS holds so far */
    struct glyph_reader original; /* of the font in SOURCE */
    struct glyph_reader current;  /* of the font with those edits */
    struct glyph_reader *model;   /* `original` or `current`: what drafts are made from */
    struct letter_check letters;  /* of `current` */
    struct document edited;
    struct document unmoved; /* the original, if an earlier build has put new letters into it */
    struct cache_owner edited_cache;

    const struct charmap *into; /* NULL unless the drafts take the codes of that page */
    bool lends_codes;     /* `into` gives only some codes of a Shift-JIS font to other letters */
    bool names_each_code; /* font.txt cannot record `into`, so each draft's metrics must */
    struct draft *drafts; /* by code, and placed on the line of the model */
    size_t count;
    double lender_scale;
    struct kerning_pairs pairs; /* all of the font's, if drafts change any */
    bool has_new_pairs;
    bool has_missed_sheets; /* a table or a sheet that was there made some drafts single files */
    bool has_proof;         /* saving has found that a new one is due */
    bool has_spacing_marks; /* combining marks that the format cannot set over their letters */

    struct characters skipped[SKIP_REASON_COUNT];
    struct characters unredrawn; /* not redrawn, as no font at hand has them: icons, say */
    size_t kept_count;           /* of the wanted characters, those that have a picture in EDITS */
    struct error refusal;        /* the format's first reason */
    struct error pair_refusal;
    struct messages warnings; /* of what would break the game */
    const char *game_guess;   /* see struct font_rebuild */
};

/*
 * Applies the font's existing edits, ready for drafting. The cause of a failure is in the log of
 * `edits` or in `error`. The batch must not move. Close it whatever the outcome.
 */
bool batch_open(struct batch *batch, const struct font_job *job,
                const struct draft_request *request);
void batch_close(struct batch *batch);

/* Drafts what the font lacks of the text, on up to DRAFT_THREADS threads. */
bool batch_make(struct batch *batch);
bool batch_is_worth_saving(const struct batch *batch);

/* Whether --redraw asks for a new glyph even if the font has one. */
bool request_redraws(const struct draft_request *request, uint32_t character);

/* Whether --into can move the font as a whole: it names no encoding, or a single-byte one. */
bool font_takes_page(const struct font *font);

/* The steps of batch_make(). batch_choose() lists what to draft, and skips what has no code. */
bool batch_choose(struct batch *batch);

/* Finds the kerning, and has the format try the drafts. Those that it refuses are dropped. */
bool batch_dry_run(struct batch *batch);

/*
 * Whether the font can move to this code page: the page has all of the text, the writer takes those
 * codes, and no letter of the page would break the game. If one would, `warnings` says why.
 */
bool batch_try_page(struct batch *batch, const struct charmap *page,
                    const struct character_set *text, struct messages *warnings);

/* The codes up to FF at which the writer refuses a glyph, or warns that it breaks the game. */
void batch_find_refused_codes(struct batch *batch, bool is_refused[static UINT8_MAX + 1]);

void batch_note_skipped(struct batch *batch, enum skip_reason skip_reason, uint32_t character);

/* Takes the draft out, and notes why. */
void batch_drop(struct batch *batch, size_t position, enum skip_reason skip_reason);

bool batch_has_skipped(const struct batch *batch);

/* Whether the font's folder in EDITS has anything of that name. */
bool batch_has_file(const struct batch *batch, const char *name);

/* How far the model's line lies below the original's, as earlier edits may have grown it. */
int batch_model_shift(const struct batch *batch);

/* Whether saving would have to record the new page in font.txt. */
bool batch_changes_page(const struct batch *batch);

/*
 * Saves the drafts in the font's `folder` of EDITS: all or none, as half a batch would never get
 * its kerning. After a failure, `last_name` names the file or folder at fault.
 */
bool batch_save(struct batch *batch, int folder, struct buffer *last_name);

/* Saves `png` as the next proof in preview/, and empties it. `name` gets the file's name. */
bool batch_save_proof(struct batch *batch, int folder, struct buffer *png, struct buffer *name);

/* Whether a picture was saved after the last proof. */
bool batch_has_stale_proof(const struct batch *batch);

/* Sets the batch's `pairs` and `has_new_pairs`. The old pairs of a redrawn code are left out. */
bool kerning_inherit(struct batch *batch);
