/*
 * Fits a mark above or below a letter, within the line. Both return the mark in its place, and may
 * squeeze the letter for it. If there is no room even so, the mark is empty and the letter says so.
 */
#include "draft/marks/marks.h"

#include <math.h>

#include "draft/shapes/pen.h"
#include "draft/shapes/resize.h"

/* The rows of a letter and of its mark, which must share what the line has. */
struct stack {
    int mark;
    int gap;
    int body;
    bool is_fragile; /* a very small letter that has no row to spare, such as S */
    int sink;        /* rows below the baseline that the letter could drop into */
};

static void give_up(int *rows, int least, int *lacking)
{
    int given = clamp_int(*rows - least, 0, max_int(0, *lacking));
    *rows -= given;
    *lacking -= given;
}

/* Takes rows from where they are missed least. False if even that is not enough. */
static bool make_room(const struct study *study, struct stack *stack, int rows, bool keeps_body,
                      bool lies_flat)
{
    bool is_crisp = study->own.is_crisp;
    struct stack wish = *stack;
    int lacking = wish.mark + wish.gap + wish.body - rows;
    /* A capital must stay taller than the small letters. */
    int least_body = max_int(5, wish.body - (wish.body + 1) / (is_crisp ? 5 : 7));
    if (!study->has_only_capitals)
        least_body =
            max_int(least_body, (int)lround(proportions_height(&study->cases[CASE_SMALL])) + 1);
    int least_mark = min_int(wish.mark, max_int(2, (wish.mark + 1) / 2));
    give_up(&stack->gap, max_int(1, wish.gap / 2), &lacking);
    give_up(&stack->mark, max_int(is_crisp ? 2 : 3, (wish.mark * 3 + 3) / 4), &lacking);
    if (!keeps_body)
        give_up(&stack->body, least_body, &lacking);
    give_up(&stack->gap, 1, &lacking);
    give_up(&stack->mark, least_mark, &lacking);
    if (is_crisp && wish.body < 10) {
        /* A mark that touches a very small letter makes another letter of it. */
        if (lies_flat || wish.body <= 5)
            give_up(&stack->mark, 1, &lacking);
        give_up(&stack->gap, stack->mark > 1 || wish.is_fragile ? 0 : 1, &lacking);
        if (wish.is_fragile)
            give_up(&stack->sink, 0, &lacking);
    }
    give_up(&stack->body, max_int(wish.body <= 5 ? 4 : 5, wish.body * 2 / 3), &lacking);
    give_up(&stack->mark, 1, &lacking);
    give_up(&stack->sink, 0, &lacking);
    give_up(&stack->gap, 0, &lacking);
    return lacking <= 0;
}

/* Rows of a crisp mark are merged, not dropped, so that its width still tells it from a dot. */
static struct shape flatten(struct shape mark, int rows, bool is_crisp)
{
    if (rows > 2 || !is_crisp || mark.height <= rows)
        return resize_height(mark, rows, is_crisp);
    bool is_ring = mark.height > 2 && shape_likeness(mark, shape_flip(mark)) > 0.99;
    if (is_ring)
        return pen_box(mark.pool,
                       (struct ink_box){.right = max_int(2, mark.width - 1), .bottom = rows});
    struct shape flat = {.pool = mark.pool};
    for (int row = 0; row < mark.height; row++) {
        int y = mark.top + row;
        flat = shape_join(flat,
                          shape_move(shape_rows(mark, y, y + 1), 0, row * rows / mark.height - y));
    }
    return flat;
}

static struct shape centre_mark(const struct study *study, const struct mark *mark,
                                struct shape shape, struct shape body, bool is_below)
{
    double wanted = mark_anchor(study, body, shape, is_below) + mark->offset;
    return shape_move(shape, (int)floor(wanted - span_middle(shape_span(shape, 0, 0)) + 0.5), 0);
}

struct shape stack_above(struct mark_box *box, const struct mark *mark, bool may_sink,
                         struct letter *letter)
{
    const struct study *study = box->study;
    bool is_crisp = study->own.is_crisp;
    const struct proportions *capital = &study->cases[CASE_CAPITAL];
    struct ink_box body = shape_bounds(letter->ink);
    struct stack stack = {box_height(shape_bounds(mark->shape)), mark->gap, box_height(body)};
    int spare = may_sink && body.bottom < study->ink_room.bottom;
    stack.sink = spare;
    stack.is_fragile = stack.body <= 5 && !resize_has_spare_row(letter->ink);
    int shoulder = mark_find_shoulder(box);
    bool is_squeezed_by_font = shoulder > capital->top + 0.5 + 0.04 * proportions_height(capital) &&
                               !stack.is_fragile && body.top < shoulder &&
                               shoulder < body.bottom - 3;
    if (is_squeezed_by_font)
        stack.body = body.bottom - shoulder;
    if (!make_room(study, &stack, body.bottom - study->ink_room.top, is_squeezed_by_font,
                   mark->lies_flat)) {
        letter->lacks_mark = true;
        return (struct shape){.pool = letter->ink.pool};
    }
    letter->ink =
        shape_move(resize_height(letter->ink, stack.body, is_crisp), 0, spare - stack.sink);
    body.bottom += spare - stack.sink;
    struct shape shape = flatten(mark->shape, stack.mark, is_crisp);
    shape = shape_move(shape, 0, body.bottom - stack.body - stack.gap - shape_bounds(shape).bottom);
    return centre_mark(study, mark, shape, letter->ink, false);
}

struct shape stack_below(const struct study *study, enum mark_kind kind, const struct mark *mark,
                         struct letter *letter)
{
    bool is_crisp = study->own.is_crisp;
    struct ink_box body = shape_bounds(letter->ink);
    struct stack stack = {box_height(shape_bounds(mark->shape)), mark->gap, box_height(body)};
    int lacking = body.bottom + stack.gap + stack.mark - study->ink_room.bottom;
    give_up(&stack.gap, 1, &lacking);
    give_up(&stack.mark, max_int(stack.body >= 10 ? 2 : 1, stack.mark / 2), &lacking);
    give_up(&stack.gap, kind == MARK_DOT_BELOW && stack.body > 5 ? 1 : 0, &lacking);
    give_up(&stack.body, max_int(4, stack.body * 2 / 3), &lacking);
    if (lacking > 0) {
        letter->lacks_mark = true;
        return (struct shape){.pool = letter->ink.pool};
    }
    letter->ink = shape_move(resize_height(letter->ink, stack.body, is_crisp), 0,
                             stack.body - box_height(body));
    int foot = body.top + stack.body;
    struct shape shape = resize_height(mark->shape, stack.mark, is_crisp);
    shape = shape_move(shape, 0, foot + stack.gap - shape_bounds(shape).top);
    if (kind != MARK_OGONEK)
        return centre_mark(study, mark, shape, letter->ink, true);
    /* It hangs from the right end of the letter's foot. */
    struct shape sole = shape_rows(letter->ink, foot - max_int(1, stack.body / 12), foot);
    return shape_move(shape, shape_bounds(sole).right - shape_bounds(shape).right, 0);
}
