/* Whether a font can show a character. */
#pragma once

#include "analysis/other_letters.h"
#include "model/glyph_pixels.h"

enum letter_state {
    LETTER_SHOWN,
    LETTER_MISSING, /* no intact glyph that the game would reach */
    LETTER_BLANK,   /* its glyph leaves no mark or, for a space, does not move the pen */
    LETTER_FILLER,  /* its code holds the font's stock picture for unused slots */
    LETTER_OTHER,   /* its code holds what plainly is another letter */
};

/* What is found once for a font. A failure to read the pixels is left in the reader's error. */
struct letter_check {
    struct glyph_reader *reader;
    struct claims claims;
};

void letter_check_open(struct letter_check *check, struct glyph_reader *reader);
enum letter_state letter_check(const struct letter_check *check, uint32_t character);

/* Whether the glyph may be another letter: the page is in doubt, and its shape does not decide. */
bool letter_is_doubtful(const struct letter_check *check, uint32_t character);

/*
 * Whether `draft` may take the character as present. It must be shown; if it is doubtful, the font
 * must also have other letters that were plainly drawn for its stated code page.
 */
bool letter_is_sound(const struct letter_check *check, uint32_t character);

/* Whether `draft` may copy the glyph or build on it: it is sound, and not `is_unproven`. */
bool letter_is_proven(const struct letter_check *check, uint32_t character);

/* As letter_check(), without asking which letter the glyph is, so never LETTER_OTHER. */
enum letter_state font_check_letter(struct glyph_reader *reader, uint32_t character);

/*
 * Some fonts have a character only at its Unicode value, where text in the user's code page cannot
 * reach it. Returns the character's code in that page if so, and otherwise NO_CODE.
 */
uint32_t code_in_named_page(const struct font *font, uint32_t character);

bool glyph_leaves_a_mark(struct glyph_reader *reader, const struct glyph *glyph);

/* "shown", "missing", "blank", "filler" or "other letter". */
const char *letter_state_name(enum letter_state state);
