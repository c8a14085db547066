/* What `glyphfs draft` tells of one font. `font` is its path, as the user is to see it. */
#include "cli/draft/drafting.h"

#include <stdio.h>
#include <unictype.h>

#include "base/escape.h"
#include "cli/report.h"

enum {
    MOST_LISTED = 24
};

void draft_report_rows(const char *font, const struct batch *batch, bool *has_header)
{
    struct buffer row = {0};
    if (!*has_header && batch->count > 0)
        puts("font\tcode\tchar\thow");
    *has_header |= batch->count > 0;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++) {
        row.size = 0;
        escape_for_terminal(&row, font);
        buffer_printf(&row, "\t%04X\t", draft->glyph.code);
        unicode_append_quoted(&row, draft->character);
        buffer_append_char(&row, '\t');
        draft_describe(draft, &row);
        puts(buffer_string(&row));
    }
    buffer_free(&row);
    fflush(stdout);
}

static void append_characters(struct buffer *out, const struct characters *list)
{
    const uint32_t *characters = list->items;
    size_t count = list->count;
    for (size_t i = 0; i < count && i < MOST_LISTED; i++) {
        if (i > 0)
            buffer_append_char(out, ' ');
        if (unicode_is_invisible(characters[i]) || uc_is_property_private_use(characters[i]) ||
            !uc_is_graph(characters[i]))
            buffer_printf(out, "U+%04X", characters[i]);
        else
            unicode_append(out, characters[i]);
    }
    if (count > MOST_LISTED)
        buffer_printf(out, " and %zu more", count - MOST_LISTED);
}

static void explain_missing_codes(struct buffer *out, struct batch *batch,
                                  const struct character_set *text)
{
    const struct font *font = &batch->current.document->font;
    const struct charmap *map = batch->into ? batch->into : font->charmap;
    buffer_printf(out, "not in %s", map ? charmap_name(map) : "its encoding");
    if (!batch->job->document->font.is_single_byte) {
        buffer_append_string(out,
                             "; draw them at spare codes, with a `unicode` line in their metrics");
        return;
    }
    if (!batch->into)
        buffer_append_string(out, ", so nothing was drafted for it");
    struct buffer pages = {0};
    batch_suggest_pages(batch, text, &pages);
    if (pages.size > 0)
        buffer_printf(out, "; give --into a page that holds the whole text: %s",
                      buffer_string(&pages));
    else
        buffer_append_string(out, "; no usual page holds the whole text at codes that this font "
                                  "can have, so give --into a table file");
    buffer_free(&pages);
}

void draft_report_skipped(const char *font, struct batch *batch, const struct character_set *text)
{
    for (enum skip_reason skip_reason = 0; skip_reason < SKIP_REASON_COUNT; skip_reason++) {
        if (batch->skipped[skip_reason].count == 0)
            continue;
        struct buffer line = {0};
        append_characters(&line, &batch->skipped[skip_reason]);
        buffer_printf(&line, " for %s: ", font);
        if (skip_reason == SKIP_NO_CODE)
            explain_missing_codes(&line, batch, text);
        else if (skip_reason == SKIP_NO_SHAPE)
            buffer_append_string(
                &line,
                "no font at hand has the shape; install one that does, or name it with --from");
        else if (skip_reason == SKIP_REFUSED)
            buffer_append_string(&line, batch->refusal.cause);
        else
            buffer_append_string(&line, "EDITS has a blank or other picture at that code, which is "
                                        "never overwritten; remove it");
        report_line("cannot draft %s", buffer_string(&line));
        buffer_free(&line);
    }
}

static void report_bare_letters(const char *font, const struct batch *batch)
{
    struct characters bare = {0};
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        if (draft->lacks_mark)
            array_push(&bare, draft->character);
    struct buffer list = {0};
    append_characters(&list, &bare);
    if (list.size > 0)
        report_line("%s: its line has no room for a mark of %s, which was left off", font,
                    buffer_string(&list));
    array_free(&bare);
    buffer_free(&list);
}

void draft_report_caveats(const char *font, const struct batch *batch)
{
    const struct font *current = &batch->current.document->font;
    report_bare_letters(font, batch);
    if (batch->pair_refusal.kind != ERROR_NONE)
        report_line("%s: the drafts have no kerning: %s", font, batch->pair_refusal.cause);
    bool is_guess =
        current->encoding_basis == BASIS_FORMAT || current->encoding_basis == BASIS_SHAPES;
    if (is_guess && current->charmap && !batch->into)
        report_line("%s: the codes are those of %s, which is a guess; --into or --codepage sets "
                    "the game's page",
                    font, charmap_name(current->charmap));
    if (batch->into && !current->is_encoding_assumed && current->charmap &&
        charmap_hash(batch->into) != charmap_hash(current->charmap))
        report_line("%s: the file will still name %s, but the drafts have the codes of %s; the "
                    "game's text must too",
                    font, charmap_name(current->charmap), charmap_name(batch->into));
}
