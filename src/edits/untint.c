#include "edits/untint.h"

#include <stdlib.h>

#include "base/numbers.h"

enum {
    CHANNELS = 3,
    ROUNDING = 2,
    MOST_CANDIDATES = 16,
    MOST_SAMPLED = 1 << 14 /* pixels of a picture */
};

/* The tints that fit all colours so far. */
struct bounds {
    int least[CHANNELS];
    int most[CHANNELS];
};

static int channel(struct rgba colour, int number)
{
    return (const uint8_t[CHANNELS]){colour.r, colour.g, colour.b}[number];
}

static bool narrow(struct bounds *bounds, struct rgba own, struct rgba saved, bool is_inverted)
{
    if (own.a == 0 || own.a != saved.a || !colour_is_grey(own))
        return colours_look_alike(own, saved);
    int strength = is_inverted ? 255 - colour_lightness(own) : colour_lightness(own);
    for (int i = 0; i < CHANNELS; i++) {
        int value = channel(saved, i);
        if (strength == 0 && value > 0)
            return false;
        if (strength == 0)
            continue;
        bounds->least[i] = max_int(bounds->least[i], (255 * value + strength - 1) / strength);
        bounds->most[i] = min_int(bounds->most[i], (255 * value + 254) / strength);
        if (bounds->least[i] > bounds->most[i])
            return false;
    }
    return true;
}

static bool fit(const struct image *own, const struct image *saved, struct tint *tint)
{
    struct bounds bounds = {.most = {255, 255, 255}};
    bool goes_by_palette = own->shape.layout == LAYOUT_INDEXED;
    size_t count = goes_by_palette ? own->shape.colour_count : image_area(own);
    for (size_t i = 0; i < count; i++) {
        struct rgba before = goes_by_palette ? own->palette.colours[i] : image_nth(own, i);
        struct rgba after = goes_by_palette ? saved->palette.colours[i] : image_nth(saved, i);
        if (!narrow(&bounds, before, after, tint->is_inverted))
            return false;
    }
    tint->colour = (struct rgba){(uint8_t)bounds.least[0], (uint8_t)bounds.least[1],
                                 (uint8_t)bounds.least[2], 255};
    return true;
}

bool tint_find(const struct image *own, const struct image *saved, struct tint *tint)
{
    const struct image_shape *a = &own->shape;
    const struct image_shape *b = &saved->shape;
    bool is_comparable = a->layout == LAYOUT_INDEXED
                             ? b->layout == LAYOUT_INDEXED && a->colour_count == b->colour_count
                             : a->width == b->width && a->height == b->height;
    tint->is_inverted = false;
    if (!is_comparable || fit(own, saved, tint))
        return is_comparable;
    tint->is_inverted = true;
    return fit(own, saved, tint);
}

static int brightest_channel(struct rgba colour)
{
    return max_int(colour.r, max_int(colour.g, colour.b));
}

bool tint_guess(const struct image *saved, struct tint *tint)
{
    tint->colour = (struct rgba){0};
    for (size_t i = 0; i < image_area(saved); i++) {
        struct rgba colour = image_nth(saved, i);
        if (colour.a > 0 && brightest_channel(colour) > brightest_channel(tint->colour))
            tint->colour = colour;
    }
    tint->colour.a = colour_is_grey(tint->colour) ? 0 : 255;
    return tint->colour.a > 0;
}

bool tint_undo(struct tint tint, struct rgba *colour)
{
    int full = max_int(1, brightest_channel(tint.colour));
    int strength = min_int(255, (255 * brightest_channel(*colour) + full - 1) / full);
    for (int i = 0; i < CHANNELS; i++)
        if (abs(channel(*colour, i) - channel(tint.colour, i) * strength / 255) > ROUNDING)
            return false;
    uint8_t grey = (uint8_t)(tint.is_inverted ? 255 - strength : strength);
    *colour = (struct rgba){grey, grey, grey, colour->a};
    return true;
}

bool look_show(struct look look, const struct image *own, struct image *shown, struct error *error)
{
    struct image recoloured = *own;
    if (look.palette)
        recoloured.palette = *look.palette;
    return tint_copy(look.tint, &recoloured, shown, error);
}

struct font_colours look_colours(struct look look, const struct font_colours *font)
{
    struct font_colours shown = *font;
    for (size_t i = 0; i < PALETTE_SIZE; i++)
        shown.palette.colours[i] =
            tint_colour(look.tint, (look.palette ? look.palette : &font->palette)->colours[i]);
    shown.hue = tint_colour(look.tint, font->hue);
    shown.has_one_hue &= !look.palette;
    return shown;
}

/* A picture whose look is sought. */
struct evidence {
    const struct font_colours *font;
    const struct image *saved;
    const struct image *old; /* NULL unless it has the same size */
    struct rgba ground;      /* transparent unless the picture was flattened */
};

static bool is_indexed(const struct evidence *evidence)
{
    return evidence->font->pixels->document->font.pixels.layout == LAYOUT_INDEXED;
}

/* Black is the same in most looks, so it tells nothing. */
static bool tells(const struct evidence *evidence, struct rgba colour)
{
    return colour.a > 0 && brightest_channel(colour) > 0 &&
           !colours_look_alike(colour, evidence->ground);
}

static bool is_shown_colour(const struct font_colours *shown, struct rgba colour)
{
    for (unsigned i = 0; i < shown->used_count; i++) {
        struct rgba own = shown->palette.colours[shown->used[i]];
        if (own.a > 0 &&
            colour_distance((struct rgba){own.r, own.g, own.b, colour.a}, colour) <= ROUNDING)
            return true;
    }
    return false;
}

/* A score for the look: the pixels that it explains, minus those that it does not. */
static int balance_of(const struct evidence *evidence, struct look look)
{
    struct font_colours shown = look_colours(look, evidence->font);
    size_t area = image_area(evidence->saved);
    int balance = 0;
    for (size_t i = 0; i < area; i += 1 + area / MOST_SAMPLED) {
        struct rgba colour = image_nth(evidence->saved, i);
        if (!tells(evidence, colour))
            continue;
        bool is_explained = is_indexed(evidence) ? is_shown_colour(&shown, colour)
                            : look.tint.colour.a ? tint_undo(look.tint, &colour)
                                                 : colour_is_grey(colour);
        balance += is_explained ? 1 : -1;
    }
    return balance;
}

static int strength_of(struct rgba own, bool is_inverted)
{
    if (own.a == 0 || !colour_is_grey(own))
        return 0;
    return is_inverted ? 255 - colour_lightness(own) : colour_lightness(own);
}

/* The tint under which a grey of that strength has this colour. */
static struct tint tint_from(struct rgba colour, int strength, bool is_inverted)
{
    uint8_t channels[CHANNELS] = {0};
    for (int i = 0; strength > 0 && i < CHANNELS; i++)
        channels[i] = (uint8_t)min_int(255, (255 * channel(colour, i) + strength - 1) / strength);
    return (struct tint){{channels[0], channels[1], channels[2], 255}, is_inverted};
}

/* How many pixels of the old picture the tint turns into what was saved. */
static int count_kept(const struct evidence *evidence, struct tint tint)
{
    int count = 0;
    for (size_t i = 0; evidence->old && i < image_area(evidence->old); i++) {
        struct rgba shown = tint_colour(tint, image_nth(evidence->old, i));
        count += shown.a > 0 && colour_distance(shown, image_nth(evidence->saved, i)) <= ROUNDING;
    }
    return count;
}

/* Any pixel may have been painted over, so each of several proposes a tint, and the best wins. */
static struct tint seek_tint(const struct evidence *evidence, bool is_inverted)
{
    const struct font_colours *font = evidence->font;
    int strongest = is_indexed(evidence) ? 1 : 255;
    for (unsigned i = 0; is_indexed(evidence) && i < font->used_count; i++)
        strongest =
            max_int(strongest, strength_of(font->palette.colours[font->used[i]], is_inverted));
    struct tint best = {0};
    if (tint_guess(evidence->saved, &best))
        best = tint_from(best.colour, strongest, is_inverted);
    int most_kept = count_kept(evidence, best);

    /* The strongest pixels give the tint most exactly. */
    size_t area = evidence->old ? image_area(evidence->old) : 0;
    int least_strength = 1;
    for (size_t i = 0; i < area; i++)
        least_strength =
            max_int(least_strength, strength_of(image_nth(evidence->old, i), is_inverted) * 3 / 4);
    for (size_t i = 0, tried = 0; i < area && tried < MOST_CANDIDATES; i++) {
        struct rgba colour = image_nth(evidence->saved, i);
        int strength = strength_of(image_nth(evidence->old, i), is_inverted);
        if (strength < least_strength || colour.a == 0 || colour_is_grey(colour))
            continue;
        struct tint tint = tint_from(colour, strength, is_inverted);
        int kept = count_kept(evidence, tint);
        tried++;
        if (kept > most_kept) {
            best = tint;
            most_kept = kept;
        }
    }
    return best;
}

static struct rgba flat_ground(const struct image *saved, const struct image *old)
{
    size_t at = 0;
    while (old && at < image_area(old) && image_nth(old, at).a > 0)
        at++;
    return at < image_area(saved) && image_is_opaque(saved) ? image_nth(saved, at)
                                                            : (struct rgba){0};
}

struct look look_find(struct look stated, const struct font_colours *font,
                      const struct image *saved, const struct image *old, bool *is_guess)
{
    bool is_aligned =
        old && old->shape.width == saved->shape.width && old->shape.height == saved->shape.height;
    struct evidence evidence = {font, saved, is_aligned ? old : NULL};
    evidence.ground = flat_ground(saved, evidence.old);
    bool is_stated = stated.tint.colour.a > 0 || stated.palette;
    /* Shades of a grey tint look like the font's own greys, so the pixels cannot overrule it. */
    bool is_beyond_doubt = !is_indexed(&evidence) && colour_is_grey(stated.tint.colour);
    if (is_stated && (is_beyond_doubt || balance_of(&evidence, stated) > 0))
        return stated;
    struct look own = {0};
    if (balance_of(&evidence, own) > 0)
        return own;

    const struct font *whole = &font->pixels->document->font;
    struct view_request request = {font->pixels->document, font->pixels->cache,
                                   .tint = &(struct rgba){.a = 255}, .error = font->pixels->error};
    struct look found = {0};
    if (whole->pixels.layout == LAYOUT_RGBA || whole->pixels.is_alpha_only ||
        !tint_choose(&request, &found.tint) || found.tint.colour.a == 0)
        return stated;
    found.tint = seek_tint(&evidence, found.tint.is_inverted);
    *is_guess = found.tint.colour.a > 0 && balance_of(&evidence, found) > 0;
    return *is_guess ? found : stated;
}
