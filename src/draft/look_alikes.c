#include "draft/built_letters.h"

#include <limits.h>
#include <math.h>
#include <unicase.h>
#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include "draft/marks/marks.h"
#include "draft/pen.h"
#include "draft/resize.h"

/* Any character of a group can stand in for another. */
static const char32_t *const groups[] = {
    U"AАΑ", U"BВΒ", U"CС",  U"EЕΕ", U"HНΗ", U"IІΙ", U"JЈ",  U"KКΚ",  U"MМΜ", U"NΝ",  U"OОΟ", U"PРΡ",
    U"SЅ",  U"TТΤ", U"XХΧ", U"YҮΥ", U"ZΖ",  U"ГΓ",  U"ПΠ",  U"ФΦ",   U"ÐĐ",  U"ËЁ",  U"ÏЇΪ", U"aа",
    U"cс",  U"eе",  U"hһ",  U"iі",  U"jј",  U"oоο", U"pр",  U"sѕ",   U"vν",  U"xх",  U"yу",  U"ëё",
    U"ïї",  U"óό",  U"кκ",  U"µμ",  U"-‐‑", U"—―",  U"'’‘", U"\"”“", U",‚",  U"'ʼ′", U"–−‒", U"·∙",
};

void look_alikes_list(const struct font_measurements *measures, uint32_t character,
                      uint32_t found[static 4])
{
    /* Small capitals are alike wherever capitals are. */
    bool as_capital = measures->has_small_capitals && uc_is_lower(character);
    uint32_t key = as_capital ? uc_toupper(character) : character;
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(groups) && count == 0; i++)
        for (const char32_t *at = groups[i]; *at && u32_strchr(groups[i], key); at++)
            if (*at != key)
                found[count++] = as_capital ? uc_tolower(*at) : *at;
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    if (count == 0 && uc_canonical_decomposition(character, parts) == 1)
        found[count++] = parts[0];
    found[count] = 0;
}

static uint32_t first_alike(uint32_t character)
{
    for (size_t i = 0; i < COUNT_OF(groups); i++)
        if (u32_strchr(groups[i], character))
            return groups[i][0];
    return character;
}

bool may_look_alike(uint32_t a, uint32_t b)
{
    ucs4_t parts[2][UC_DECOMPOSITION_MAX_LENGTH];
    if (uc_canonical_decomposition(a, parts[0]) == 2 &&
        uc_canonical_decomposition(b, parts[1]) == 2)
        return parts[0][1] == parts[1][1] && may_look_alike(parts[0][0], parts[1][0]);
    return first_alike(uc_toupper(first_alike(a))) == first_alike(uc_toupper(first_alike(b)));
}

static bool make_space(const struct font_measurements *measures, struct pool *pool,
                       uint32_t character, struct letter *letter)
{
    double em = 1.4 * proportions_height(&measures->cases[CASE_CAPITAL]);
    bool is_wide = character == 0x2001 || character == 0x2003 || character == 0x3000;
    bool is_space = uc_is_property_white_space(character);
    if (is_space && !is_wide && letter_from_font(&measures->glyphs, pool, ' ', letter))
        return true;
    *letter = (struct letter){.ink = {.pool = pool}, .method = METHOD_BUILT};
    if (is_space)
        letter->advance = clamp_int(lround(is_wide ? em : em / 3), 1, measures->room.width);
    if (is_space && measures->fixed_advance)
        letter->advance = measures->fixed_advance;
    return true;
}

/* Sets the characters in a row. Each begins `gap` pixels after the ink of the one before. */
static bool set_in_row(const struct font_measurements *measures, struct pool *pool,
                       const char32_t *characters, int gap, struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, *characters, letter))
        return false;
    for (struct letter next; *++characters;) {
        if (!letter_from_font(&measures->glyphs, pool, *characters, &next))
            return false;
        int shift = shape_bounds(letter->ink).right + gap - shape_bounds(next.ink).left;
        letter->ink = shape_join(letter->ink, shape_move(next.ink, shift, 0));
        letter->advance = shift + next.advance;
    }
    letter->is_spaced_as_base = false;
    letter_note(letter, METHOD_BUILT);
    return true;
}

static bool make_dash(const struct font_measurements *measures, struct pool *pool, double length,
                      struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, '-', letter))
        return false;
    int old = box_width(shape_bounds(letter->ink));
    int width =
        max_int(old, (int)lround(length * proportions_height(&measures->cases[CASE_CAPITAL])));
    letter->ink = resize_width(letter->ink, width, true);
    letter->advance += width - old;
    letter_note(letter, METHOD_BUILT);
    return true;
}

/* The font's upper quotation mark, so that the two match, down at the comma. */
static bool make_low_quote(const struct font_measurements *measures, struct pool *pool,
                           struct letter *letter)
{
    struct letter comma;
    if (!letter_from_font(&measures->glyphs, pool, ',', &comma) ||
        !first_letter_from_font(&measures->glyphs, pool, U"”\"", letter) ||
        letter->advance > proportions_height(&measures->cases[CASE_CAPITAL]))
        return set_in_row(measures, pool, U",,", 1, letter);
    int down = shape_bounds(comma.ink).bottom - shape_bounds(letter->ink).bottom;
    letter->ink =
        shape_move(letter->ink, -(int)lround(measures->cases[CASE_CAPITAL].slant * down), down);
    letter_note(letter, METHOD_BUILT);
    return true;
}

static bool make_guillemets(const struct font_measurements *measures, struct pool *pool,
                            bool points_left, struct letter *letter)
{
    const struct proportions *small = &measures->cases[CASE_SMALL];
    if (!measures->glyphs.is_crisp || proportions_height(small) > 9)
        return false;
    struct shape ink =
        pen_pattern(pool, small->stem >= 2 ? ".##.## ##.##. .##.##" : ".#.# #.#. .#.#");
    ink = shape_move(points_left ? ink : shape_mirror(ink), 0,
                     (int)((small->top + small->baseline - 3) / 2));
    *letter = letter_space_out(measures, CASE_SMALL, ink);
    return true;
}

static bool turn_over(const struct font_measurements *measures, struct pool *pool, uint32_t upright,
                      struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, upright, letter))
        return false;
    int down = measures->descender - shape_bounds(letter->ink).bottom;
    letter->ink =
        shape_move(shape_flip(shape_mirror(letter->ink)), 0, uc_is_alpha(upright) ? 0 : down);
    letter_note(letter, METHOD_BUILT);
    return true;
}

static bool raise_stop(const struct font_measurements *measures, struct pool *pool,
                       struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, '.', letter) || shape_is_empty(letter->ink))
        return false;
    const struct proportions *capital = &measures->cases[CASE_CAPITAL];
    int up = (int)((proportions_height(capital) - box_height(shape_bounds(letter->ink))) / 2);
    letter->ink = shape_move(letter->ink, (int)lround(capital->slant * up), -up);
    letter->is_spaced_as_base = false;
    letter_note(letter, METHOD_BUILT);
    return true;
}

static bool drop_dot(const struct font_measurements *measures, struct pool *pool, uint32_t dotted,
                     struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, dotted, letter))
        return false;
    letter->ink = mark_strip_dot(measures, letter->ink);
    letter_note(letter, METHOD_SAME_SHAPE);
    return true;
}

bool look_alikes_assemble(const struct font_measurements *measures, struct pool *pool,
                          uint32_t character, struct letter *letter)
{
    int stem = (int)lround(measures->cases[font_case_of(measures, character)].stem);
    if (unicode_is_invisible(character))
        return make_space(measures, pool, character, letter);
    switch (character) {
    case U'ı':
        return drop_dot(measures, pool, 'i', letter);
    case U'ȷ':
        return drop_dot(measures, pool, 'j', letter);
    case U'–':
        return make_dash(measures, pool, 0.75, letter);
    case U'—':
        return make_dash(measures, pool, 1.25, letter);
    case U'…':
        return set_in_row(measures, pool, U"...", max_int(1, stem), letter);
    case U'·':
        return raise_stop(measures, pool, letter);
    case U'„':
        return make_low_quote(measures, pool, letter);
    case U'«':
    case U'»':
        return make_guillemets(measures, pool, character == U'«', letter);
    case U'¿':
        return turn_over(measures, pool, '?', letter);
    case U'¡':
        return turn_over(measures, pool, '!', letter);
    case U'ə':
    case U'ә':
        return !measures->has_small_capitals && turn_over(measures, pool, 'e', letter);
    case U'æ':
        return set_in_row(measures, pool, U"ae", -stem, letter);
    case U'œ':
        return set_in_row(measures, pool, U"oe", -stem, letter);
    case U'Œ':
        return set_in_row(measures, pool, U"OE", -stem, letter);
    default:
        return false;
    }
}

/* A k without its ascender. The top of the stem is kept, for its serif. */
static bool load_short_k(const struct font_measurements *measures, struct pool *pool,
                         struct letter *letter)
{
    if (!letter_from_font(&measures->glyphs, pool, 'k', letter))
        return false;
    int top = (int)floor(measures->cases[CASE_SMALL].top + 0.25);
    letter->ink = shape_rows(letter->ink, top, INT_MAX);
    return true;
}

/* Ж is two of K, back to back on one stem. */
static bool double_k(const struct font_measurements *measures, enum letter_case letter_case,
                     struct letter *letter)
{
    const struct proportions *model = &measures->cases[letter_case];
    struct box box = shape_bounds(letter->ink);
    int stem = (int)lround(model->stem);
    int width = min_int(box_width(box), (letter_widest(measures, false) + stem) / 2);
    if (!measures->glyphs.is_crisp || font_has_serifs(measures) || width < box_width(box) - 1 ||
        width < stem + 2)
        return false;
    struct shape half = resize_width(letter->ink, width, true);
    struct shape whole = shape_join(half, shape_move(shape_mirror(half), stem - width, 0));
    *letter = letter_space_out(measures, letter_case, whole);
    return true;
}

bool look_alikes_turn(const struct font_measurements *measures, struct pool *pool,
                      uint32_t character, struct letter *letter)
{
    static const struct {
        char32_t character, model;
        struct shape (*turn)(struct shape shape);
    } turned[] = {
        {U'Я', 'R', shape_mirror},
        {U'И', 'N', shape_mirror},
        {U'Г', 'L', shape_flip},

    };
    enum letter_case letter_case = font_case_of(measures, character);
    bool as_capital = measures->has_small_capitals && letter_case == CASE_SMALL;
    uint32_t key = as_capital ? uc_toupper(character) : character;
    bool is_upright = measures->cases[CASE_CAPITAL].slant == 0;
    if (key == U'к' || key == U'ĸ') {
        if (font_has_serifs(measures) || !load_short_k(measures, pool, letter))
            return false;
        letter_note(letter, METHOD_BUILT);
        return true;
    }
    if (key == U'ж' && is_upright)
        return load_short_k(measures, pool, letter) && double_k(measures, letter_case, letter);
    if (key == U'Ж' && is_upright)
        return letter_from_font(&measures->glyphs, pool, as_capital ? 'k' : 'K', letter) &&
               double_k(measures, letter_case, letter);
    for (size_t i = 0; i < COUNT_OF(turned) && is_upright; i++) {
        uint32_t model = as_capital ? uc_tolower(turned[i].model) : turned[i].model;
        /* A serif N has thin stems, and И has thick ones. */
        if (turned[i].character != key ||
            (key == U'И' && font_has_serifs(measures) && !measures->glyphs.is_crisp) ||
            !letter_from_font(&measures->glyphs, pool, model, letter))
            continue;
        struct shape unturned = letter->ink;
        letter->ink = turned[i].turn(unturned);
        /* Some fonts give N the shape of n, and some give R a swash. */
        double height = proportions_height(&measures->cases[letter_case]);
        if (dice_coefficient(unturned, letter->ink) > 0.94 ||
            box_height(shape_bounds(unturned)) > 1.05 * height + 1)
            return false;
        letter->is_spaced_as_base = false;
        letter_note(letter, METHOD_BUILT);
        return true;
    }
    return false;
}
