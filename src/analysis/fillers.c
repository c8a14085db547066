#include "analysis/fillers.h"

#include <stdlib.h>
#include <unicase.h>

#include "base/numbers.h"
#include "text/likeness.h"

enum {
    /* In a font three pixels high, 1, I, | and = may rightly share one picture. */
    FILLER_VARIETY = 6,
    BOX_VARIETY = 3,
    /* I and l may be one picture with a filler, but not most of an alphabet. */
    MOST_REAL_OF_A_KIND = 2,
    SMALLEST_BOX = 3,
    /* More than all the accented and Cyrillic forms of one letter. */
    SHARERS_OF_A_FILLER = 100
};

enum kind {
    KIND_CAPITAL,
    KIND_SMALL,
    KIND_DIGIT,
    KIND_SIGN,
    KIND_OTHER, /* not ASCII, or no character */
    KIND_COUNT
};

/* The codes that share one picture. */
struct group {
    const struct bitmask *mask;
    uint8_t codes[BITMASK_COUNT];
    uint32_t characters[BITMASK_COUNT];
    size_t count;
    unsigned of_kind[KIND_COUNT];
};

static enum kind kind_of(uint32_t character)
{
    if (character >= 'A' && character <= 'Z')
        return KIND_CAPITAL;
    if (character >= 'a' && character <= 'z')
        return KIND_SMALL;
    if (character >= '0' && character <= '9')
        return KIND_DIGIT;
    return character > ' ' && character < 0x7F ? KIND_SIGN : KIND_OTHER;
}

/* Equal for characters that a font may well draw alike. */
static uint32_t family_of(uint32_t character)
{
    char base = likeness_of(character).base;
    return base ? (uint32_t)base : uc_toupper(character);
}

/* Counts the families of characters that share the picture. An unused code counts twice. */
static bool has_variety(const struct group *group, unsigned wanted)
{
    uint32_t families[FILLER_VARIETY];
    size_t family_count = 0;
    unsigned variety = 0;
    for (size_t i = 0; i < group->count && variety < wanted; i++) {
        if (!unicode_is_printable(group->characters[i])) {
            variety += 2;
            continue;
        }
        uint32_t family = family_of(group->characters[i]);
        size_t at = 0;
        while (at < family_count && families[at] != family)
            at++;
        if (at == family_count) {
            families[family_count++] = family;
            variety++;
        }
    }
    return variety >= wanted;
}

/* As in ! and ?: the last gap between rows lies in the lower half. */
static bool ends_in_dot(const struct bitmask *mask)
{
    int y = mask->height - 1;
    while (y > 0 && mask->rows[y])
        y--;
    return y > 0 && y >= mask->height / 2;
}

/* As in #: two bars across, with strokes above, between and below them. */
static bool has_two_bars(const struct bitmask *mask)
{
    int bars = 0;
    bool was_bar = false;
    for (int y = 0; y < mask->height; y++) {
        bool is_bar = 4 * __builtin_popcountll(mask->rows[y]) > 3 * mask->width;
        if (is_bar && y == 0)
            return false;
        bars += is_bar && !was_bar;
        was_bar = is_bar;
    }
    return bars == 2 && !was_bar;
}

/* Whether the group's picture is this sign. Only those that fillers are copied from are known. */
static bool depicts_sign(const struct group *group, uint32_t sign, const struct bitmask *capital)
{
    const struct bitmask *mask = group->mask;
    bool is_box = bitmask_is_box(mask);
    bool is_only_sign = group->of_kind[KIND_SIGN] == 1 && !is_box;
    bool is_narrow = 2 * mask->width <= mask->height;
    bool is_flat = is_box && 2 * mask->height <= mask->width;
    bool is_low = mask->top > capital->top + capital->height / 2;
    switch (sign) {
    case '#':
        return is_only_sign || has_two_bars(mask);
    case '!':
        return is_only_sign || (ends_in_dot(mask) && is_narrow);
    case '?':
        return is_only_sign || (ends_in_dot(mask) && !is_narrow);
    case '*':
        return is_only_sign;
    case '.':
        return is_low && !is_flat && 2 * mask->height < capital->height;
    case '-':
        return is_flat && !is_low;
    case '_':
        return is_flat && is_low;
    case '|':
        return is_box && 3 * mask->width <= mask->height;
    default:
        return false;
    }
}

static bool is_original(const struct group *group, uint32_t character,
                        const struct bitmask *capital)
{
    enum kind kind = kind_of(character);
    if (kind == KIND_SIGN)
        return depicts_sign(group, character, capital);
    return kind != KIND_OTHER && group->of_kind[kind] <= MOST_REAL_OF_A_KIND;
}

static void mark_group(const struct group *group, const struct bitmask *capital, bool *is_filler)
{
    const struct bitmask *mask = group->mask;
    bool is_box = min_int(mask->width, mask->height) >= SMALLEST_BOX && bitmask_is_box(mask);
    if (!has_variety(group, is_box ? BOX_VARIETY : FILLER_VARIETY))
        return;
    bool is_real_family[0x80] = {0};
    bool has_original = false;
    for (size_t i = 0; i < group->count; i++)
        if (is_original(group, group->characters[i], capital))
            has_original = is_real_family[family_of(group->characters[i])] = true;
    for (size_t i = 0; i < group->count; i++) {
        uint32_t character = group->characters[i];
        uint32_t family =
            has_original && unicode_is_printable(character) ? family_of(character) : 0;
        is_filler[group->codes[i]] = family >= COUNT_OF(is_real_family) || !is_real_family[family];
    }
}

void find_fillers(const struct font_bitmasks *masks, const uint32_t characters[BITMASK_COUNT],
                  bool is_filler[BITMASK_COUNT])
{
    const struct bitmask *capital = &masks->of[masks->of['H'].copies == 0 ? '0' : 'H'];
    memset(is_filler, 0, BITMASK_COUNT * sizeof *is_filler);
    for (unsigned original = 0; original < BITMASK_COUNT; original++) {
        const struct bitmask *mask = &masks->of[original];
        if (mask->original != original || mask->copies < 2)
            continue;
        struct group group = {.mask = mask};
        for (unsigned code = original; group.count < mask->copies; code++) {
            if (masks->of[code].original != original)
                continue;
            group.codes[group.count] = (uint8_t)code;
            group.characters[group.count++] = characters[code];
            group.of_kind[kind_of(characters[code])]++;
        }
        mark_group(&group, capital, is_filler);
    }
}

/* The original of a shared glyph may be a space, a sign such as ?, or a geometric shape. */
static bool may_be_original(uint32_t character)
{
    return character < 0x7F || unicode_is_invisible(character) ||
           (character >= u'■' && character <= u'◿');
}

bool mark_shared_fillers(struct font *font, struct error *error)
{
    struct glyph *end = font->glyphs + font->glyph_count;
    uint32_t *sharers = calloc(font->glyph_count + 1, sizeof *sharers);
    if (!sharers)
        return fail_memory(error);
    for (const struct glyph *glyph = font->glyphs; glyph < end; glyph++)
        if (glyph->index < font->glyph_count && glyph_has_pixels(glyph))
            sharers[glyph->index]++;
    for (struct glyph *glyph = font->glyphs; glyph < end; glyph++) {
        if (glyph->index >= font->glyph_count || sharers[glyph->index] < SHARERS_OF_A_FILLER ||
            glyph->unicode == NO_CHARACTER || may_be_original(glyph->unicode))
            continue;
        glyph->is_filler = true;
        glyph->unicode = NO_CHARACTER;
        font->filler_count++;
    }
    free(sharers);
    return true;
}
