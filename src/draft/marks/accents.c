#include "draft/marks/accents.h"

#include <unictype.h>
#include <uninorm.h>
#include <unistr.h>

#include "draft/marks/attachments.h"
#include "draft/marks/marks.h"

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

static void note_mark(struct letter *letter, const struct mark *mark)
{
    letter_note(letter, mark->donor ? METHOD_LIFTED_MARK : METHOD_DRAWN_MARK);
    if (mark->donor)
        letter->donor = mark->donor;
}

/* Vietnamese sets a tone beside a circumflex, which saves height, and above other marks. */
static struct mark pair_marks(const struct font_measurements *measures, struct mark lower,
                              struct mark upper, bool may_stand_aside, int rows)
{
    struct box low = shape_bounds(lower.shape);
    struct box high = shape_bounds(upper.shape);
    int gap = measures->glyphs.is_crisp || box_height(low) > 4;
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
static void clear_neighbours(const struct font_measurements *measures, struct shape body,
                             struct letter *letter)
{
    struct box old = shape_bounds(body);
    struct box now = shape_bounds(letter->ink);
    if (!measures->glyphs.is_crisp || measures->fixed_advance)
        return;
    int left = max_int(0, old.left - now.left - 1);
    letter_shift(letter, left);
    letter->advance += left + max_int(0, now.right - old.right - 1);
}

/* Some marks take another form on certain letters. */
static uint32_t choose_form(const struct font_measurements *measures, uint32_t base,
                            uint32_t accent)
{
    bool has_ascenders = !measures->has_only_capitals && !measures->has_small_capitals;
    if (accent == CARON && u32_strchr(has_ascenders ? U"dltL" : U"lL", base))
        return ATTACH_APOSTROPHE;
    if (accent == CEDILLA && base == 'g' && has_ascenders)
        return 0x301;
    return accent == CEDILLA && u32_strchr(U"GKLNRgklnr", base) ? COMMA_BELOW : accent;
}

void accents_add(struct mark_cache *cache, const struct accented *parts, struct letter *letter)
{
    const struct font_measurements *measures = cache->measures;
    enum letter_case letter_case = font_case_of(measures, parts->base);
    struct mark above = {0};
    enum mark_kind first_above = MARK_COUNT;
    enum mark_kind below = MARK_COUNT;
    uint32_t attachment = 0;
    for (int i = 0; i < parts->count; i++) {
        uint32_t accent = choose_form(measures, parts->base, parts->accents[i]);
        enum mark_kind kind = mark_kind_of(accent);
        if (kind == MARK_COUNT) {
            attachment = accent;
        } else if (mark_is_below(kind)) {
            below = kind;
        } else if (first_above == MARK_COUNT) {
            first_above = kind;
            above = mark_get(cache, kind, letter_case);
        } else {
            struct box body = shape_bounds(letter->ink);
            int rows = body.top - measures->ink_room.top + box_height(body) / 8;
            above = pair_marks(measures, above, mark_get(cache, kind, letter_case),
                               first_above == MARK_CIRCUMFLEX && kind != MARK_TILDE, rows);
        }
    }

    struct shape marks = {.pool = letter->ink.pool};
    if (below != MARK_COUNT) {
        struct mark mark = mark_get(cache, below, letter_case);
        marks = stack_below(measures, below, &mark, letter);
        note_mark(letter, &mark);
    }
    if (first_above != MARK_COUNT) {
        if (uc_is_property_soft_dotted(parts->base))
            letter->ink = mark_strip_dot(measures, letter->ink);
        marks = shape_join(marks, stack_above(cache, &above, letter));
        note_mark(letter, &above);
    }
    struct shape body = letter->ink;
    int old_shift = letter->base_shift;
    if (attachment)
        attachment_add(measures, attachment, parts->base, letter);
    letter->ink = shape_join(letter->ink, shape_move(marks, letter->base_shift - old_shift, 0));
    if (!attachment)
        clear_neighbours(measures, body, letter);
}
