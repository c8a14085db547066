#include "edits/colour_conversion.h"

#include <stdlib.h>

#include "base/interrupt.h"

enum {
    FAINT = 8,      /* an alpha that is this far off makes no difference to the eye */
    GUESS_SLACK = 2 /* a tint that was worked out from pixels may be this far off */
};

/* How one picture's pixels are to be understood. */
struct conversion {
    const struct edit_colours *colours;
    const struct font_pixels *pixels;
    struct font_colours shown; /* the font's colours in the picture's look */
    const struct image *from;
    const struct image *old; /* may be NULL */
    struct image old_shown;
    bool has_ground; /* it has no transparency, so this colour stands for it */
    struct rgba ground;
    int reach;        /* how far a fully opaque pixel is from the ground */
    bool takes_alpha; /* only its alpha counts, and the font gives the hue */
    struct tint tint;
    int slack; /* how far a colour may be from the look's, and still count as it */
    bool is_approximated;
};

static bool is_used(const struct edit_colours *colours, unsigned index)
{
    return memchr(colours->font.used, (int)index, colours->font.used_count);
}

/*
 * Whether `saved` has this palette, allowing for editors that drop its transparency, cut off its
 * unused end, or add colours after it.
 */
static bool has_palette(const struct saved_picture *saved, const struct palette *palette,
                        unsigned colour_count)
{
    const struct image *image = &saved->image;
    struct rgba ground = palette_ground(palette, colour_count);
    for (unsigned i = 0; i < min_u64(colour_count, image->shape.colour_count); i++) {
        struct rgba own = image->palette.colours[i];
        bool is_ground = palette->colours[i].a == 0 && have_one_hue(own, ground);
        bool is_same = saved->can_be_clear ? colours_look_alike(own, palette->colours[i])
                                           : is_ground || have_one_hue(own, palette->colours[i]);
        if (!is_same)
            return false;
    }
    return image->shape.layout == LAYOUT_INDEXED;
}

/* `own` is any picture with the font's palette. */
static bool has_known_palette(const struct conversion *conversion,
                              const struct saved_picture *saved, const struct image *own)
{
    const struct edit_colours *colours = conversion->colours;
    unsigned count = own->shape.colour_count;
    return has_palette(saved, &own->palette, count) ||
           has_palette(saved, &conversion->shown.palette, count) ||
           (colours->has_extracted_palette &&
            has_palette(saved, &colours->extracted_palette, count)) ||
           (saved->can_be_clear && tint_find(own, &saved->image, &(struct tint){0}));
}

static bool keeps_index(const struct conversion *conversion, unsigned index)
{
    unsigned colour_count = conversion->pixels->colour_count;
    /* A short palette may be like the start of the font's by chance. */
    bool is_whole = conversion->from->shape.colour_count >= colour_count;
    return index < colour_count && (is_whole || is_used(conversion->colours, index));
}

static int channel_distance(struct rgba a, struct rgba b)
{
    return max_int(abs(a.r - b.r), max_int(abs(a.g - b.g), abs(a.b - b.b)));
}

/* Alpha weighs more than all colours together, so that no solid pixel ever turns clear. */
static int distance(struct rgba a, struct rgba b)
{
    struct rgba p = on_black(a);
    struct rgba q = on_black(b);
    return (p.r - q.r) * (p.r - q.r) + (p.g - q.g) * (p.g - q.g) + (p.b - q.b) * (p.b - q.b) +
           4 * (a.a - b.a) * (a.a - b.a);
}

static uint8_t nearest_index(const struct font_colours *font, struct rgba colour)
{
    uint8_t best = 0;
    int least = INT32_MAX;
    for (unsigned i = 0; i < font->used_count && least > 0; i++) {
        int how_far = distance(colour, font->palette.colours[font->used[i]]);
        if (how_far < least) {
            least = how_far;
            best = font->used[i];
        }
    }
    return best;
}

static void take_ground(struct conversion *conversion, struct rgba ground)
{
    int farthest = 1;
    for (size_t i = 0; i < image_area(conversion->from); i++)
        farthest = max_int(farthest, channel_distance(image_nth(conversion->from, i), ground));
    bool is_extreme = ground.r == ground.g && ground.g == ground.b && ground.r % 255 == 0;
    conversion->has_ground = true;
    conversion->ground = ground;
    conversion->reach = is_extreme ? 255 : farthest;
    conversion->takes_alpha |= conversion->shown.has_one_hue;
}

/* A grey font cannot store colours, so with no tint known, guess one to turn them into greys. */
static void guess_tint(struct conversion *conversion)
{
    const struct font_colours *font = &conversion->colours->font;
    if (conversion->tint.colour.a > 0 || conversion->has_ground ||
        conversion->pixels->layout != LAYOUT_GREY_ALPHA)
        return;
    conversion->tint.is_inverted = font->has_one_hue && font->hue.r < 128;
    conversion->is_approximated = tint_guess(conversion->from, &conversion->tint);
}

static bool has_one_hue(const struct conversion *conversion)
{
    const struct image *image = conversion->from;
    struct rgba first = {0};
    for (size_t y = 0; y < image->shape.height; y++) {
        for (size_t x = 0; x < image->shape.width; x++) {
            struct rgba colour = image_get(image, x, y);
            if (first.a <= FAINT)
                first = colour;
            else if (colour.a > FAINT && channel_distance(colour, first) > FAINT)
                return false;
        }
    }
    return true;
}

static struct rgba understand(const struct conversion *conversion, struct rgba colour)
{
    if (conversion->has_ground) {
        int how_far = channel_distance(colour, conversion->ground);
        int alpha = conversion->takes_alpha ? how_far * 255 / conversion->reach : 255;
        colour.a = how_far == 0 ? 0 : (uint8_t)alpha;
    }
    bool is_indexed = conversion->pixels->layout == LAYOUT_INDEXED;
    if (conversion->tint.colour.a > 0 && !is_indexed)
        tint_undo(conversion->tint, &colour);
    struct rgba hue = is_indexed ? conversion->shown.hue : conversion->colours->font.hue;
    if (conversion->takes_alpha)
        return (struct rgba){hue.r, hue.g, hue.b, colour.a};
    return conversion->colours->font.is_opaque ? on_black(colour) : colour;
}

static void store_direct(struct conversion *conversion, uint8_t *at, struct rgba colour)
{
    enum pixel_layout layout = conversion->pixels->layout;
    if (layout == LAYOUT_GREY_ALPHA && (colour.r != colour.g || colour.g != colour.b)) {
        conversion->is_approximated |= colour.a > 0;
        colour.r = colour_luma(colour);
    }
    pixel_store(at, layout, colour);
}

/* The palette index for a colour. It prefers the `old` index, as a colour may occur twice. */
static uint8_t choose_index(struct conversion *conversion, struct rgba colour, const uint8_t *old)
{
    const struct font_colours *own = &conversion->colours->font;
    const struct rgba *shown = conversion->shown.palette.colours;
    if (old && colours_look_alike(colour, shown[*old]))
        return *old;
    uint8_t index = nearest_index(&conversion->shown, colour);
    if (colours_look_alike(colour, shown[index]))
        return index;
    /* The user may paint on a tinted picture with one of the font's true colours. */
    uint8_t true_index = nearest_index(own, colour);
    if (colours_look_alike(colour, own->palette.colours[true_index]))
        return true_index;
    conversion->is_approximated |= colour_distance(colour, shown[index]) > conversion->slack;
    return index;
}

static void convert_row(struct conversion *conversion, bool keeps_indices, struct image *picture,
                        size_t y)
{
    const struct image *old = conversion->old;
    for (size_t x = 0; x < picture->shape.width; x++) {
        uint8_t *at = image_at(picture, x, y);
        uint8_t index = *image_at(conversion->from, x, y);
        struct rgba saved = image_get(conversion->from, x, y);
        struct rgba colour = understand(conversion, saved);
        bool has_old = old && x < old->shape.width && y < old->shape.height;
        /* A tint cannot be undone exactly, so unpainted pixels come from the old picture. */
        bool is_kept =
            has_old && conversion->old_shown.pixels && !conversion->has_ground && saved.a > 0 &&
            colour_distance(saved, image_get(&conversion->old_shown, x, y)) <= conversion->slack;
        if (picture->shape.layout != LAYOUT_INDEXED)
            store_direct(conversion, at, is_kept ? image_get(old, x, y) : colour);
        else if (keeps_indices && keeps_index(conversion, index))
            *at = index;
        else if (is_kept)
            *at = *image_at(old, x, y);
        else
            *at = choose_index(conversion, colour, has_old ? image_at(old, x, y) : NULL);
    }
}

static bool take_look(struct conversion *conversion, struct look look,
                      struct conversion_outcome *outcome)
{
    const struct edit_colours *colours = conversion->colours;
    bool is_guess = false;
    if (look.tint.colour.a == 0 && colours->has_extracted_tint)
        look.tint = colours->extracted_tint;
    look = look_find(look, &colours->font, conversion->from, conversion->old, &is_guess);
    conversion->shown = look_colours(look, &colours->font);
    conversion->tint = look.tint;
    conversion->slack = is_guess ? GUESS_SLACK : 0;
    outcome->guessed_tint = is_guess ? look.tint.colour : (struct rgba){0};
    return !conversion->old || (look.tint.colour.a == 0 && !look.palette) ||
           look_show(look, conversion->old, &conversion->old_shown, colours->font.pixels->error);
}

bool colours_convert(struct edit_colours *colours, const struct saved_picture *saved,
                     struct look look, const struct image *old, struct image *picture,
                     struct conversion_outcome *outcome)
{
    const struct font_pixels *pixels = &colours->font.pixels->document->font.pixels;
    struct error *error = colours->font.pixels->error;
    struct image_shape shape = {.width = saved->image.shape.width,
                                .height = saved->image.shape.height,
                                .layout = pixels->layout,
                                .colour_count = pixels->colour_count};
    struct conversion conversion = {
        .colours = colours, .pixels = pixels, .from = &saved->image, .old = old};
    *outcome = (struct conversion_outcome){0};
    if (!image_create(picture, shape, error) || !font_colours_find(&colours->font) ||
        !take_look(&conversion, look, outcome))
        return false;
    picture->palette = colours->font.palette;
    bool is_indexed = pixels->layout == LAYOUT_INDEXED;
    bool keeps_indices = is_indexed && has_known_palette(&conversion, saved, picture);
    conversion.takes_alpha = pixels->is_alpha_only || (is_indexed && conversion.shown.has_one_hue);
    struct ground ground = {GROUND_NONE};
    if (!keeps_indices && !saved->is_never_flat)
        ground = ground_find(&conversion.shown, saved,
                             conversion.old_shown.pixels ? &conversion.old_shown : old);
    outcome->ground = ground.kind;
    if (ground.kind == GROUND_FOUND)
        take_ground(&conversion, ground.colour);
    if (!is_indexed && !conversion.takes_alpha)
        guess_tint(&conversion);
    if (conversion.takes_alpha && !conversion.has_ground && !keeps_indices)
        conversion.is_approximated = !has_one_hue(&conversion);
    for (size_t y = 0; y < shape.height && interrupt_check(error); y++)
        convert_row(&conversion, keeps_indices, picture, y);
    image_destroy(&conversion.old_shown);
    outcome->is_approximated = conversion.is_approximated;
    if (keeps_indices || conversion.takes_alpha)
        outcome->guessed_tint.a = 0;
    return error->kind == ERROR_NONE;
}
