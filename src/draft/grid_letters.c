/*
 * Cyrillic for pixel fonts. At their sizes an outline font comes out ragged and in another weight,
 * so these letters are built from stems and bars like the font's own.
 */
#include "draft/built_letters.h"

#include <math.h>
#include <unicase.h>

#include "draft/pen.h"
#include "draft/resize.h"

enum {
    MOST_TRACKS = 7
};

/*
 * A letter on a grid whose columns and rows are strokes (s), gaps that stretch (g) or narrow
 * nubs (n). Rows may also be the ascender (a), a stroke at its top (t), the descender (d) or a
 * short tail (j). A cell is ink (#), ink with its corner rounded (o), or part of a diagonal (/).
 * A capital's plan serves its small letter too, unless that has its own.
 */
static const struct plan {
    char32_t character;
    const char *columns;
    const char *rows;
    const char *cells;
} plans[] = {
    {U'б', "sgs", "tasgs", "o## #.. ##o #.# o#o"},
    {U'ф', "sgsgs", "asgsd", "..#.. o###o #.#.# o###o ..#.."},
    {U'Б', "sgs", "sgsgs", "### #.. ##o #.# ##o"},
    {U'В', "sgs", "sgsgs", "##o #.# ##o #.# ##o"},
    {U'Г', "sg", "sg", "## #."},
    {U'Д', "nsgsn", "sgsj", ".o##. .#.#. ##### #...#"},
    {U'Ж', "sgsgs", "gsg", "#.#.# o###o #.#.#"},
    {U'З', "sgs", "sgsgs", "##o ..# .#o ..# ##o"},
    {U'И', "sgs", "g", "#/#"},
    {U'Л', "nsgs", "sgs", ".o## .#.# #o.#"},
    {U'Н', "sgs", "gsg", "#.# ### #.#"},
    {U'П', "sgs", "sg", "### #.#"},
    {U'Т', "gsg", "sg", "### .#."},
    {U'У', "sgs", "gsgs", "#.# o## ..# ##o"},
    {U'Ф', "sgsgs", "nsgsn", "..#.. o###o #.#.# o###o ..#.."},
    {U'Ц', "sgsn", "gsj", "#.#. #### ...#"},
    {U'Ч', "sgs", "gsg", "#.# o## ..#"},
    {U'Ш', "sgsgs", "gs", "#.#.# #####"},
    {U'Щ', "sgsgsn", "gsj", "#.#.#. ###### .....#"},
    {U'Ъ', "nsgs", "sgsgs", "##.. .#.. .##o .#.# .##o"},
    {U'Ы', "sgsns", "sgsgs", "#...# #...# ##o.# #.#.# ##o.#"},
    {U'Ь', "sgs", "sgsgs", "#.. #.. ##o #.# ##o"},
    {U'Э', "sgs", "sgsgs", "##o ..# .## ..# ##o"},
    {U'Ю', "snsgs", "sgsgs", "#.o#o #.#.# ###.# #.#.# #.o#o"},
    {U'Я', "sgs", "sgsgs", "o## #.# o## #.# #.#"},
    {U'Є', "sgs", "sgsgs", "o## #.. ##. #.. o##"},
    {U'Џ', "sgsgs", "gsj", "#...# ##### ..#.."},
};

/* Where each column or row begins, and where the last one ends. */
struct tracks {
    int edges[MOST_TRACKS + 1];
};

static int count_of(const char *kinds, char kind)
{
    int count = 0;
    for (; *kinds; kinds++)
        count += *kinds == kind;
    return count;
}

static struct tracks lay_columns(const struct font_measurements *measures,
                                 const struct proportions *model, const char *kinds)
{
    int stem = max_int(1, (int)lround(model->stem));
    int flat = (int)lround(model->flat_width);
    int stems = count_of(kinds, 's');
    int gaps = count_of(kinds, 'g');
    int nubs = count_of(kinds, 'n');
    int nub = (stem + 2) / 3;
    int counter = max_int(1, flat - 2 * stem);
    int gap = counter;
    if (stems == 1)
        gap =
            gaps == 1 ? max_int(2, flat - stem - (counter > 2)) : max_int(1, (flat - stem + 1) / 2);
    else if (stems + nubs > 3 || gaps > 1)
        gap = max_int(1, (counter * 2 + 1) / 3);
    bool ends_in_tail = kinds[strlen(kinds) - 1] == 'n' && nubs == 1;
    while (stems * stem + gaps * gap + nubs * nub > letter_widest(measures, false)) {
        if (gap > 1)
            gap--;
        else if (ends_in_tail && nub > 0)
            nub = 0;
        else if (stem > 1)
            stem--;
        else
            break;
    }
    struct tracks tracks = {0};
    for (int i = 0; kinds[i]; i++)
        tracks.edges[i + 1] = tracks.edges[i] + (kinds[i] == 's'   ? stem
                                                 : kinds[i] == 'g' ? gap
                                                                   : nub);
    return tracks;
}

static struct tracks lay_rows(const struct font_measurements *measures,
                              const struct proportions *model, const char *kinds)
{
    int top = (int)lround(model->top);
    int baseline = (int)lround(model->baseline);
    int bars = count_of(kinds, 's');
    int gaps = count_of(kinds, 'g');
    int bar =
        clamp_int(lround(model->bar), 1, max_int(1, (baseline - top - gaps) / max_int(1, bars)));
    int nub = baseline - top >= 7 ? (baseline - top + 3) / 8 : 0;
    int spare = max_int(0, baseline - top - bars * bar - count_of(kinds, 'n') * nub);
    int ascent = max_int(0, top - measures->ascender);
    int depth = max_int(0, measures->ink_room.bottom - baseline);
    struct tracks tracks = {{strchr("at", kinds[0]) ? top - ascent : top}};
    for (int i = 0; kinds[i]; i++) {
        int size = bar;
        if (kinds[i] == 'g') {
            size = spare / gaps--;
            spare -= size;
        } else if (kinds[i] == 'n') {
            size = nub;
        } else if (kinds[i] == 't') {
            size = min_int(bar, ascent);
        } else if (kinds[i] == 'a') {
            size = top - tracks.edges[i];
        } else if (kinds[i] == 'd') {
            size = measures->descender - baseline;
        } else if (kinds[i] == 'j') {
            size = min_int(depth, (baseline - top + 3) / 6);
        }
        tracks.edges[i + 1] = tracks.edges[i] + size;
    }
    return tracks;
}

static bool is_ink(const struct plan *plan, int column, int row)
{
    int width = (int)strlen(plan->columns);
    return column >= 0 && column < width && row >= 0 && row < (int)strlen(plan->rows) &&
           plan->cells[row * (width + 1) + column] != '.';
}

/* With ink both above and below, the cell is a waist, and is notched even in a square font. */
static void round_corner(const struct font_measurements *measures, const struct plan *plan,
                         int column, int row, struct shape *cell)
{
    /* With too few rows for its counters, only its corners tell a letter from a block. */
    bool is_round =
        measures->has_round_corners || proportions_height(&measures->cases[CASE_CAPITAL]) < 5;
    bool above = is_ink(plan, column, row - 1);
    bool below = is_ink(plan, column, row + 1);
    int x = is_ink(plan, column - 1, row) ? cell->left + cell->width - 1 : cell->left;
    for (int y = cell->top; y < cell->top + cell->height; y++) {
        bool is_corner = y == (above ? cell->top + cell->height - 1 : cell->top);
        if ((above && below) || (is_corner && is_round))
            shape_put(cell, x, y, (struct shape_pixel){0});
    }
}

/* From the foot of the left stem to the head of the right one. */
static struct shape draw_diagonal(struct pool *pool, struct box box, int thickness)
{
    struct shape shape = shape_create(pool, box);
    int width = box_width(box);
    int run = min_int(box_height(box) - thickness - (box_height(box) > width + 1 ? 2 : 0),
                      2 * (width - 1));
    int foot = box.bottom - (box_height(box) - run - thickness) / 2;
    for (int i = 0; i < width; i++) {
        int y = foot - (width > 1 ? (run * i + (width - 1) / 2) / (width - 1) : 0);
        for (int row = y - thickness; row < y; row++)
            shape_put(&shape, box.left + i, row, (struct shape_pixel){.cover = FULL_COVER});
    }
    return shape;
}

static struct shape draw_plan(const struct font_measurements *measures, struct pool *pool,
                              const struct proportions *model, const struct plan *plan)
{
    struct proportions roomy = *model;
    if (strchr(plan->cells, '/'))
        roomy.flat_width = fmax(model->flat_width, 2 * model->stem + 2);
    struct tracks columns = lay_columns(measures, &roomy, plan->columns);
    struct tracks rows = lay_rows(measures, model, plan->rows);
    struct shape ink = {.pool = pool};
    int width = (int)strlen(plan->columns);
    for (int row = 0; plan->rows[row]; row++) {
        for (int column = 0; column < width; column++) {
            char kind = plan->cells[row * (width + 1) + column];
            struct box box = {columns.edges[column], rows.edges[row], columns.edges[column + 1],
                              rows.edges[row + 1]};
            if (kind == '.')
                continue;
            /* With no room beside the letter, its tail hangs from the last stem. */
            if (box_width(box) == 0)
                box.left = columns.edges[column - 1];
            int thickness = model->stem >= 2 || box_height(box) > 2 * box_width(box) + 1 ? 2 : 1;
            struct shape cell =
                kind == '/' ? draw_diagonal(pool, box, thickness) : pen_box(pool, box);
            if (kind == 'o')
                round_corner(measures, plan, column, row, &cell);
            ink = shape_join(ink, cell);
        }
    }
    return shape_trim(ink);
}

static const struct plan *find_plan(uint32_t character)
{
    for (const struct plan *plan = plans; plan < plans + COUNT_OF(plans); plan++)
        if (plan->character == character)
            return plan;
    return NULL;
}

/* Diagonals are best taken from the font's own capital. */
static bool shrink_capital(const struct font_measurements *measures, struct pool *pool,
                           uint32_t capital, struct letter *letter)
{
    const struct proportions *small = &measures->cases[CASE_SMALL];
    if (!letter_from_font(&measures->glyphs, pool, capital, letter))
        return false;
    struct shape ink = resize_height(letter->ink, (int)lround(proportions_height(small)), true);
    int width = box_width(shape_bounds(ink));
    int narrower = (int)lround(measures->cases[CASE_CAPITAL].flat_width - small->flat_width);
    if (capital == 'M')
        narrower = (width - (int)small->flat_width - 2) / 2 * 2;
    *letter = letter_space_out(measures, CASE_SMALL,
                               resize_width(ink, width - max_int(0, narrower), true));
    return true;
}

bool grid_letter_build(const struct font_measurements *measures, struct pool *pool,
                       uint32_t character, struct letter *letter)
{
    if (character == U'м' || character == U'к')
        return shrink_capital(measures, pool, character == U'м' ? 'M' : 'K', letter);
    if (character == U'я' && shrink_capital(measures, pool, 'R', letter)) {
        letter->ink = shape_mirror(letter->ink);
        return true;
    }
    const struct plan *plan = measures->has_small_capitals ? NULL : find_plan(character);
    if (!plan)
        plan = find_plan(uc_toupper(character));
    if (!plan)
        return false;
    enum letter_case letter_case = font_case_of(measures, character);
    *letter = letter_space_out(measures, letter_case,
                               draw_plan(measures, pool, &measures->cases[letter_case], plan));
    return true;
}
