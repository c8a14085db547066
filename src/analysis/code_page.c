#include "analysis/code_page.h"

#include <errno.h>

#include "base/numbers.h"

/* Scores. A match outweighs a mismatch: artists often vary a letter, but seldom match by chance. */
enum {
    FOR_LIKE = 10,
    FOR_UNLIKE = -4,
    CLEAR_LEAD = 25,
    SECOND_LEAD = 15, /* for a second page, which has fewer letters as evidence */
    LEAST_FOR_PAGE = 30,
    LEAST_FOR_SECOND_PAGE = 45,
    RUSSIAN_LETTERS = 32,
    MOST_PAGES = 24
};

struct candidate {
    const struct charmap *page;
    enum verdict verdicts[HIGH_CODE_COUNT];
};

/* The format's page, then the commoner first. */
struct candidates {
    struct candidate list[MOST_PAGES];
    size_t count;
};

static void add_candidate(struct candidates *candidates, const struct charmap *page,
                          const struct resemblances *glyphs)
{
    struct candidate *candidate = &candidates->list[candidates->count++];
    candidate->page = page;
    for (uint32_t code = FIRST_HIGH_CODE; code < BITMASK_COUNT; code++)
        candidate->verdicts[code - FIRST_HIGH_CODE] =
            resemblances_judge(glyphs, code, charmap_character(page, code));
}

/* A page that this system's iconv lacks is not tried. */
static bool add_other_pages(struct candidates *candidates, const struct resemblances *glyphs,
                            struct error *error)
{
    for (const char *const *name = usual_codepages; *name && candidates->count < MOST_PAGES;
         name++) {
        struct error cause = {0};
        const struct charmap *page = charmap_named(*name, &cause);
        if (!page && cause.code != EINVAL)
            return fail_with(error, &cause);
        if (page && page != candidates->list[0].page)
            add_candidate(candidates, page, glyphs);
    }
    return true;
}

static const int points[] = {[VERDICT_LIKE] = FOR_LIKE, [VERDICT_UNLIKE] = FOR_UNLIKE};

/* What a code adds to a page's score. With `first`, only codes that it leaves unexplained count. */
static int gain_at(const struct candidate *candidate, const struct candidate *first, size_t at)
{
    int gain = points[candidate->verdicts[at]];
    if (!first || first->verdicts[at] == VERDICT_UNLIKE)
        return gain;
    if (first->verdicts[at] == VERDICT_LIKE)
        return 0;
    /* A sign that the first page has here may simply not have been drawn over. */
    uint32_t by_first = charmap_character(first->page, FIRST_HIGH_CODE + (uint32_t)at);
    return unicode_is_letter_or_digit(by_first) ? gain : max_int(gain, 0);
}

/* How well a page fits. A second page (`first` is set) is scored by its best run of codes alone. */
static int score(const struct candidate *candidate, const struct candidate *first)
{
    int sum = 0;
    int run = 0;
    int best_run = 0;
    for (size_t i = 0; i < HIGH_CODE_COUNT; i++) {
        int gain = gain_at(candidate, first, i);
        sum += gain;
        run = max_int(run + gain, 0);
        best_run = max_int(best_run, run);
    }
    return first ? best_run : (sum + best_run) / 2;
}

/* The commonest page that none clearly beats, or NULL if none reaches `least`. */
static const struct candidate *find_best(const struct candidates *candidates,
                                         const struct candidate *first, int least)
{
    int scores[MOST_PAGES];
    int highest = 0;
    for (size_t i = 0; i < candidates->count; i++) {
        scores[i] = score(&candidates->list[i], first);
        highest = max_int(highest, scores[i]);
    }
    for (size_t i = 0; highest >= least && i < candidates->count; i++)
        if (scores[i] > 0 && scores[i] + (first ? SECOND_LEAD : CLEAR_LEAD) > highest)
            return &candidates->list[i];
    return NULL;
}

enum side {
    UNDECIDED,
    NEWER,
    OLDER
};

static enum side side_by_shape(enum verdict newer, enum verdict older)
{
    if (newer == VERDICT_LIKE)
        return NEWER;
    if (older == VERDICT_LIKE)
        return OLDER;
    if (newer == older)
        return UNDECIDED;
    return newer == VERDICT_UNLIKE ? OLDER : NEWER;
}

/*
 * The Russian capitals, or small letters, are drawn all together. So if only a few of their codes
 * seem to follow the older page, that is chance: Ф passes for Ô.
 */
static void keep_alphabet_whole(enum side sides[HIGH_CODE_COUNT], const struct candidate *newer,
                                const struct candidate *older, uint32_t first_letter)
{
    size_t places[RUSSIAN_LETTERS];
    unsigned like_newer = 0;
    unsigned like_older = 0;
    for (uint32_t i = 0; i < RUSSIAN_LETTERS; i++) {
        uint32_t code = charmap_code(newer->page, first_letter + i);
        if (code < FIRST_HIGH_CODE || code >= BITMASK_COUNT)
            return;
        places[i] = code - FIRST_HIGH_CODE;
        if (newer->verdicts[places[i]] == VERDICT_LIKE)
            like_newer++;
        else if (older->verdicts[places[i]] == VERDICT_LIKE)
            like_older++;
    }
    for (size_t i = 0; like_newer > 2 * like_older && i < RUSSIAN_LETTERS; i++)
        sides[places[i]] = NEWER;
}

/* Letters are redrawn in runs, so an undecided code follows the nearest decided one. */
static enum side side_by_neighbours(const enum side sides[HIGH_CODE_COUNT], size_t at)
{
    for (size_t step = 1; step < HIGH_CODE_COUNT; step++) {
        if (at >= step && sides[at - step] != UNDECIDED)
            return sides[at - step];
        if (at + step < HIGH_CODE_COUNT && sides[at + step] != UNDECIDED)
            return sides[at + step];
    }
    return NEWER;
}

static void find_leftovers(struct page_guess *guess, const struct candidate *newer,
                           const struct candidate *older, const struct resemblances *glyphs)
{
    enum side sides[HIGH_CODE_COUNT];
    for (size_t i = 0; i < HIGH_CODE_COUNT; i++)
        sides[i] = side_by_shape(newer->verdicts[i], older->verdicts[i]);
    keep_alphabet_whole(sides, newer, older, u'А');
    keep_alphabet_whole(sides, newer, older, u'а');
    guess->page = newer->page;
    guess->older_page = older->page;
    for (size_t i = 0; i < HIGH_CODE_COUNT; i++) {
        enum side side = sides[i];
        uint32_t code = FIRST_HIGH_CODE + (uint32_t)i;
        uint32_t character = charmap_character(older->page, code);
        if (side == UNDECIDED)
            side = side_by_neighbours(sides, i);
        if (glyphs->is_evidence[FIRST_HIGH_CODE + i] && side == OLDER &&
            character != charmap_character(newer->page, code))
            guess->leftovers[guess->leftover_count++] = (struct mapping){code, character};
    }
}

bool guess_page(struct page_guess *guess, const struct font_bitmasks *masks,
                const struct charmap *usual, struct error *error)
{
    *guess = (struct page_guess){.page = usual};
    struct resemblances glyphs;
    resemblances_find(&glyphs, masks, FIRST_HIGH_CODE);
    if (!memchr(glyphs.is_evidence, true, sizeof glyphs.is_evidence))
        return true;
    struct candidates candidates;
    candidates.count = 0;
    add_candidate(&candidates, usual, &glyphs);
    if (!add_other_pages(&candidates, &glyphs, error))
        return false;

    const struct candidate *first = find_best(&candidates, NULL, LEAST_FOR_PAGE);
    if (!first)
        return true;
    guess->page = first->page;
    guess->is_confirmed = true;
    const struct candidate *second = find_best(&candidates, first, LEAST_FOR_SECOND_PAGE);
    /* Hardly any Russian font has all the rest of its page: Ё, Є, Ї and so on. */
    if (!second && first != candidates.list && charmap_code(first->page, u'Я') != NO_CODE)
        second = candidates.list;
    if (!second)
        return true;
    /* A game comes with a common page, and gets a rarer one from its translators. */
    if (second > first)
        find_leftovers(guess, second, first, &glyphs);
    else
        find_leftovers(guess, first, second, &glyphs);
    return true;
}
