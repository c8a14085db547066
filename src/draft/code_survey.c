#include "draft/code_survey.h"

#include <unictype.h>

#include "text/table_file.h"

enum {
    CODE_COUNT = UINT8_MAX + 1,
    DELETE = 0x7F
};

/* The usual pages, and then those that no font is inferred to have. NULL after the last. */
static const char *page_name(size_t number)
{
    static const char *const further[] = {"CP857", "CP1255", "CP862",      "CP1256",      "CP864",
                                          "CP874", "VISCII", "ISO-8859-3", "ISO-8859-16", NULL};
    size_t usual_count = 0;
    while (usual_codepages[usual_count])
        usual_count++;
    return number < usual_count ? usual_codepages[number] : further[number - usual_count];
}

static const struct charmap *page_numbered(size_t number)
{
    return charmap_named(page_name(number), &(struct error){0});
}

static bool suits(const struct charmap *page, struct batch *batch, const struct character_set *text)
{
    struct messages warnings = {0};
    bool is_taken = page && batch_try_page(batch, page, text, &warnings);
    messages_free(&warnings);
    return is_taken;
}

static struct characters find_lacking(const struct charmap *page, const struct character_set *text)
{
    struct characters lacking = {0};
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));)
        if (!page || charmap_code(page, use->character) == NO_CODE)
            array_push(&lacking, use->character);
    return lacking;
}

void batch_suggest_pages(struct batch *batch, const struct character_set *text,
                         struct page_advice *advice)
{
    for (size_t i = 0; page_name(i); i++) {
        struct characters lacking = find_lacking(page_numbered(i), text);
        if (lacking.count == 0 && suits(page_numbered(i), batch, text))
            buffer_printf(&advice->pages, "%s%s", advice->pages.size ? ", " : "", page_name(i));
        if (!advice->nearest || lacking.count < advice->lacking.count) {
            struct characters worse = advice->lacking;
            advice->nearest = page_name(i);
            advice->lacking = lacking;
            lacking = worse;
        }
        array_free(&lacking);
    }
}

static enum code_cost cost_of(struct batch *batch, const struct claims *original, uint32_t code)
{
    const struct font *font = &batch->current.document->font;
    const struct glyph *glyph = font_find_code(font, code);
    /* Rare signs go first. Games print digits by themselves, and take %, @ and \ for commands. */
    static const char spare_ascii[] =
        "`~^|{}_#$&[]<>=*;qxzjvkwyfgpbmhcdlurnsoitaeQXZJVKWYFGPBMHCDLURNSOITAE+\"()/'-:!?,.";
    const char *spare = code > 0 && code < DELETE ? strchr(spare_ascii, (int)code) : NULL;
    if (code <= DELETE && !spare)
        return COST_KEPT;
    bool is_vacant = !glyph || glyph->is_filler || !glyph_leaves_a_mark(&batch->current, glyph);
    if (!is_vacant && original->may_be_icon[code])
        return COST_KEPT;
    if (spare)
        return COST_ASCII + (enum code_cost)(spare - spare_ascii);
    return is_vacant ? COST_VACANT : COST_LETTER;
}

static void survey_pages(struct code_survey *survey, struct batch *batch,
                         const struct character_set *text)
{
    const struct font *font = &batch->current.document->font;
    bool is_moved = font->encoding_basis == BASIS_EDITS;
    if (survey->font_count++ == 0 || (is_moved && !survey->is_moved)) {
        survey->own_page = font->charmap;
        survey->is_moved = is_moved;
    }
    survey->is_own_unfit |= !suits(survey->own_page, batch, text);
    for (size_t i = 0; page_name(i); i++)
        if (!(survey->unfit_pages >> i & 1) && !suits(page_numbered(i), batch, text))
            survey->unfit_pages |= (uint64_t)1 << i;
}

void code_survey_add(struct code_survey *survey, struct batch *batch,
                     const struct character_set *text)
{
    const struct font *font = &batch->current.document->font;
    bool takes_page = font_takes_page(&batch->job->document->font);
    /* A Shift-JIS font takes no page, but it takes a table, whose codes must then suit it. */
    if (!font->charmap || !batch->job->file.format->rebuild_font ||
        (!takes_page && (!font->codepage || font->has_private_codes)))
        return;
    if (takes_page)
        survey_pages(survey, batch, text);

    struct claims original;
    claims_judge(&original, batch->job->document, &batch->error);
    bool is_refused[CODE_COUNT];
    batch_find_refused_codes(batch, is_refused);
    for (uint32_t code = 0; code < CODE_COUNT; code++) {
        /* An ASCII sign that cannot be replaced still shows itself. */
        bool is_kept = is_refused[code] && code < DELETE && font_find_code(font, code);
        enum code_cost cost = is_kept            ? COST_KEPT
                              : is_refused[code] ? COST_REFUSED
                                                 : cost_of(batch, &original, code);
        survey->costs[code] = cost > survey->costs[code] ? cost : survey->costs[code];
        uint32_t character = font_character_at(font, code);
        if (font_has_edited_picture(font, code) && character != NO_CHARACTER)
            survey->drawn[code] = character;
    }
}

const struct charmap *code_survey_page(const struct code_survey *survey)
{
    if (!survey->is_own_unfit)
        return survey->own_page;
    for (size_t i = 0; page_name(i) && !survey->is_moved; i++)
        if (!(survey->unfit_pages >> i & 1))
            return page_numbered(i);
    return NULL;
}

struct assignment {
    uint32_t characters[CODE_COUNT]; /* 0 for a code that is free */
    bool is_new[CODE_COUNT];
};

static bool has_code(const struct assignment *codes, uint32_t character)
{
    for (size_t code = 0; code < CODE_COUNT; code++)
        if (codes->characters[code] == character)
            return true;
    return false;
}

static void assign(struct assignment *codes, uint32_t code, uint32_t character)
{
    if (code < CODE_COUNT && !codes->characters[code] && !has_code(codes, character)) {
        codes->characters[code] = character;
        codes->is_new[code] = true;
    }
}

static uint32_t cheapest_free_code(const struct code_survey *survey, const struct assignment *codes)
{
    uint32_t best = NO_CODE;
    for (uint32_t code = 0; code < CODE_COUNT; code++)
        if (!codes->characters[code] && survey->costs[code] < COST_KEPT &&
            (best == NO_CODE || survey->costs[code] < survey->costs[best]))
            best = code;
    return best;
}

/* Returns how many characters are left without a code. */
static size_t assign_text(const struct code_survey *survey, const struct character_set *text,
                          struct assignment *codes)
{
    for (uint32_t code = 0; code < CODE_COUNT; code++)
        if (survey->drawn[code])
            assign(codes, code, survey->drawn[code]);
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));) {
        uint32_t code = charmap_code(survey->own_page, use->character);
        /* An icon stays where it is, even if the page has a letter there. */
        if (code < CODE_COUNT && survey->costs[code] != COST_REFUSED &&
            (survey->costs[code] != COST_KEPT || !uc_is_alpha(use->character)))
            assign(codes, code, use->character);
    }
    size_t left = 0;
    for (const struct character_use *use = NULL; (use = character_set_next(text, use));) {
        assign(codes, cheapest_free_code(survey, codes), use->character);
        left += !has_code(codes, use->character);
    }
    return left;
}

bool code_survey_extend(const struct code_survey *survey, const struct character_set *text,
                        struct buffer *table, struct characters *displaced, struct error *error)
{
    struct assignment codes = {0};
    struct mappings earlier = {0};
    bool ok = table_file_read_lines(table, &earlier, error);
    for (size_t i = 0; i < earlier.count; i++)
        if (earlier.items[i].code < CODE_COUNT)
            codes.characters[earlier.items[i].code] = earlier.items[i].character;
    array_free(&earlier);
    size_t left = ok ? assign_text(survey, text, &codes) : 0;
    if (left > 0)
        return fail_input(
            error,
            "the text has %zu more characters than there are codes that all the fonts "
            "can spare; use fewer, or draft for some fonts with --font",
            left);
    if (table->size > 0 && table->bytes[table->size - 1] != '\n')
        buffer_append_char(table, '\n');
    for (uint32_t code = 0; code < CODE_COUNT; code++) {
        if (codes.is_new[code])
            table_file_write_line((struct mapping){code, codes.characters[code]}, table);
        if (codes.is_new[code] && code < DELETE && codes.characters[code] != code)
            array_push(displaced, code);
    }
    return ok && buffer_ok(table, error);
}
