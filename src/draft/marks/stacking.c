/*
 * Fits a mark above or below a letter, within the line. The letter may be squeezed for it.
 */
#include "draft/marks/marks.h"

#include <limits.h>
#include <math.h>

#include "draft/pen.h"
#include "draft/resize.h"

/* The rows of a letter and of its mark, which must share what the line has. */
struct stack {
    int mark;
    int gap;
    int body;
    bool is_fragile; /* a very small letter that has no row to spare, such as S */
};

/* Heights of letters, in rows. */
enum {
    TINY_BODY = 5, /* the least that holds three bars, as in E */
    LEAST_BODY = 4,
    SMALL_BODY = 10 /* below this, a pixel font's marks may touch or lie flat */
};

/* Takes as many of the `lacking` rows from `rows` as leaves it `least`. */
static void shrink(int *rows, int least, int *lacking)
{
    int given = clamp_int(*rows - least, 0, max_int(0, *lacking));
    *rows -= given;
    *lacking -= given;
}

/* A capital must stay taller than the small letters, or Ż would read as ż. */
static int least_capital(const struct font_measurements *measures)
{
    return measures->has_only_capitals
               ? 0
               : (int)lround(proportions_height(&measures->cases[CASE_SMALL])) + 1;
}

/* Takes rows from where they are missed least. False if even that is not enough. */
static bool make_room(const struct font_measurements *measures, struct stack *stack, int rows,
                      bool keeps_body, bool lies_flat)
{
    bool is_crisp = measures->glyphs.is_crisp;
    struct stack natural = *stack;
    int lacking = natural.mark + natural.gap + natural.body - rows;
    /* A capital may lose a fifth, or a seventh if smooth. */
    int least_body = max_int(TINY_BODY, natural.body - (natural.body + 1) / (is_crisp ? 5 : 7));
    least_body = max_int(least_body, least_capital(measures));
    int half_mark = min_int(natural.mark, max_int(2, (natural.mark + 1) / 2));
    bool is_tiny = natural.body <= TINY_BODY;
    /* With no row above it, such a letter reads better plain than crushed under a mark. */
    if (is_tiny && rows <= natural.body)
        return false;

    /* First what is hardly seen: half of the gap, a quarter of the mark, a little of the letter. */
    shrink(&stack->gap, max_int(1, natural.gap / 2), &lacking);
    shrink(&stack->mark, max_int(is_crisp ? 2 : 3, (natural.mark * 3 + 3) / 4), &lacking);
    if (!keeps_body)
        shrink(&stack->body, least_body, &lacking);

    /* Then the gap goes down to one row, and the mark to half. */
    shrink(&stack->gap, 1, &lacking);
    shrink(&stack->mark, half_mark, &lacking);

    /* A small pixel font flattens the mark before it touches, which would make another letter. */
    if (is_crisp && natural.body < SMALL_BODY) {
        if (lies_flat || is_tiny)
            shrink(&stack->mark, 1, &lacking);
        shrink(&stack->gap, stack->mark > 1 || natural.is_fragile ? 0 : 1, &lacking);
    }

    if (natural.body >= least_capital(measures) && least_capital(measures) > TINY_BODY) {
        shrink(&stack->body, least_capital(measures), &lacking);
        shrink(&stack->mark, 1, &lacking);
        shrink(&stack->gap, 0, &lacking);
    }
    /* Last, the letter loses up to a third, and the mark all but one row. */
    shrink(&stack->body, max_int(is_tiny ? LEAST_BODY : TINY_BODY, natural.body * 2 / 3), &lacking);
    shrink(&stack->mark, 1, &lacking);
    shrink(&stack->gap, 0, &lacking);
    return lacking <= 0;
}

/* Rows of a crisp mark are merged, not dropped, so that its width still tells it from a dot. */
static struct shape flatten(struct shape mark, int rows, bool is_crisp)
{
    if (rows > 2 || !is_crisp || mark.height <= rows)
        return resize_height(mark, rows, is_crisp);
    bool is_ring = mark.height > 2 && dice_coefficient(mark, shape_flip(mark)) > 0.99;
    if (is_ring)
        return pen_box(mark.pool, (struct box){.right = rows > 1 ? max_int(2, mark.width - 1)
                                                                 : max_int(3, mark.width),
                                               .bottom = rows});
    struct shape flat = {.pool = mark.pool};
    for (int row = 0; row < mark.height; row++) {
        int y = mark.top + row;
        flat = shape_join(flat,
                          shape_move(shape_rows(mark, y, y + 1), 0, row * rows / mark.height - y));
    }
    return flat;
}

static struct shape centre_mark(const struct font_measurements *measures, const struct mark *mark,
                                struct shape shape, struct shape body, bool is_below)
{
    double wanted = mark_anchor(measures, body, shape, is_below) + mark->offset;
    return shape_move(shape, (int)floor(wanted - span_middle(shape_span(shape, 0, 0)) + 0.5), 0);
}

struct shape stack_above(struct mark_cache *cache, const struct mark *mark, struct letter *letter)
{
    const struct font_measurements *measures = cache->measures;
    bool is_crisp = measures->glyphs.is_crisp;
    const struct proportions *capital = &measures->cases[CASE_CAPITAL];
    struct box body = shape_bounds(letter->ink);
    struct stack stack = {box_height(shape_bounds(mark->shape)), mark->gap, box_height(body)};
    stack.is_fragile = stack.body <= TINY_BODY && !resize_has_spare_row(letter->ink);
    int shoulder = mark_find_shoulder(cache);
    bool is_squeezed_by_font = shoulder > capital->top + 0.5 + 0.04 * proportions_height(capital) &&
                               !stack.is_fragile && body.top < shoulder &&
                               shoulder < body.bottom - 3;
    if (is_squeezed_by_font)
        stack.body = max_int(body.bottom - shoulder, min_int(stack.body, least_capital(measures)));
    if (!make_room(measures, &stack, body.bottom - measures->ink_room.top, is_squeezed_by_font,
                   mark->lies_flat)) {
        letter->lacks_mark = true;
        return (struct shape){.pool = letter->ink.pool};
    }
    letter->ink = resize_height(letter->ink, stack.body, is_crisp);
    struct shape shape = flatten(mark->shape, stack.mark, is_crisp);
    shape = shape_move(shape, 0, body.bottom - stack.body - stack.gap - shape_bounds(shape).bottom);
    return centre_mark(measures, mark, shape, letter->ink, false);
}

struct shape stack_below(const struct font_measurements *measures, enum mark_kind kind,
                         const struct mark *mark, struct letter *letter)
{
    bool is_crisp = measures->glyphs.is_crisp;
    struct box body = shape_bounds(letter->ink);
    struct stack stack = {box_height(shape_bounds(mark->shape)), mark->gap, box_height(body)};
    /* An ogonek hangs from the right foot, and not from a swash on the left that reaches lower. */
    struct box right =
        shape_bounds(shape_columns(letter->ink, (body.left + body.right) / 2, INT_MAX));
    int swash = kind == MARK_OGONEK && box_width(right) > 0 ? body.bottom - right.bottom : 0;
    int lacking = body.bottom - swash + stack.gap + stack.mark - measures->ink_room.bottom;
    shrink(&stack.gap, 1, &lacking);
    shrink(&stack.mark, max_int(stack.body >= SMALL_BODY ? 2 : 1, stack.mark / 2), &lacking);
    shrink(&stack.gap, kind == MARK_DOT_BELOW && stack.body > TINY_BODY ? 1 : 0, &lacking);
    if (stack.body > TINY_BODY || resize_has_spare_row(letter->ink))
        shrink(&stack.body, max_int(LEAST_BODY, stack.body * 2 / 3), &lacking);
    if (lacking > 0) {
        letter->lacks_mark = true;
        return (struct shape){.pool = letter->ink.pool};
    }
    letter->ink = shape_move(resize_height(letter->ink, stack.body, is_crisp), 0,
                             stack.body - box_height(body));
    int foot = body.top + stack.body - swash;
    struct shape shape = resize_height(mark->shape, stack.mark, is_crisp);
    shape = shape_move(shape, 0, foot + stack.gap - shape_bounds(shape).top);
    if (kind != MARK_OGONEK)
        return centre_mark(measures, mark, shape, letter->ink, true);
    /* It hangs from the right end of the letter's foot. */
    struct shape sole = shape_rows(letter->ink, foot - max_int(1, stack.body / 12), foot);
    return shape_move(shape, shape_bounds(sole).right - shape_bounds(shape).right, 0);
}
