/* Gives each draft the kerning of its base letter. */
#include "draft/saving.h"

#include <math.h>
#include <stdlib.h>

#define LIMIT_DRAFTED_PAIRS (1 << 20)

/* A code that is kerned as `base` is. */
struct heir {
    uint32_t base;
    uint32_t code;
};

static int compare_heirs(const void *first, const void *second)
{
    const struct heir *a = first;
    const struct heir *b = second;
    return a->base != b->base ? compare_u64(a->base, b->base) : compare_u64(a->code, b->code);
}

static int compare_code_to_draft(const void *code, const void *draft)
{
    return compare_u64(*(const uint32_t *)code, ((const struct draft *)draft)->glyph.code);
}

static bool is_drafted(const struct batch *batch, uint32_t code)
{
    return bsearch(&code, batch->drafts, batch->count, sizeof *batch->drafts,
                   compare_code_to_draft);
}

/* Some fonts keep pairs for glyphs that were left out. kerning.tsv may not name those. */
static bool has_glyphs(const struct font *font, const struct kerning_pair *pair)
{
    return font_find_code(font, pair->first) && font_find_code(font, pair->second);
}

struct heirs {
    const struct heir *first;
    size_t count;
};

static struct heirs heirs_of(struct heirs all, uint32_t base)
{
    size_t low = 0;
    for (size_t high = all.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (all.first[middle].base < base)
            low = middle + 1;
        else
            high = middle;
    }
    struct heirs found = {.first = all.first + low};
    while (low + found.count < all.count && found.first[found.count].base == base)
        found.count++;
    return found;
}

static void add_pair(struct batch *batch, uint32_t first, uint32_t second, int adjust)
{
    struct kerning_pair pair = {.first = first, .second = second, .adjust = adjust};
    array_push(&batch->pairs, pair);
}

static void pass_on(struct batch *batch, const struct kerning_pair *pair, struct heirs all)
{
    struct heirs firsts = heirs_of(all, pair->first);
    struct heirs seconds = heirs_of(all, pair->second);
    for (size_t j = 0; j < seconds.count && !is_drafted(batch, pair->first); j++)
        add_pair(batch, pair->first, seconds.first[j].code, pair->adjust);
    for (size_t i = 0; i < firsts.count; i++) {
        if (!is_drafted(batch, pair->second))
            add_pair(batch, firsts.first[i].code, pair->second, pair->adjust);
        for (size_t j = 0; j < seconds.count; j++)
            add_pair(batch, firsts.first[i].code, seconds.first[j].code, pair->adjust);
    }
}

/* The code of a draft that is the lender's letter as it stands, or NO_CODE. */
static uint32_t code_of_borrowed(const struct mappings *borrowed, uint32_t character)
{
    const struct mapping *found =
        mapping_list_find((struct mapping_list){borrowed->items, borrowed->count}, character);
    return found ? found->character : NO_CODE;
}

static void borrow_pairs(struct batch *batch)
{
    const struct document *lender = batch->request->lender.document;
    struct mappings borrowed = {0}; /* the other way round, so that it is searched by character */
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        if (draft->method == METHOD_BORROWED && !draft->donor)
            array_push(&borrowed, (struct mapping){draft->character, draft->glyph.code});
    array_sort(&borrowed, compare_mappings);
    for (uint32_t i = 0; borrowed.count > 0 && i < lender->font.distinct_pair_count; i++) {
        const struct kerning_pair *pair = &lender->font.pairs[lender->font.pair_order[i]];
        uint32_t first = code_of_borrowed(&borrowed, pair->first_unicode);
        uint32_t second = code_of_borrowed(&borrowed, pair->second_unicode);
        int adjust = (int)lround(font_clamp_metric(pair->adjust) * batch->lender_scale);
        if (first != NO_CODE && second != NO_CODE && adjust != 0 &&
            pair->first == font_code_for(&lender->font, pair->first_unicode) &&
            pair->second == font_code_for(&lender->font, pair->second_unicode))
            add_pair(batch, first, second, adjust);
    }
    batch->pairs.failed |= borrowed.failed;
    array_free(&borrowed);
}

bool kerning_inherit(struct batch *batch)
{
    const struct font *model = &batch->model->document->font;
    const struct font *current = &batch->current.document->font;
    struct heir *heirs = calloc(batch->count + 1, sizeof *heirs);
    if (!heirs)
        return fail_memory(&batch->error);
    size_t count = 0;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        if (draft->is_spaced_as_base)
            heirs[count++] = (struct heir){draft->base->code, draft->glyph.code};
    qsort(heirs, count, sizeof *heirs, compare_heirs);

    batch->pairs.count = 0;

    for (uint32_t i = 0;
         i < model->distinct_pair_count && batch->pairs.count <= LIMIT_DRAFTED_PAIRS; i++)
        if (has_glyphs(model, &model->pairs[model->pair_order[i]]))
            pass_on(batch, &model->pairs[model->pair_order[i]], (struct heirs){heirs, count});
    free(heirs);
    borrow_pairs(batch);
    if (batch->pairs.count > LIMIT_DRAFTED_PAIRS)
        fail_limit(&batch->pair_refusal, NO_OFFSET, "they would add more than %d pairs",
                   LIMIT_DRAFTED_PAIRS);
    batch->has_new_pairs = batch->pairs.count > 0;
    for (uint32_t i = 0; i < current->distinct_pair_count; i++) {
        const struct kerning_pair *pair = &current->pairs[current->pair_order[i]];
        if (is_drafted(batch, pair->first) || is_drafted(batch, pair->second))
            batch->has_new_pairs = true;
        else if (has_glyphs(current, pair))
            add_pair(batch, pair->first, pair->second, pair->adjust);
    }
    array_sort(&batch->pairs, compare_kerning_pairs);
    return array_ok(&batch->pairs, &batch->error);
}

static bool has_pair(const struct kerning_pairs *pairs, const struct kerning_pair *pair)
{
    return pairs->count > 0 &&
           bsearch(pair, pairs->items, pairs->count, sizeof *pair, compare_kerning_pairs);
}

/* A row can overrule the font's own value, but not one that kerning.tsv has changed. */
static bool needs_row(const struct batch *batch, const struct kerning_pair *pair, int adjust)
{
    int now = font_kerning(&batch->current.document->font, pair->first, pair->second);
    return (is_drafted(batch, pair->first) || is_drafted(batch, pair->second)) && now != adjust &&
           now == font_kerning(&batch->job->document->font, pair->first, pair->second) &&
           !has_pair(&batch->edits.lost_pairs, pair);
}

bool save_kerning(struct saving *saving)
{
    const struct batch *batch = saving->batch;
    const struct font *current = &batch->current.document->font;
    bool exists = batch_has_file(batch, "kerning.tsv");
    if (!batch->has_new_pairs)
        return true;
    if (!exists)
        record_pairs(&saving->recording);
    for (size_t i = 0; i < batch->pairs.count; i++) {
        const struct kerning_pair *pair = &batch->pairs.items[i];
        if (!exists || needs_row(batch, pair, pair->adjust))
            buffer_printf(&saving->bytes, "%04X\t%04X\t%d\n", pair->first, pair->second,
                          pair->adjust);
    }
    for (uint32_t i = 0; exists && i < current->distinct_pair_count; i++) {
        const struct kerning_pair *old = &current->pairs[current->pair_order[i]];
        if (!has_pair(&batch->pairs, old) && needs_row(batch, old, 0))
            buffer_printf(&saving->bytes, "%04X\t%04X\t0\n", old->first, old->second);
    }
    return saving_append(saving, "kerning.tsv", KERNING_HEADER);
}
