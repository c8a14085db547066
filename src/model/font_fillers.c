#include "model/font_fillers.h"

#include <stdlib.h>
#include <unicase.h>

#include "base/numbers.h"
#include "text/likeness.h"

enum {
    /* In a font of three pixels, 1, I, | and = are one picture, and all are meant. */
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
    const struct shape *shape;
    uint8_t codes[SHAPE_COUNT];
    uint32_t characters[SHAPE_COUNT];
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

/* Counts the families. A picture at a code that no text uses tells twice as much. */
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
static bool ends_in_dot(const struct shape *shape)
{
    int y = shape->height - 1;
    while (y > 0 && shape->rows[y])
        y--;
    return y > 0 && y >= shape->height / 2;
}

/* As in #: two bars across, with strokes above, between and below them. */
static bool has_two_bars(const struct shape *shape)
{
    int bars = 0;
    bool was_bar = false;
    for (int y = 0; y < shape->height; y++) {
        bool is_bar = 4 * __builtin_popcountll(shape->rows[y]) > 3 * shape->width;
        if (is_bar && y == 0)
            return false;
        bars += is_bar && !was_bar;
        was_bar = is_bar;
    }
    return bars == 2 && !was_bar;
}

/* Whether the group's picture is this sign. Only those that fillers are copied from are known. */
static bool depicts_sign(const struct group *group, uint32_t sign, const struct shape *capital)
{
    const struct shape *shape = group->shape;
    bool is_box = shape_is_box(shape);
    bool is_only_sign = group->of_kind[KIND_SIGN] == 1 && !is_box;
    bool is_narrow = 2 * shape->width <= shape->height;
    bool is_flat = is_box && 2 * shape->height <= shape->width;
    bool is_low = shape->top > capital->top + capital->height / 2;
    switch (sign) {
    case '#':
        return is_only_sign || has_two_bars(shape);
    case '!':
        return is_only_sign || (ends_in_dot(shape) && is_narrow);
    case '?':
        return is_only_sign || (ends_in_dot(shape) && !is_narrow);
    case '*':
        return is_only_sign;
    case '.':
        return is_low && !is_flat && 2 * shape->height < capital->height;
    case '-':
        return is_flat && !is_low;
    case '_':
        return is_flat && is_low;
    case '|':
        return is_box && 3 * shape->width <= shape->height;
    default:
        return false;
    }
}

static bool is_original(const struct group *group, uint32_t character, const struct shape *capital)
{
    enum kind kind = kind_of(character);
    if (kind == KIND_SIGN)
        return depicts_sign(group, character, capital);
    return kind != KIND_OTHER && group->of_kind[kind] <= MOST_REAL_OF_A_KIND;
}

static void mark_group(const struct group *group, const struct shape *capital, bool *is_filler)
{
    const struct shape *shape = group->shape;
    bool is_box = min_int(shape->width, shape->height) >= SMALLEST_BOX && shape_is_box(shape);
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

void find_fillers(const struct font_shapes *shapes, const uint32_t characters[SHAPE_COUNT],
                  bool is_filler[SHAPE_COUNT])
{
    const struct shape *capital = &shapes->of[shapes->of['H'].copies == 0 ? '0' : 'H'];
    memset(is_filler, 0, SHAPE_COUNT * sizeof *is_filler);
    for (unsigned original = 0; original < SHAPE_COUNT; original++) {
        const struct shape *shape = &shapes->of[original];
        if (shape->original != original || shape->copies < 2)
            continue;
        struct group group = {.shape = shape};
        for (unsigned code = original; group.count < shape->copies; code++) {
            if (shapes->of[code].original != original)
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
