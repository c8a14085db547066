#include "analysis/glyph_similarity.h"

#include <limits.h>
#include <stdlib.h>

#include "base/numbers.h"

enum {
    GRID = 8,
    CELLS = GRID * GRID,
    FULL = 240, /* the value of a cell that is all ink */
    /* Distances, in cells that differ wholly. */
    NEAR = 9 * FULL,
    /* A letter still matches if the best match is nearer by no more than this. */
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

/* A binomial blur, so that strokes a cell apart overlap. It multiplies each value by 16. */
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
static bool draw_sketch(struct sketch *sketch, const struct bitmask *mask, int first, int end)
{
    uint64_t columns = 0;
    while (first < end && !mask->rows[first])
        first++;
    while (first < end && !mask->rows[end - 1])
        end--;
    for (int y = first; y < end; y++)
        columns |= mask->rows[y];
    if (!columns)
        return false;
    int margin = __builtin_ctzll(columns);
    int width = BITMASK_SIDE - __builtin_clzll(columns) - margin;
    int height = end - first;
    int areas[GRID][GRID] = {0};
    for (int y = 0; y < height; y++) {
        int sums[GRID] = {0};
        spread_row(mask->rows[first + y] >> margin, width, sums);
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

/* Any bar fills the whole grid once it is stretched, so the aspect ratio counts too. */
static int distance(const struct sketch *a, const struct sketch *b)
{
    int sum = 0;
    for (int cell = 0; cell < CELLS; cell++)
        sum += abs(a->cells[cell] - b->cells[cell]);
    return sum + CELLS / 2 * abs(a->slimness - b->slimness);
}

/* The first row without ink, or 0. */
static int first_gap(const struct bitmask *mask)
{
    for (int y = 1; y < mask->height; y++)
        if (!mask->rows[y])
            return y;
    return 0;
}

int mark_distance(const struct bitmask *a, const struct bitmask *b)
{
    struct sketch marks[2];
    if (!draw_sketch(&marks[0], a, 0, first_gap(a)) || !draw_sketch(&marks[1], b, 0, first_gap(b)))
        return INT_MAX;
    return 100 * distance(&marks[0], &marks[1]) / (CELLS * FULL);
}

static bool is_evidence(const struct bitmask *mask)
{
    if (mask->width == 0 || mask->copies > MOST_COPIES_OF_A_LETTER)
        return false;
    return mask->copies <= 2 || mask->original >= ' ' || !bitmask_is_box(mask);
}

static void add_letter(struct alphabet *alphabet, const struct bitmask *mask, int first,
                       unsigned base)
{
    struct model_letter *letter = &alphabet->letters[alphabet->count];
    letter->base = base;
    if (is_evidence(mask) && draw_sketch(&letter->sketch, mask, first, mask->height))
        alphabet->count++;
}

static void learn_alphabet(struct alphabet *alphabet, const struct bitmask *masks)
{
    alphabet->count = 0;
    for (unsigned base = 0; base < BASE_COUNT; base++) {
        const struct bitmask *capital = &masks[(size_t)bases[base]];
        const struct bitmask *small = &masks[(size_t)bases[base] | 0x20];
        add_letter(alphabet, capital, 0, base);
        if (small->original != capital->original)
            add_letter(alphabet, small, 0, base);
    }
    /* An accent takes the place of the dot. */
    add_letter(alphabet, &masks['i'], first_gap(&masks['i']), 'I' - 'A');
    alphabet->capital_top = masks['E'].top;
    alphabet->small_top = masks['e'].top;
    alphabet->baseline = masks['E'].top + masks['E'].height;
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
                    const struct bitmask *mask, int first, int end)
{
    struct sketch sketch;
    bool keeps_body = first >= 0 && end <= mask->height && 5 * (end - first) >= 2 * mask->height;
    if (!keeps_body || !draw_sketch(&sketch, mask, first, end))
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

/* The stroke of ł defeats the grid, so it is known by a stem that stands alone at the top. */
static uint32_t stroked_l(const struct alphabet *alphabet, const struct bitmask *mask)
{
    uint64_t stem = bitmask_full_row(mask);
    for (int y = 0; y < mask->height; y++)
        stem &= mask->rows[y];
    bool is_like = stem == mask->rows[0] && stem != bitmask_full_row(mask) &&
                   mask->top <= alphabet->capital_top &&
                   mask->top + mask->height == alphabet->baseline;
    return (uint32_t)is_like << ('L' - 'A');
}

static struct resemblance compare(const struct alphabet *alphabet, const struct bitmask *mask)
{
    struct distances whole = far_from_all();
    struct distances without_top = far_from_all();
    struct distances without_bottom = far_from_all();
    try_cut(&whole, alphabet, mask, 0, mask->height);

    /* A mark above ends at a gap or, if it touches its letter, at the top of such letters. */
    int gap = first_gap(mask);
    int capital_top = alphabet->capital_top - mask->top;
    int tops[] = {capital_top, capital_top > 0 ? capital_top + 1 : 0,
                  alphabet->small_top - mask->top};
    if (gap > 0)
        try_cut(&without_top, alphabet, mask, gap, mask->height);
    for (size_t i = 0; gap == 0 && i < COUNT_OF(tops); i++)
        if (tops[i] > 0)
            try_cut(&without_top, alphabet, mask, tops[i], mask->height);
    int bottom = alphabet->baseline - mask->top;
    if (bottom < mask->height)
        try_cut(&without_bottom, alphabet, mask, 0, bottom);

    int nearest = min_int(least(&whole), min_int(least(&without_top), least(&without_bottom)));
    int reach = min_int(nearest, NEAR - SLACK) + SLACK;
    int remote = min_int(nearest, NEAR) + REMOTE_SLACK;
    return (struct resemblance){
        .whole = bases_within(&whole, reach),
        .without_top = bases_within(&without_top, reach),
        .without_bottom = bases_within(&without_bottom, reach),
        .with_stroke =
            bases_within(&whole, min_int(nearest, NEAR) + STROKE_SLACK) | stroked_l(alphabet, mask),
        .remotely = bases_within(&whole, remote) | bases_within(&without_top, remote) |
                    bases_within(&without_bottom, remote),
        .is_ascii_copy = mask->original < FIRST_HIGH_CODE,
    };
}

void resemblances_find(struct resemblances *found, const struct font_bitmasks *masks,
                       uint32_t first_code)
{
    struct alphabet alphabet;
    learn_alphabet(&alphabet, masks->of);
    *found = (struct resemblances){0};
    for (size_t i = 0; i < alphabet.count; i++)
        found->known |= 1U << alphabet.letters[i].base;
    for (size_t i = first_code; i < BITMASK_COUNT; i++) {
        const struct bitmask *mask = &masks->of[i];
        found->is_evidence[i] = is_evidence(mask);
        if (found->is_evidence[i])
            found->of[i] = compare(&alphabet, mask);
        for (unsigned base = 0; found->of[i].is_ascii_copy && base < BASE_COUNT; base++)
            if (masks->of[(size_t)bases[base]].original == mask->original ||
                masks->of[(size_t)bases[base] | 0x20].original == mask->original)
                found->of[i].copied |= 1U << base;
    }
}

static uint32_t base_bit(uint32_t character)
{
    char letter = likeness_of(character).base;
    const char *base = letter ? strchr(bases, letter) : NULL;
    return base ? 1U << (base - bases) : 0;
}

bool resemblances_can_judge(const struct resemblances *found, uint32_t character)
{
    return found->known & base_bit(character);
}

enum verdict resemblances_judge(const struct resemblances *found, uint32_t code, uint32_t character)
{
    if (!found->is_evidence[code])
        return VERDICT_OPEN;
    if (character == NO_CHARACTER)
        return VERDICT_UNLIKE;
    if (!resemblances_can_judge(found, character))
        return VERDICT_OPEN;
    uint32_t bit = base_bit(character);

    const struct resemblance *glyph = &found->of[code];
    /* Small fonts leave marks out. */
    uint32_t unmarked = glyph->copied;
    const uint32_t matches[] = {
        [MARK_NONE] = glyph->whole,
        [MARK_ABOVE] = unmarked | glyph->without_top,
        [MARK_BELOW] = unmarked | glyph->without_bottom,
        [MARK_ACROSS] = glyph->with_stroke,
    };
    if (matches[likeness_of(character).mark] & bit)
        return VERDICT_LIKE;
    return glyph->remotely & bit ? VERDICT_OPEN : VERDICT_UNLIKE;
}
