/* What `glyphfs draft` tells of one font.  */
#include "cli/draft/drafting.h"

#include <stdio.h>
#include <unictype.h>

#include "base/escape.h"
#include "cli/report.h"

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

static void suggest_pages(struct buffer *out, struct batch *batch, const struct character_set *text)
{
    struct page_advice advice = {0};
    batch_suggest_pages(batch, text, &advice);
    if (advice.pages.size > 0) {
        buffer_printf(out, "; give --into auto, or a page that holds the whole text: %s",
                      buffer_string(&advice.pages));
    } else if (advice.lacking.count > 0) {
        buffer_printf(out, "; %s holds all but ", advice.nearest);
        append_characters(out, &advice.lacking, MOST_LISTED / 2);
        buffer_append_string(out, ", so replace those, or have --into auto make a table");
    } else {
        buffer_printf(out,
                      "; %s holds the text, but at codes that the font or its game cannot have, "
                      "so have --into auto make a table",
                      advice.nearest);
    }
    buffer_free(&advice.pages);
    array_free(&advice.lacking);
}

static void explain_missing_codes(struct buffer *out, struct batch *batch,
                                  const struct character_set *text)
{
    const struct font *font = &batch->current.document->font;
    const struct charmap *map = batch->into ? batch->into : font->charmap;
    if (batch->lends_codes) {
        buffer_printf(out, "%s leaves no code for it; add a line such as 889F=ç",
                      charmap_name(map));
        return;
    }
    buffer_printf(out, "not in %s", map ? charmap_name(map) : "its encoding");
    if (!font_takes_page(&batch->job->document->font)) {
        buffer_append_string(out, "; give --into a table file that puts them at codes which the "
                                  "text does not need, as in 889F=ç");
        return;
    }
    if (!batch->into)
        buffer_append_string(out, ", so nothing was drafted");
    suggest_pages(out, batch, text);
}

void draft_report_skipped(struct drafting *drafting, struct batch *batch)
{
    struct buffer own = {0};
    append_characters(&own, &batch->unredrawn, MOST_LISTED);
    if (batch->unredrawn.count > 0)
        visitor_notice(&drafting->visitor, "%s kept, as no font at hand has the shape",
                       buffer_string(&own));
    buffer_free(&own);
    for (enum skip_reason skip_reason = 0; skip_reason < SKIP_REASON_COUNT; skip_reason++) {
        if (batch->skipped[skip_reason].count == 0)
            continue;
        struct buffer line = {0};
        append_characters(&line, &batch->skipped[skip_reason], MOST_LISTED);
        buffer_append_string(&line, " for " THE_FONTS ": ");
        if (skip_reason == SKIP_NO_CODE)
            explain_missing_codes(&line, batch, &drafting->texts.characters);
        else if (skip_reason == SKIP_NO_SHAPE &&
                 uc_is_property_private_use(batch->skipped[skip_reason].items[0]))
            buffer_append_string(&line,
                                 "a private code has no known shape; name a font with --from, or "
                                 "if they are icons from another font, give --ignore U+E000-F8FF");
        else if (skip_reason == SKIP_NO_SHAPE)
            buffer_append_string(
                &line,
                "no font at hand has the shape; install one that does, or name it with --from");
        else if (skip_reason == SKIP_REFUSED)
            buffer_append_string(&line, batch->refusal.cause);
        else
            buffer_append_string(&line, "EDITS has a blank or other picture at that code, which is "
                                        "never overwritten; remove it");
        visitor_notice(&drafting->visitor, "cannot draft %s", buffer_string(&line));
        buffer_free(&line);
    }
}

static void report_bare_letters(struct font_visitor *visitor, const struct batch *batch)
{
    struct characters bare = {0};
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        if (draft->lacks_mark)
            array_push(&bare, draft->character);
    struct buffer list = {0};
    append_characters(&list, &bare, MOST_LISTED);
    if (list.size > 0)
        visitor_notice(visitor, "the line has no room for a mark of %s, which was left off",
                       buffer_string(&list));
    array_free(&bare);
    buffer_free(&list);
}

void draft_report_caveats(struct drafting *drafting, const struct batch *batch)
{
    struct font_visitor *visitor = &drafting->visitor;
    const struct font *current = &batch->current.document->font;
    report_bare_letters(visitor, batch);
    bool lacks_bitmaps = false;
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        lacks_bitmaps |= draft->lacks_bitmap;
    if (lacks_bitmaps)
        visitor_notice(visitor,
                       "no installed bitmap font has the ideographs at this size, so they are "
                       "ragged; the package xfonts-wqy has them from 11 to 16 pixels, and --from "
                       "takes any other");
    if (batch->has_missed_sheets)
        visitor_notice(visitor, "drafts went to glyphs/ where their sheet or another metrics.tsv "
                                "is there already, as no file is overwritten");
    if (batch->has_spacing_marks)
        visitor_notice(visitor, "the format cannot draw left of the pen, so combining marks stand "
                                "after their letters");
    if (batch->pair_refusal.kind != ERROR_NONE)
        visitor_notice(visitor, "the drafts have no kerning: %s", batch->pair_refusal.cause);
    if (batch->game_guess && batch->into)
        visitor_notice(visitor, "%s", batch->game_guess);
    bool is_guess =
        current->encoding_basis == BASIS_FORMAT || current->encoding_basis == BASIS_SHAPES;
    if (is_guess && current->charmap && !batch->into)
        visitor_notice(visitor,
                       "the codes are those of %s, which is a guess; --into or --codepage "
                       "sets the game's page",
                       charmap_name(current->charmap));
    if (batch->into && !current->is_encoding_assumed && current->charmap &&
        charmap_hash(batch->into) != charmap_hash(current->charmap))
        visitor_notice(visitor,
                       "the file will still name %s, but the drafts have the codes of %s; "
                       "the game's text must too",
                       charmap_name(current->charmap), charmap_name(batch->into));
    for (const struct draft *draft = batch->drafts; draft < batch->drafts + batch->count; draft++)
        drafting->has_ideographs |= uc_is_property_ideographic(draft->character);
}

void draft_report_twins(struct drafting *drafting, const struct review *review)
{
    struct buffer list = {0};
    size_t count = 0;
    for (size_t i = 0; i < review->glyphs.count; i++) {
        const struct reviewed *draft = &review->glyphs.items[i];
        if (!draft->is_new || draft->doubt != DOUBT_TWIN || count++ >= MOST_LISTED / 2)
            continue;
        buffer_append_string(&list, count > 1 ? ", " : "");
        unicode_append(&list, draft->glyph->unicode);
        buffer_append_string(&list, " = ");
        unicode_append(&list, draft->twin);
    }
    if (count > 0)
        visitor_notice(&drafting->visitor,
                       "these drafts look the same as another letter, so retouch them: %s%s",
                       buffer_string(&list), count > MOST_LISTED / 2 ? ", ..." : "");
    buffer_free(&list);
}
