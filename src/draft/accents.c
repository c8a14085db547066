#include "draft/accents.h"

#include <limits.h>
#include <math.h>
#include <unictype.h>
#include <uninorm.h>

#include "draft/attachments.h"
#include "draft/pen.h"
#include "draft/resize.h"

enum {
    CARON = 0x30C,
    CEDILLA = 0x327,
    COMMA_BELOW = 0x326
};

/* What Unicode does not take apart. */
static const struct {
    char32_t character, base, accent;
} struck_letters[] = {
    {U'Ł', 'L', ATTACH_SHORT_SLASH}, {U'ł', 'l', ATTACH_SHORT_SLASH},
    {U'Ø', 'O', ATTACH_LONG_SLASH},  {U'ø', 'o', ATTACH_LONG_SLASH},
    {U'Đ', 'D', ATTACH_BAR},         {U'Ð', 'D', ATTACH_BAR},
    {U'đ', 'd', ATTACH_BAR},         {U'Ħ', 'H', ATTACH_BAR},
    {U'ħ', 'h', ATTACH_BAR},         {U'Ŧ', 'T', ATTACH_BAR},
    {U'ŧ', 't', ATTACH_BAR},         {U'ћ', 'h', ATTACH_BAR},
    {U'Ғ', U'Г', ATTACH_BAR},        {U'ғ', U'г', ATTACH_BAR},
};

static bool is_among(uint32_t character, const char32_t *characters)
{
    while (*characters && *characters != character)
        characters++;
    return *characters;
}

static bool take_one_accent(uint32_t *character, uint32_t *accent)
{
    for (size_t i = 0; i < COUNT_OF(struck_letters); i++) {
        if (struck_letters[i].character == *character) {
            *character = struck_letters[i].base;
            *accent = struck_letters[i].accent;
            return true;
        }
    }
    ucs4_t parts[UC_DECOMPOSITION_MAX_LENGTH];
    if (uc_canonical_decomposition(*character, parts) != 2)
        return false;
    *character = parts[0];
    *accent = parts[1];
    return true;
}

bool accents_find(uint32_t character, struct accented *parts)
{
    *parts = (struct accented){.base = character};
    for (uint32_t accent; take_one_accent(&parts->base, &accent);) {
        bool is_known = mark_kind_of(accent) != MARK_COUNT || attachment_is_known(accent);
        if (!is_known || parts->count == MOST_ACCENTS)
            return false;
        memmove(parts->accents + 1, parts->accents, (size_t)parts->count++ * sizeof accent);
        parts->accents[0] = accent;
    }
    /* Greek capitals wear their accent at the side. */
    bool is_greek_capital =
        parts->base >= U'Α' && parts->base <= U'Ω' && parts->accents[0] == 0x301;
    return parts->count > 0 && uc_is_alpha(parts->base) && !is_greek_capital;
}

/* The rows of a letter and of its mark, which must share what the line has. */
struct stack {
    int mark;
    int gap;
    int body;
    bool is_fragile; /* a very small letter that has no row to spare, such as S */
    int sink; /* how far the letter may drop below the baseline, and afterwards how far it need not
               */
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

/* Rows of a crisp mark are merged rather than dropped, so that its width still tells it from a dot.
 */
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

static void note_mark(struct letter *letter, const struct mark *mark)
{
    letter_note(letter, mark->donor ? METHOD_LIFTED_MARK : METHOD_DRAWN_MARK);
    if (mark->donor)
        letter->donor = mark->donor;
}

/* Returns the mark in its place. The letter may have been squeezed for it. */
static struct shape place_above(struct mark_box *box, const struct mark *mark, bool may_sink,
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

static struct shape place_below(const struct study *study, enum mark_kind kind,
                                const struct mark *mark, struct letter *letter)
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

/* Vietnamese sets a tone beside a circumflex, which saves height, and above other marks. */
static struct mark pair_marks(const struct study *study, struct mark lower, struct mark upper,
                              bool may_stand_aside, int rows)
{
    struct ink_box low = shape_bounds(lower.shape);
    struct ink_box high = shape_bounds(upper.shape);
    int gap = study->own.is_crisp || box_height(low) > 4;
    int lacking = box_height(low) + gap + box_height(high) + 1 - rows;
    double middle = span_middle(shape_span(lower.shape, 0, 0));
    int right = (low.left + low.right - high.left - high.right) / 2;
    int down = low.top - gap - high.bottom;
    bool is_small = box_height(low) < 5;
    if (may_stand_aside ? lacking > 0 || !is_small : lacking > box_height(low) / 2 + 1) {
        int drop = clamp_int(lacking, box_height(low) / 2 + gap, box_height(low) + gap);
        right = low.right - high.left - (is_small ? -1 : box_width(low) / 8);
        down += drop;
    }
    lower.shape = shape_join(lower.shape, shape_move(upper.shape, right, down));
    lower.offset += (span_middle(shape_span(lower.shape, 0, 0)) - middle) / 2;
    lower.donor = upper.donor ? lower.donor : 0;
    lower.lies_flat = false;
    return lower;
}

/* A mark over a narrow letter must not run into the next one. */
static void clear_neighbours(const struct study *study, struct shape body, struct letter *letter)
{
    struct ink_box old = shape_bounds(body);
    struct ink_box now = shape_bounds(letter->ink);
    if (!study->own.is_crisp || study->fixed_advance)
        return;
    int left = max_int(0, old.left - now.left - 1);
    letter_shift(letter, left);
    letter->advance += left + max_int(0, now.right - old.right - 1);
}

/* Some marks take another form on certain letters. */
static uint32_t choose_form(const struct study *study, uint32_t base, uint32_t accent)
{
    bool has_ascenders = !study->has_only_capitals && !study->has_small_capitals;
    if (accent == CARON && is_among(base, has_ascenders ? U"dltL" : U"lL"))
        return ATTACH_APOSTROPHE;
    if (accent == CEDILLA && base == 'g' && has_ascenders)
        return 0x301;
    return accent == CEDILLA && is_among(base, U"GKLNRgklnr") ? COMMA_BELOW : accent;
}

void accents_add(struct mark_box *box, const struct accented *parts, struct letter *letter)
{
    const struct study *study = box->study;
    enum letter_case letter_case = study_case_of(study, parts->base);
    struct mark above = {0};
    enum mark_kind first_above = MARK_COUNT;
    enum mark_kind below = MARK_COUNT;
    uint32_t attachment = 0;
    for (int i = 0; i < parts->count; i++) {
        uint32_t accent = choose_form(study, parts->base, parts->accents[i]);
        enum mark_kind kind = mark_kind_of(accent);
        if (kind == MARK_COUNT) {
            attachment = accent;
        } else if (mark_is_below(kind)) {
            below = kind;
        } else if (first_above == MARK_COUNT) {
            first_above = kind;
            above = mark_get(box, kind, letter_case);
        } else {
            struct ink_box body = shape_bounds(letter->ink);
            int rows = body.top - study->ink_room.top + box_height(body) / 8;
            above = pair_marks(study, above, mark_get(box, kind, letter_case),
                               first_above == MARK_CIRCUMFLEX && kind != MARK_TILDE, rows);
        }
    }

    struct shape marks = {.pool = letter->ink.pool};
    if (below != MARK_COUNT) {
        struct mark mark = mark_get(box, below, letter_case);
        marks = place_below(study, below, &mark, letter);
        note_mark(letter, &mark);
    }
    if (first_above != MARK_COUNT) {
        if (uc_is_property_soft_dotted(parts->base))
            letter->ink = mark_strip_dot(study, letter->ink);
        marks = shape_join(marks, place_above(box, &above, below == MARK_COUNT, letter));
        note_mark(letter, &above);
    }
    struct shape body = letter->ink;
    int old_shift = letter->base_shift;
    if (attachment)
        attachment_add(study, attachment, parts->base, letter);
    letter->ink = shape_join(letter->ink, shape_move(marks, letter->base_shift - old_shift, 0));
    if (!attachment)
        clear_neighbours(study, body, letter);
}
