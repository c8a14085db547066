#include "model/font_sketches.h"

#include <limits.h>
#include <stdlib.h>

#include "base/numbers.h"

enum {
    GRID = 8,
    CELLS = GRID * GRID,
    FULL = 240, /* the value of a cell that is all ink */
    /* Distances, in cells that differ wholly. */
    NEAR = 9 * FULL,
    /* By how much another letter may be nearer still. */
    SLACK = 3 * FULL / 2,
    STROKE_SLACK = 4 * FULL,
    REMOTE_SLACK = 6 * FULL,
    /* A font of capitals has one picture for A, a, and all of their accented forms. */
    MOST_COPIES_OF_A_LETTER = 16
};

/* 3 stands in for Cyrillic З. */
static const char bases[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ3";

enum {
    BASE_COUNT = sizeof bases - 1
};

struct sketch {
    uint8_t cells[CELLS];
    int slimness; /* the width's share of width and height together, out of FULL */
};

struct model_letter {
    struct sketch sketch;
    unsigned base;
};

/* The font's own letters, in both cases. */
struct alphabet {
    struct model_letter letters[2 * BASE_COUNT + 1];
    size_t count;
    int capital_top;
    int small_top;
    int baseline;
};

/* Spreads one row of `width` pixels over the grid's columns. Each sum is at most `width`. */
static void spread_row(uint64_t row, int width, int sums[GRID])
{
    for (; row; row &= row - 1) {
        int start = __builtin_ctzll(row) * GRID;
        for (int cell = start / width; cell * width < start + GRID; cell++)
            sums[cell] += min_int(start + GRID, (cell + 1) * width) - max_int(start, cell * width);
    }
}

/* Makes strokes that lie a cell apart overlap. Each area becomes 16 times as large. */
static void blur(int areas[GRID][GRID])
{
    int across[GRID][GRID];
    for (int y = 0; y < GRID; y++)
        for (int x = 0; x < GRID; x++)
            across[y][x] =
                areas[y][max_int(x - 1, 0)] + 2 * areas[y][x] + areas[y][min_int(x + 1, GRID - 1)];
    for (int y = 0; y < GRID; y++)
        for (int x = 0; x < GRID; x++)
            areas[y][x] = across[max_int(y - 1, 0)][x] + 2 * across[y][x] +
                          across[min_int(y + 1, GRID - 1)][x];
}

/* Draws the ink in the rows from `first` up to `end`. False if there is none. */
static bool draw_sketch(struct sketch *sketch, const struct shape *shape, int first, int end)
{
    uint64_t columns = 0;
    while (first < end && !shape->rows[first])
        first++;
    while (first < end && !shape->rows[end - 1])
        end--;
    for (int y = first; y < end; y++)
        columns |= shape->rows[y];
    if (!columns)
        return false;
    int margin = __builtin_ctzll(columns);
    int width = SHAPE_SIDE - __builtin_clzll(columns) - margin;
    int height = end - first;
    int areas[GRID][GRID] = {0};
    for (int y = 0; y < height; y++) {
        int sums[GRID] = {0};
        spread_row(shape->rows[first + y] >> margin, width, sums);
        int start = y * GRID;
        for (int cell = start / height; cell * height < start + GRID; cell++) {
            int share = min_int(start + GRID, (cell + 1) * height) - max_int(start, cell * height);
            for (int x = 0; x < GRID; x++)
                areas[cell][x] += share * sums[x];
        }
    }
    blur(areas);
    int scale = (FULL << 16) / (16 * width * height);
    for (int cell = 0; cell < CELLS; cell++)
        sketch->cells[cell] = (uint8_t)(areas[cell / GRID][cell % GRID] * scale >> 16);
    sketch->slimness = FULL * width / (width + height);
    return true;
}

/* Stretched, every bar is a full grid, so the proportions count too. */
static int distance(const struct sketch *a, const struct sketch *b)
{
    int sum = 0;
    for (int cell = 0; cell < CELLS; cell++)
        sum += abs(a->cells[cell] - b->cells[cell]);
    return sum + CELLS / 2 * abs(a->slimness - b->slimness);
}

/* The first row without ink, or 0. */
static int first_gap(const struct shape *shape)
{
    for (int y = 1; y < shape->height; y++)
        if (!shape->rows[y])
            return y;
    return 0;
}

static bool is_telling(const struct shape *shape)
{
    if (shape->width == 0 || shape->copies > MOST_COPIES_OF_A_LETTER)
        return false;
    return shape->copies <= 2 || shape->original >= ' ' || !shape_is_box(shape);
}

static void add_letter(struct alphabet *alphabet, const struct shape *shape, int first,
                       unsigned base)
{
    struct model_letter *letter = &alphabet->letters[alphabet->count];
    letter->base = base;
    if (is_telling(shape) && draw_sketch(&letter->sketch, shape, first, shape->height))
        alphabet->count++;
}

static void learn_alphabet(struct alphabet *alphabet, const struct shape *shapes)
{
    alphabet->count = 0;
    for (unsigned base = 0; base < BASE_COUNT; base++) {
        const struct shape *capital = &shapes[(size_t)bases[base]];
        const struct shape *small = &shapes[(size_t)bases[base] | 0x20];
        add_letter(alphabet, capital, 0, base);
        if (small->original != capital->original)
            add_letter(alphabet, small, 0, base);
    }
    /* An accent takes the place of the dot. */
    add_letter(alphabet, &shapes['i'], first_gap(&shapes['i']), 'I' - 'A');
    alphabet->capital_top = shapes['E'].top;
    alphabet->small_top = shapes['e'].top;
    alphabet->baseline = shapes['E'].top + shapes['E'].height;
}

/* The distance to each base letter, for the best of the ways in which a glyph was cut. */
struct distances {
    int to[BASE_COUNT];
};

static struct distances far_from_all(void)
{
    struct distances distances;
    for (size_t base = 0; base < BASE_COUNT; base++)
        distances.to[base] = INT_MAX;
    return distances;
}

static void try_cut(struct distances *distances, const struct alphabet *alphabet,
                    const struct shape *shape, int first, int end)
{
    struct sketch sketch;
    bool keeps_body = first >= 0 && end <= shape->height && 5 * (end - first) >= 2 * shape->height;
    if (!keeps_body || !draw_sketch(&sketch, shape, first, end))
        return;
    for (size_t i = 0; i < alphabet->count; i++) {
        int *to = &distances->to[alphabet->letters[i].base];
        *to = min_int(*to, distance(&sketch, &alphabet->letters[i].sketch));
    }
}

static int least(const struct distances *distances)
{
    int nearest = INT_MAX;
    for (size_t base = 0; base < BASE_COUNT; base++)
        nearest = min_int(nearest, distances->to[base]);
    return nearest;
}

static uint32_t bases_within(const struct distances *distances, int reach)
{
    uint32_t set = 0;
    for (size_t base = 0; base < BASE_COUNT; base++)
        set |= (uint32_t)(distances->to[base] <= reach) << base;
    return set;
}

/* A stroke changes l too much for a sketch, but leaves it a stem that stands alone at the top. */
static uint32_t stroked_l(const struct alphabet *alphabet, const struct shape *shape)
{
    uint64_t stem = shape_full_row(shape);
    for (int y = 0; y < shape->height; y++)
        stem &= shape->rows[y];
    bool is_like = stem == shape->rows[0] && stem != shape_full_row(shape) &&
                   shape->top <= alphabet->capital_top &&
                   shape->top + shape->height == alphabet->baseline;
    return (uint32_t)is_like << ('L' - 'A');
}

static struct resemblance compare(const struct alphabet *alphabet, const struct shape *shape)
{
    struct distances whole = far_from_all();
    struct distances without_top = far_from_all();
    struct distances without_bottom = far_from_all();
    try_cut(&whole, alphabet, shape, 0, shape->height);

    /* A mark above ends at a gap or, if it touches its letter, at the top of such letters. */
    int gap = first_gap(shape);
    int capital_top = alphabet->capital_top - shape->top;
    int tops[] = {capital_top, capital_top > 0 ? capital_top + 1 : 0,
                  alphabet->small_top - shape->top};
    if (gap > 0)
        try_cut(&without_top, alphabet, shape, gap, shape->height);
    for (size_t i = 0; gap == 0 && i < COUNT_OF(tops); i++)
        if (tops[i] > 0)
            try_cut(&without_top, alphabet, shape, tops[i], shape->height);
    int bottom = alphabet->baseline - shape->top;
    if (bottom < shape->height)
        try_cut(&without_bottom, alphabet, shape, 0, bottom);

    int nearest = min_int(least(&whole), min_int(least(&without_top), least(&without_bottom)));
    int reach = min_int(nearest, NEAR - SLACK) + SLACK;
    int remote = min_int(nearest, NEAR) + REMOTE_SLACK;
    return (struct resemblance){
        .whole = bases_within(&whole, reach),
        .without_top = bases_within(&without_top, reach),
        .without_bottom = bases_within(&without_bottom, reach),
        .with_stroke = bases_within(&whole, min_int(nearest, NEAR) + STROKE_SLACK) |
                       stroked_l(alphabet, shape),
        .remotely = bases_within(&whole, remote) | bases_within(&without_top, remote) |
                    bases_within(&without_bottom, remote),
        .is_ascii_copy = shape->original < FIRST_HIGH_CODE,
    };
}

void resemblances_find(struct resemblances *found, const struct font_shapes *shapes)
{
    struct alphabet alphabet;
    learn_alphabet(&alphabet, shapes->of);
    *found = (struct resemblances){0};
    for (size_t i = 0; i < alphabet.count; i++)
        found->known |= 1U << alphabet.letters[i].base;
    for (size_t i = 0; i < HIGH_CODE_COUNT; i++) {
        const struct shape *shape = &shapes->of[FIRST_HIGH_CODE + i];
        found->is_telling[i] = is_telling(shape);
        if (found->is_telling[i])
            found->of[i] = compare(&alphabet, shape);
    }
}

enum verdict resemblances_judge(const struct resemblances *found, uint32_t code, uint32_t character)
{
    if (!found->is_telling[code - FIRST_HIGH_CODE])
        return VERDICT_OPEN;
    if (character == NO_CHARACTER)
        return VERDICT_UNLIKE;
    struct likeness likeness = likeness_of(character);
    const char *base = likeness.base ? strchr(bases, likeness.base) : NULL;
    uint32_t bit = base ? 1U << (base - bases) : 0;
    if (!(found->known & bit))
        return VERDICT_OPEN;
    const struct resemblance *glyph = &found->of[code - FIRST_HIGH_CODE];
    /* Small fonts leave marks out. */
    uint32_t unmarked = glyph->is_ascii_copy ? glyph->whole : 0;
    const uint32_t matches[] = {
        [MARK_NONE] = glyph->whole,
        [MARK_ABOVE] = unmarked | glyph->without_top,
        [MARK_BELOW] = unmarked | glyph->without_bottom,
        [MARK_ACROSS] = glyph->with_stroke,
    };
    if (matches[likeness.mark] & bit)
        return VERDICT_LIKE;
    return glyph->remotely & bit ? VERDICT_OPEN : VERDICT_UNLIKE;
}
