/* Finds a font's ink style from samples of its glyphs. */
#include "analysis/ink.h"

#include "base/numbers.h"

enum {
    LEVELS = 256,
    SIDES = 4,
    LEAST_CONTRAST = 48, /* in lightness, between ink and backing */
    FAINT_FROM = 64,     /* the alphas that a see-through outline may have */
    FAINT_TO = 224,
    FAINT_SPREAD = 6, /* lossy textures blur its one alpha this much */

    /* In percent. */
    MOST_BACKING_LIGHT = 60, /* of the ink's lightness; a closer tone only smooths the edges */
    LEAST_SHADOW = 60,
    LEAST_OUTLINE = 90,
    LEAST_SHADE_SHARE = 2,
    LEAST_FAINT_SHARE = 12,
};

/* To a pixel's neighbours. The first four share a side with it. */
static const struct step {
    int x, y;
} steps[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};

static bool is_inside(const struct image *bitmap, int x, int y)
{
    return x >= 0 && y >= 0 && x < (int)bitmap->shape.width && y < (int)bitmap->shape.height;
}

static struct rgba pixel_at(const struct image *bitmap, int x, int y)
{
    return image_get(bitmap, (size_t)x, (size_t)y);
}

static int alpha_of(struct rgba pixel)
{
    return pixel.a;
}

static void count_levels(const struct samples *samples, int least_alpha,
                         int (*level_of)(struct rgba), uint64_t counts[LEVELS])
{
    memset(counts, 0, LEVELS * sizeof *counts);
    for (size_t n = 0; n < samples->count; n++) {
        const struct image *bitmap = &samples->items[n].picture;
        for (size_t i = 0; i < image_area(bitmap); i++)
            if (image_nth(bitmap, i).a >= least_alpha)
                counts[level_of(image_nth(bitmap, i))]++;
    }
}

static uint64_t sum_levels(const uint64_t counts[LEVELS], int from, int to)
{
    uint64_t sum = 0;
    for (int level = from; level < to; level++)
        sum += counts[level];
    return sum;
}

static int median_level(const uint64_t counts[LEVELS], int from, int to)
{
    uint64_t half = sum_levels(counts, from, to) / 2;
    int level = from;
    for (uint64_t seen = counts[from]; seen <= half && level + 1 < to; seen += counts[level])
        level++;
    return level;
}

/* Otsu's method: the level that parts the counts into the two most distinct groups. */
static int part_levels(const uint64_t counts[LEVELS])
{
    double total = 0;
    double total_sum = 0;
    for (int level = 0; level < LEVELS; level++) {
        total += (double)counts[level];
        total_sum += (double)counts[level] * level;
    }
    double below = 0;
    double below_sum = 0;
    double best_spread = 0;
    int best = 0;
    for (int level = 0; level < LEVELS; level++) {
        if (below > 0 && below < total) {
            double gap = (total_sum - below_sum) / (total - below) - below_sum / below;
            double spread = below * (total - below) * gap * gap;
            best = spread > best_spread ? level : best;
            best_spread = spread > best_spread ? spread : best_spread;
        }
        below += (double)counts[level];
        below_sum += (double)counts[level] * level;
    }
    return best;
}

/* The percentage of the ink's edge that has backing beyond it, on one side. */
static int lining_at(const struct samples *samples, const struct ink_style *style, struct step step)
{
    uint64_t beyond[ROLE_INK + 1] = {0};
    for (size_t n = 0; n < samples->count; n++) {
        const struct image *bitmap = &samples->items[n].picture;
        for (int y = 0; y < (int)bitmap->shape.height; y++)
            for (int x = 0; x < (int)bitmap->shape.width; x++)
                if (is_inside(bitmap, x + step.x, y + step.y) &&
                    ink_role(style, pixel_at(bitmap, x, y)) == ROLE_INK)
                    beyond[ink_role(style, pixel_at(bitmap, x + step.x, y + step.y))]++;
    }
    return (int)(100 * beyond[ROLE_BACKING] /
                 max_u64(1, beyond[ROLE_BACKING] + beyond[ROLE_CLEAR]));
}

static bool has_outline(const struct samples *samples, const struct ink_style *style)
{
    for (size_t i = 0; i < SIDES; i++)
        if (lining_at(samples, style, steps[i]) < LEAST_OUTLINE)
            return false;
    return true;
}

static bool has_shadow(const struct samples *samples, const struct ink_style *style)
{
    for (size_t i = 0; i < COUNT_OF(steps); i++)
        if (lining_at(samples, style, steps[i]) >= LEAST_SHADOW)
            return true;
    return false;
}

static bool has_lighter_neighbour(const struct image *bitmap, int x, int y)
{
    int own = colour_lightness(pixel_at(bitmap, x, y));
    for (const struct step *step = steps; step < steps + COUNT_OF(steps); step++)
        if (is_inside(bitmap, x + step->x, y + step->y) &&
            pixel_at(bitmap, x + step->x, y + step->y).a > 0 &&
            colour_lightness(pixel_at(bitmap, x + step->x, y + step->y)) > own + LEAST_CONTRAST)
            return true;
    return false;
}

/*
 * Whether the dim pixels, from `floor` up to the split, are the dark end of a gradient. The others
 * blend the ink into its backing, and so have something much lighter beside them.
 */
static bool are_shades(const struct samples *samples, const struct ink_style *style, int floor)
{
    int64_t balance = 0;
    for (size_t n = 0; n < samples->count; n++) {
        const struct image *bitmap = &samples->items[n].picture;
        for (int y = 0; y < (int)bitmap->shape.height; y++)
            for (int x = 0; x < (int)bitmap->shape.width; x++)
                if (ink_role(style, pixel_at(bitmap, x, y)) == ROLE_BACKING &&
                    colour_lightness(pixel_at(bitmap, x, y)) >= floor)
                    balance += has_lighter_neighbour(bitmap, x, y) ? -1 : 1;
    }
    return balance > 0;
}

/* Tells ink from backing by lightness. A shadow is taken to be the darker part, as most are. */
static bool find_backing_by_lightness(const struct samples *samples, const uint64_t counts[LEVELS],
                                      struct ink_style *style)
{
    int border = part_levels(counts);
    int dark = median_level(counts, 0, border);
    int light = median_level(counts, border, LEVELS);
    if (border == 0 || light - dark < LEAST_CONTRAST || 100 * dark > MOST_BACKING_LIGHT * light)
        return false;
    struct ink_style found = *style;
    found.split = (dark + light + 1) / 2;
    struct ink_style reverse = found;
    found.backing = BACKING_DARKER;
    reverse.backing = BACKING_LIGHTER;
    if (has_outline(samples, &found)) {
        if (are_shades(samples, &found, dark + LEAST_CONTRAST / 2))
            found.split = dark + LEAST_CONTRAST / 2;
    } else if (has_outline(samples, &reverse)) {
        found = reverse;
    } else if (!has_shadow(samples, &found)) {
        return false;
    }
    *style = found;
    return true;
}

/* Tells ink from backing by alpha: an outline or a fill has one alpha, and smoothing has many. */
static bool find_backing_by_alpha(const struct samples *samples, const uint64_t alphas[LEVELS],
                                  struct ink_style *style)
{
    int usual = FAINT_FROM;
    for (int alpha = FAINT_FROM; alpha <= FAINT_TO; alpha++)
        usual = alphas[alpha] > alphas[usual] ? alpha : usual;
    uint64_t share = 100 * sum_levels(alphas, usual - FAINT_SPREAD, usual + FAINT_SPREAD + 1) /
                     max_u64(1, sum_levels(alphas, 1, LEVELS));
    struct ink_style fainter = {
        .backing = BACKING_FAINTER, .least_alpha = usual * 3 / 4, .split = (usual + LEVELS) / 2};
    struct ink_style stronger = fainter;
    stronger.backing = BACKING_STRONGER;
    /* In a font that is never quite opaque, the few stronger pixels are no letters. */
    uint64_t strong_share = 100 * sum_levels(alphas, fainter.split, LEVELS) /
                            max_u64(1, sum_levels(alphas, fainter.least_alpha, LEVELS));
    if (share < LEAST_FAINT_SHARE || strong_share < LEAST_FAINT_SHARE)
        return false;
    bool is_fainter = has_outline(samples, &fainter);
    if (!is_fainter && !has_outline(samples, &stronger))
        return false;
    *style = is_fainter ? fainter : stronger;
    return true;
}

/* Where the letters have no dark shade, what is dark in other glyphs is a detail of an icon. */
static void allow_for_dark_details(const uint64_t counts[LEVELS], struct ink_style *style)
{
    int split = (median_level(counts, 0, LEVELS) + 1) / 2;
    if (split >= LEAST_CONTRAST &&
        100 * sum_levels(counts, 0, split) < LEAST_SHADE_SHARE * sum_levels(counts, 0, LEVELS)) {
        style->backing = BACKING_DETAILS;
        style->split = split;
    }
}

/* White if no pixel has the role. */
static struct rgba average_colour(const struct samples *samples, struct ink_style *style,
                                  enum pixel_role role)
{
    uint64_t count = 0;
    uint64_t sums[4] = {0};
    for (size_t n = 0; n < samples->count; n++) {
        const struct image *bitmap = &samples->items[n].picture;
        for (size_t i = 0; i < image_area(bitmap); i++) {
            struct rgba pixel = image_nth(bitmap, i);
            if (ink_role(style, pixel) != role)
                continue;
            count++;
            sums[0] += pixel.r;
            sums[1] += pixel.g;
            sums[2] += pixel.b;
            sums[3] += pixel.a;
            style->has_colours |= !colour_is_grey(pixel);
        }
    }
    if (count == 0)
        return (struct rgba){255, 255, 255, 255};
    return (struct rgba){(uint8_t)(sums[0] / count), (uint8_t)(sums[1] / count),
                         (uint8_t)(sums[2] / count), (uint8_t)(sums[3] / count)};
}

struct ink_style ink_style_of(const struct samples *samples)
{
    uint64_t alphas[LEVELS];
    count_levels(samples, 1, alpha_of, alphas);
    int strongest = LEVELS - 1;
    while (strongest > 0 && alphas[strongest] == 0)
        strongest--;
    /* Half opaque, unless the whole font is fainter than that. */
    struct ink_style style = {.least_alpha =
                                  strongest > 0 && strongest <= 128 ? (strongest + 1) / 2 : 128};
    uint64_t lightnesses[LEVELS];
    count_levels(samples, style.least_alpha, colour_lightness, lightnesses);
    if (!find_backing_by_lightness(samples, lightnesses, &style) &&
        !find_backing_by_alpha(samples, alphas, &style))
        allow_for_dark_details(lightnesses, &style);
    style.has_outline = ink_has_backing(&style) && has_outline(samples, &style);
    style.ink_colour = average_colour(samples, &style, ROLE_INK);
    style.backing_colour = average_colour(samples, &style, ROLE_BACKING);
    return style;
}
