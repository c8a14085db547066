#include "draft/review.h"

#include "base/hash.h"
#include "draft/built_letters.h"
#include "edits/record.h"

enum {
    END_OF_ALPHABETS = 0x2000 /* of the font's own letters, later ones are not compared */
};

struct print {
    uint64_t digest;
    const struct glyph *glyph;
};

struct prints {
    ARRAY_FIELDS(struct print);
};

static int compare_prints(const void *first, const void *second)
{
    const struct print *a = first;
    const struct print *b = second;
    return a->digest != b->digest ? compare_u64(a->digest, b->digest)
                                  : compare_u64(a->glyph->code, b->glyph->code);
}

static void take_prints(struct batch *saved, struct prints *prints)
{
    const struct font *font = &saved->current.document->font;
    for (const struct glyph *glyph = font->glyphs; glyph < font->glyphs + font->glyph_count;
         glyph++) {
        struct image picture = {0};
        if ((glyph->unicode < END_OF_ALPHABETS || font_has_edited_picture(font, glyph->code)) &&
            unicode_is_letter_or_digit(glyph->unicode) && glyph_has_pixels(glyph) &&
            !glyph->is_damaged && letter_is_sound(&saved->letters, glyph->unicode) &&
            glyph_reader_load(&saved->current, glyph, &picture)) {
            struct box ink = image_bounds(&picture, 0, 0);
            uint64_t digest = hash_number(digest_pixels(&picture, ink, NULL),
                                          (uint64_t)ink.top + (uint64_t)glyph->top);
            array_push(prints, (struct print){digest, glyph});
        }
        image_destroy(&picture);
    }
    array_sort(prints, compare_prints);
}

/* Among glyphs with one picture. A copy of the font's own I is not to blame if that is its l too.
 */
static uint32_t find_twin(const struct font *font, const struct print *first,
                          const struct print *end, uint32_t character)
{
    enum {
        MOST_COMPARED = 64
    };
    uint32_t twin = 0;
    for (const struct print *at = first; at < end && at < first + MOST_COMPARED; at++) {
        if (!may_look_alike(character, at->glyph->unicode))
            twin = twin ? twin : at->glyph->unicode;
        else if (!font_has_edited_picture(font, at->glyph->code))
            return 0;
    }
    return twin;
}

static int compare_by_code(const void *first, const void *second)
{
    const struct reviewed *a = first;
    const struct reviewed *b = second;
    return compare_u64(a->glyph->code, b->glyph->code);
}

static int compare_by_doubt(const void *first, const void *second)
{
    const struct reviewed *a = first;
    const struct reviewed *b = second;
    return a->doubt != b->doubt ? compare_u64(a->doubt, b->doubt) : compare_by_code(a, b);
}

/* While they are in the order of their codes. */
static struct reviewed *find_reviewed(struct review *review, uint32_t code)
{
    struct reviewed wanted = {&(struct glyph){.code = code}};
    return review->glyphs.count == 0 ? NULL
                                     : bsearch(&wanted, review->glyphs.items, review->glyphs.count,
                                               sizeof wanted, compare_by_code);
}

static void note_twins(struct review *review, struct error *error)
{
    const struct font *font = &review->saved.current.document->font;
    struct prints prints = {0};
    take_prints(&review->saved, &prints);
    for (size_t first = 0, end = 0; first < prints.count; first = end) {
        while (end < prints.count && prints.items[end].digest == prints.items[first].digest)
            end++;
        for (size_t i = first; end - first > 1 && i < end; i++) {
            struct reviewed *found = find_reviewed(review, prints.items[i].glyph->code);
            if (!found || found->doubt == DOUBT_NO_MARK)
                continue;
            found->twin =
                find_twin(font, prints.items + first, prints.items + end, found->glyph->unicode);
            found->doubt = found->twin ? DOUBT_TWIN : found->doubt;
        }
    }
    array_ok(&prints, error);
    array_free(&prints);
}

static bool is_guessed(const struct font *font, const struct glyph *glyph)
{
    return glyph && font->codepage && glyph->code >= 0x80 &&
           !font_has_edited_picture(font, glyph->code) &&
           (font->encoding_basis == BASIS_FORMAT || font->encoding_basis == BASIS_SHAPES);
}

static void note_new_drafts(struct review *review, const struct batch *batch)
{
    const struct font *model = &batch->model->document->font;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++) {
        struct reviewed *found = find_reviewed(review, draft->glyph.code);
        if (!found)
            continue;
        found->is_new = true;
        if (draft->lacks_mark)
            found->doubt = DOUBT_NO_MARK;
        else if (is_guessed(model, draft->base) ||
                 (draft->donor && is_guessed(model, font_find_character(model, draft->donor))))
            found->doubt = DOUBT_GUESS;
    }
}

bool review_open(struct review *review, const struct batch *batch, const struct font_job *job,
                 struct error *error)
{
    *review = (struct review){0};
    struct batch *saved = &review->saved;
    if (batch_open(saved, job, batch->request)) {
        const struct font *font = &saved->current.document->font;
        for (const struct character_use *use = NULL;
             (use = character_set_next(batch->request->text, use));)
            if (letter_check(&saved->letters, use->character) != LETTER_SHOWN)
                array_push(&review->lacking, use->character);
        for (size_t i = 0; i < font->edited_pictures.count; i++) {
            const struct glyph *glyph = font_find_code(font, font->edited_pictures.items[i].code);
            if (glyph && !glyph->is_damaged)
                array_push(&review->glyphs, (struct reviewed){glyph, DOUBT_NONE});
        }
        note_new_drafts(review, batch);
        note_twins(review, error);
        array_sort(&review->glyphs, compare_by_doubt);
    }
    fail_with(error, &saved->edits.log.first);
    fail_with(error, &saved->error);
    return array_ok(&review->lacking, error) && array_ok(&review->glyphs, error) &&
           error->kind == ERROR_NONE;
}

void review_close(struct review *review)
{
    batch_close(&review->saved);
    array_free(&review->lacking);
    array_free(&review->glyphs);
}
