/* Accents: lifted from a font's own accented letters where it has any, and else drawn to fit. */
#pragma once

#include "draft/letter.h"

enum mark_kind {
    MARK_ACUTE,
    MARK_GRAVE,
    MARK_CIRCUMFLEX,
    MARK_CARON,
    MARK_BREVE,
    MARK_TILDE,
    MARK_MACRON,
    MARK_DOT,
    MARK_DIAERESIS,
    MARK_RING,
    MARK_DOUBLE_ACUTE,
    MARK_HOOK,
    MARK_CEDILLA,
    MARK_OGONEK,
    MARK_DOT_BELOW,
    MARK_COMMA_BELOW,
    MARK_COUNT
};

struct mark {
    struct shape shape;
    int gap;        /* the rows between it and the letter */
    double offset;  /* of its middle, to the right of the letter's */
    uint32_t donor; /* the character that it comes from; 0 if it is drawn */
    bool lies_flat; /* it can still be read in a single row */
};

/* Each mark is made when it is first asked for. It starts zeroed, but for the first two fields. */
struct mark_cache {
    const struct font_measurements *measures;
    struct pool *pool;
    struct mark marks[MARK_COUNT][CASE_COUNT];
};

/* MARK_COUNT if the combining character is none of these. */
enum mark_kind mark_kind_of(uint32_t combining);
bool mark_is_below(enum mark_kind kind);

struct mark mark_get(struct mark_cache *cache, enum mark_kind kind, enum letter_case letter_case);

/* The top row of the E in the font's É, or of a like capital; INT_MIN if the font has none. */
int mark_find_shoulder(const struct mark_cache *cache);

/* The middle of the part of a letter that a mark is centred on, as seen from the mark's row. */
double mark_anchor(const struct font_measurements *measures, struct shape body, struct shape mark,
                   bool is_below);

/* An i or a j without its dot. */
struct shape mark_strip_dot(const struct font_measurements *measures, struct shape letter);

/* For marks.c. */
struct mark mark_draw(const struct font_measurements *measures, struct pool *pool,
                      enum mark_kind kind);
double mark_weight(const struct font_measurements *measures);

/*
 * Finishes a drawn mark. A crisp font gets hard edges. Where the game chooses the palette, the
 * shades of smooth edges may be dim, so the mark gets a solid core.
 */
struct shape mark_finish(const struct font_measurements *measures, struct shape strokes);

/*
 * These return the mark, placed above or below the letter, which may be squeezed to make room. If
 * there is still none, they return an empty shape and set the letter's `lacks_mark`.
 */
struct shape stack_above(struct mark_cache *cache, const struct mark *mark, struct letter *letter);
struct shape stack_below(const struct font_measurements *measures, enum mark_kind kind,
                         const struct mark *mark, struct letter *letter);
