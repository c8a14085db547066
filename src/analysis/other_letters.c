#include "analysis/other_letters.h"

#include <limits.h>
#include <uninorm.h>

#include "analysis/code_page.h"
#include "model/document.h"
#include "text/likeness.h"

enum {
    SAME_MARK = 16, /* the greatest distance between two drawings of one mark, in percent */
    LEAST_JUDGED_HEIGHT = 5,
    LEAST_REFUTING = 4, /* letters that do not fit, before a whole page is given up */
    LEAST_REDRAWN = 6   /* fewer letters may fit a page by chance */
};

struct judging {
    const struct font *font;
    struct font_bitmasks masks;
    struct resemblances glyphs;
    bool is_claim_likely;
    uint32_t likely[BITMASK_COUNT]; /* what each code stands for by the font's shapes */
};

static uint32_t mark_of(uint32_t character)
{
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    return character != NO_CHARACTER && uc_canonical_decomposition(character, parts) == 2 ? parts[1]
                                                                                          : 0;
}

/* From the glyph's mark to the nearest such mark on the font's other letters; INT_MAX if none. */
static int distance_to_mark(const struct judging *judging, uint32_t code, uint32_t mark)
{
    int nearest = INT_MAX;
    for (uint32_t other = FIRST_HIGH_CODE; mark && other < BITMASK_COUNT; other++)
        if (other != code && mark_of(judging->likely[other]) == mark &&
            resemblances_judge(&judging->glyphs, other, judging->likely[other]) == VERDICT_LIKE)
            nearest = min_int(nearest,
                              mark_distance(&judging->masks.of[code], &judging->masks.of[other]));
    return nearest;
}

/* Both pages have the same letter here, with different marks: ń and ñ. */
static enum claim judge_mark(const struct judging *judging, uint32_t code, uint32_t claimed)
{
    int to_claimed = distance_to_mark(judging, code, mark_of(claimed));
    int to_likely = distance_to_mark(judging, code, mark_of(judging->likely[code]));
    if (to_claimed <= SAME_MARK && to_claimed < to_likely)
        return CLAIM_HOLDS;
    return to_likely <= SAME_MARK / 2 && to_likely < to_claimed ? CLAIM_FALSE : CLAIM_DOUBTFUL;
}

static bool fits_another_page(const struct judging *judging, uint32_t code)
{
    for (const char *const *name = usual_codepages; *name; name++) {
        const struct charmap *page = charmap_named(*name, &(struct error){0});
        uint32_t character = page ? charmap_character(page, code) : NO_CHARACTER;
        if (unicode_is_letter_or_digit(character) &&
            resemblances_judge(&judging->glyphs, code, character) == VERDICT_LIKE)
            return true;
    }
    return false;
}

/* Artists draw з and у in their own ways, but ś always holds an s. */
static bool has_known_base(const struct judging *judging, uint32_t character)
{
    return unicode_is_letter_or_digit(character) && likeness_of(character).mark != MARK_NONE &&
           resemblances_can_judge(&judging->glyphs, character);
}

static enum claim judge(const struct judging *judging, uint32_t code, bool is_redrawn)
{
    uint32_t claimed = font_character_at(judging->font, code);
    uint32_t likely = judging->likely[code];
    if (claimed == NO_CHARACTER || !judging->glyphs.is_evidence[code])
        return CLAIM_HOLDS;
    enum verdict as_claimed = resemblances_judge(&judging->glyphs, code, claimed);
    enum verdict as_likely = resemblances_judge(&judging->glyphs, code, likely);
    bool has_base = has_known_base(judging, claimed);
    bool is_unlike = as_claimed == VERDICT_UNLIKE;
    if (claimed == likely)
        return has_base && is_unlike &&
                       (judging->font->encoding_basis == BASIS_FORMAT ||
                        fits_another_page(judging, code))
                   ? CLAIM_FALSE
                   : CLAIM_HOLDS;
    if (as_claimed == VERDICT_LIKE)
        return as_likely == VERDICT_LIKE ? judge_mark(judging, code, claimed) : CLAIM_HOLDS;
    bool is_false = has_base ? is_unlike || as_likely != VERDICT_UNLIKE
                             : as_likely == VERDICT_LIKE || (is_unlike && !is_redrawn);
    return is_false ? CLAIM_FALSE : CLAIM_DOUBTFUL;
}

/* Whether someone has drawn letters of the claimed page into the font. */
static bool shows_redrawing(const struct judging *judging)
{
    unsigned count = 0;
    for (uint32_t code = 0; code < BITMASK_COUNT; code++) {
        uint32_t claimed = font_character_at(judging->font, code);
        if (claimed == judging->likely[code] || font_has_edited_picture(judging->font, code) ||
            resemblances_judge(&judging->glyphs, code, claimed) != VERDICT_LIKE ||
            resemblances_judge(&judging->glyphs, code, judging->likely[code]) == VERDICT_LIKE)
            continue;
        /* An exact copy of a look-alike is no chance. */
        count += judging->glyphs.of[code].is_ascii_copy ? LEAST_REDRAWN : 1;
    }
    return count >= LEAST_REDRAWN || judging->is_claim_likely;
}

static bool find_likely(struct judging *judging, struct claims *claims, struct error *error)
{
    const struct font *font = judging->font;
    struct page_guess guess = {.page = font->charmap};
    if (font->encoding_basis != BASIS_SHAPES && font->encoding_basis != BASIS_FORMAT &&
        !guess_page(&guess, &judging->masks, font->charmap, error))
        return false;
    bool is_inferred = font->encoding_basis == BASIS_SHAPES;
    struct mapping_list leftovers = {guess.leftovers, guess.leftover_count};
    for (uint32_t code = 0; code < BITMASK_COUNT; code++) {
        const struct mapping *old =
            mapping_list_find(is_inferred ? font->leftovers : leftovers, code);
        judging->likely[code] = old ? old->character : charmap_character(guess.page, code);
        if (code < FIRST_HIGH_CODE && guess.page != font->charmap)
            judging->likely[code] = code;
    }
    judging->is_claim_likely =
        guess.is_confirmed && (guess.page == font->charmap || guess.older_page == font->charmap);
    claims->likely_page = guess.page != font->charmap ? guess.page : guess.older_page;
    return true;
}

/* Whether the glyph may be an icon, such as an arrow. Below 80, it is too large for its sign. */
static bool may_be_icon(const struct judging *judging, uint32_t code)
{
    const struct bitmask *mask = &judging->masks.of[code];
    const struct bitmask *capital = &judging->masks.of['H'];
    if (code >= FIRST_HIGH_CODE)
        return !unicode_is_letter_or_digit(judging->likely[code]) ||
               resemblances_judge(&judging->glyphs, code, judging->likely[code]) != VERDICT_LIKE;
    if (code == 0 || capital->height < LEAST_JUDGED_HEIGHT)
        return false;
    if (strchr("^_`~=\"'-.,", (int)code))
        return 4 * mask->height > 3 * capital->height;
    return strchr("|!:;()[]{}", (int)code) && mask->width >= capital->width;
}

/*
 * Whether fans have put other letters at the codes from 80 on, in an order of their own. Most of
 * the page's accented letters then do not hold their base letter.
 */
static bool is_page_refuted(const struct judging *judging)
{
    enum encoding_basis basis = judging->font->encoding_basis;
    if (basis != BASIS_FORMAT && (basis != BASIS_FILE || judging->is_claim_likely))
        return false;
    unsigned counts[VERDICT_UNLIKE + 1] = {0};
    for (uint32_t code = FIRST_HIGH_CODE; code < BITMASK_COUNT; code++) {
        uint32_t claimed = font_character_at(judging->font, code);
        if (has_known_base(judging, claimed) && !font_has_edited_picture(judging->font, code))
            counts[resemblances_judge(&judging->glyphs, code, claimed)]++;
    }
    return counts[VERDICT_UNLIKE] >= LEAST_REFUTING &&
           counts[VERDICT_UNLIKE] > counts[VERDICT_LIKE];
}

/*
 * Judges a code when is_page_refuted(). A match may be chance, so it is doubtful at best, and false
 * if the accent is missing: Cyrillic а must not pass for à.
 */
static enum claim judge_refuted(const struct judging *judging, uint32_t code)
{
    uint32_t claimed = font_character_at(judging->font, code);
    if (!unicode_is_letter_or_digit(claimed) || !resemblances_can_judge(&judging->glyphs, claimed))
        return CLAIM_DOUBTFUL;
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    bool is_bare = likeness_of(claimed).mark == MARK_ABOVE &&
                   uc_canonical_decomposition(claimed, parts) == 2 && parts[0] < FIRST_HIGH_CODE &&
                   judging->masks.of[parts[0]].top - judging->masks.of[code].top <=
                       judging->masks.of[parts[0]].height / 6;
    return resemblances_judge(&judging->glyphs, code, claimed) == VERDICT_LIKE && !is_bare
               ? CLAIM_DOUBTFUL
               : CLAIM_FALSE;
}

/*
 * Whether the page is a guess, and this glyph does not look like its letter. If other glyphs have
 * confirmed the page, only accented letters are held to that.
 */
static bool is_unproven(const struct judging *judging, uint32_t code)
{
    const struct font *font = judging->font;
    uint32_t claimed = font_character_at(font, code);
    if (font->encoding_basis != BASIS_FORMAT &&
        (font->encoding_basis != BASIS_SHAPES || !has_known_base(judging, claimed)))
        return false;
    return resemblances_judge(&judging->glyphs, code, claimed) != VERDICT_LIKE;
}

static void judge_all(const struct judging *judging, struct claims *claims)
{
    bool is_refuted = is_page_refuted(judging);
    claims->is_redrawn = !is_refuted && shows_redrawing(judging);
    for (uint32_t code = 0; code < BITMASK_COUNT; code++) {
        claims->may_be_icon[code] = may_be_icon(judging, code);
        if (font_has_edited_picture(judging->font, code))
            continue;
        bool is_open = code >= FIRST_HIGH_CODE && judging->masks.of[code].width > 0 &&
                       !mapping_list_find(judging->font->overrides, code);
        claims->at[code] = is_refuted && is_open ? judge_refuted(judging, code)
                                                 : judge(judging, code, claims->is_redrawn);
        claims->is_unproven[code] = is_open && is_unproven(judging, code);
    }
}

bool claims_judge(struct claims *claims, const struct document *document, struct error *error)
{
    const struct font *font = &document->font;
    *claims = (struct claims){0};
    if (!font->codepage || !font->charmap || !font_bitmasks_can_be_read(font))
        return true;
    struct judging *judging = allocate(1, sizeof *judging, error);
    if (!judging)
        return false;
    struct error cause = {0};
    judging->font = font;
    if (font_bitmasks_read(&judging->masks, document, &cause) &&
        find_likely(judging, claims, &cause)) {
        resemblances_find(&judging->glyphs, &judging->masks, 0);
        judge_all(judging, claims);
    }
    font_bitmasks_free(&judging->masks);
    free(judging);
    return cause.kind != ERROR_SYSTEM || fail_with(error, &cause);
}
